//! What a type can do. In doubt the answer is no, since a draft must compile.

use cp_source::{Item, Kind, Target};

use super::{Codebase, Function, Ty, View};

/// The types of `std` that hand out their argument's methods.
const POINTERS: [&str; 4] = ["Box", "Rc", "Arc", "Cow"];

impl Codebase {
    /// Whether a type of the user's derives or implements the trait of `std` that has this name.
    pub fn implements(&self, item: &Item, name: &str) -> bool {
        item.derives()
            .is_ok_and(|all| all.iter().any(|it| it == name))
            || self.std_impl(item, name).is_some()
    }

    fn std_impl(&self, item: &Item, name: &str) -> Option<Item> {
        let index = self.index(&item.scope());
        let is_wanted = |(block, of_trait): &&(Item, Target)| {
            matches!(of_trait, Target::Std(path) if path.rsplit("::").next() == Some(name))
                && self.reader.type_of(block).ok().flatten() == Some(Target::Item(item.clone()))
        };
        Some(index.trait_impls.iter().find(is_wanted)?.0.clone())
    }

    /// Whether it is `AsRef` of itself, as the types are that functions take by that trait.
    pub fn refers_to_itself(&self, item: &Item) -> bool {
        let (index, own) = (
            self.index(&item.scope()),
            format!("<{0} as AsRef<{0}>>::as_ref", item.name()),
        );
        index
            .functions
            .iter()
            .any(|it| it.is_of(item) && it.std_trait() == Some("AsRef") && it.title() == own)
    }

    /// The type's own method of a trait of `std`.
    pub fn std_method(&self, item: &Item, of_trait: &str, name: &str) -> Option<Function> {
        let is_wanted = |it: &&Function| {
            it.is_of(item) && it.std_trait() == Some(of_trait) && it.item.name() == name
        };
        let index = self.index(&item.scope());
        index.functions.iter().find(is_wanted).cloned()
    }

    /// The types of all its fields, in every variant.
    pub fn contents(&self, ty: &Ty) -> Vec<Ty> {
        let variants = match ty {
            Ty::Own(item, _) if item.kind() == Kind::Enum => item.members().unwrap_or_default(),
            Ty::Own(item, _) => vec![item.clone()],
            _ => Vec::new(),
        };
        let fields = variants.iter().flat_map(|it| self.fields(ty, it.name()));
        fields.map(|field| field.ty).collect()
    }

    /// Whether it has a `Debug` that prints the same on every run.
    pub fn has_steady_debug(&self, ty: &Ty) -> bool {
        self.is_steady(ty, false, &mut Vec::new())
    }

    /// Likewise, but for the order of the entries of hash tables.
    pub fn has_sortable_debug(&self, ty: &Ty) -> bool {
        self.is_steady(ty, true, &mut Vec::new())
    }

    fn is_steady(&self, ty: &Ty, is_sorted: bool, seen: &mut Vec<Item>) -> bool {
        let is_steady = match ty {
            Ty::Iterator(_) | Ty::Unknown => false,
            Ty::Opaque(traits) => traits.iter().any(|it| it == "Debug" || it == "Error"),
            Ty::Tuple(parts) => parts.len() <= 12,
            Ty::Std(..) if ty.is_hashed() => is_sorted,
            Ty::Std(path, _) => {
                let unsteady = [
                    "Hash",
                    "Instant",
                    "ptr::",
                    "thread::",
                    "Backtrace",
                    "iter::",
                ];
                !unsteady.iter().any(|word| path.contains(word))
            }
            Ty::Own(item, _) if seen.contains(item) => true,
            Ty::Own(item, _) => {
                seen.push(item.clone());
                let is_written = self.std_impl(item, "Debug").is_some();
                // What a derive compiles with has a `Debug`, also where its type is not known here.
                let is_fine = |field: &Ty| match is_written {
                    true => !field.is_hashed(),
                    false => self.is_steady(field, is_sorted, seen),
                };
                self.implements(item, "Debug") && self.contents(ty).iter().all(is_fine)
            }
            _ => true,
        };
        is_steady
            && ty
                .parts()
                .iter()
                .all(|part| self.is_steady(part, is_sorted, seen))
    }

    /// Whether it has a `Display` of the user's making.
    pub fn has_own_display(&self, ty: &Ty) -> bool {
        match ty.referent() {
            Ty::Opaque(traits) => traits.iter().any(|it| it == "Display" || it == "Error"),
            Ty::Own(item, arguments) => {
                let derives = item.derives().unwrap_or_default();
                let is_derived =
                    |it: &String| it.ends_with("::Display") || it == "thiserror::Error";
                // An impl may ask anything of the arguments, and numbers and text can do the most.
                (self.std_impl(item, "Display").is_some() || derives.iter().any(is_derived))
                    && arguments
                        .iter()
                        .all(|it| it.number().is_some() || it.is_text() || self.has_own_display(it))
            }
            other => matches!(other.std(), Some(("Box", [inner])) if self.has_own_display(inner)),
        }
    }

    /// What it yields, if it is an iterator.
    pub fn item_of(&self, ty: &Ty) -> Option<Ty> {
        match ty {
            Ty::Iterator(item) => Some((**item).clone()),
            Ty::Own(item, _) => {
                let block = self.std_impl(item, "Iterator")?;
                let names = self.in_impl(&block, ty);
                Some(self.named_type(&syn::parse_quote!(Self::Item), &names))
            }
            Ty::Std(path, arguments) => match (path.as_str(), &arguments[..]) {
                ("std::boxed::Box", [inner]) => self.item_of(inner),
                ("std::vec::IntoIter" | "std::vec::Drain", [item]) => Some(item.clone()),
                ("std::slice::Iter", [item]) => Some(item.clone().shared()),
                _ => None,
            },
            _ => None,
        }
    }

    /// What a reference, a pointer of `std` or a `Deref` of the user's leads to.
    pub fn dereferenced(&self, ty: &Ty) -> Option<Ty> {
        match (ty, ty.std()) {
            (Ty::Reference(_, to), _) => Some((**to).clone()),
            (_, Some((name, [to]))) if POINTERS.contains(&name) => Some(to.clone()),
            (Ty::Own(item, _), _) => {
                let names = self.in_impl(&self.std_impl(item, "Deref")?, ty);
                Some(self.named_type(&syn::parse_quote!(Self::Target), &names))
            }
            _ => None,
        }
    }

    /// Whether using a value of it is known to move it.
    pub fn is_moved(&self, ty: &Ty) -> bool {
        match (ty, ty.std()) {
            (Ty::Own(item, _), _) => !self.implements(item, "Copy"),
            (Ty::Tuple(_) | Ty::Array(..), _) | (_, Some(("Option" | "Result", _))) => {
                ty.parts().iter().any(|part| self.is_moved(part))
            }
            (_, Some((name, arguments))) => {
                !arguments.is_empty() || name == "String" || name == "PathBuf"
            }
            _ => false,
        }
    }
}

impl View<'_> {
    /// Whether the test can read the field at this position. All those of an enum are open to it.
    pub fn sees_field(&self, item: &Item, position: usize) -> bool {
        item.kind() == Kind::Enum
            || (item.field_visibilities().unwrap_or_default().get(position))
                .is_some_and(|field| field.includes(&self.home))
    }
}

/// Whether a struct hides a field, and so is built only through its constructors.
pub fn guards_invariant(item: &Item) -> bool {
    let is_hidden = |field: &cp_source::Visibility| field.is_narrower_than(&item.visibility());
    item.kind() == Kind::Struct
        && (item.is_non_exhaustive().unwrap_or(true)
            || (item.field_visibilities()).map_or(true, |fields| fields.iter().any(is_hidden)))
}
