//! Gives each generic parameter a usual type: `&str` for `AsRef<str>`, `i32` for a number.

use cp_lang::tokens::{text_of, unraw};
use cp_source::{Item, Namespace, Target};
use quote::ToTokens;
use syn::{Type, TypeParamBound, WherePredicate};

use super::resolve::{stated_item, traits};
use super::{Borrow, Names, Reason, Ty, View};

/// What numbers, text and sequences all can do, so that it says nothing of the type.
const COMMON: &str = "Sized Send Sync Unpin Clone Debug PartialEq Eq PartialOrd Ord Hash Default";

/// What a number can do besides.
const NUMERIC: &str = "Copy Display ToString FromStr From TryFrom Any Sum Product Add Sub Mul Div Rem \
    Neg Not Shl Shr BitAnd BitOr BitXor AddAssign SubAssign MulAssign DivAssign RemAssign";

/// Crates of numeric traits, which their macros implement for every number.
const NUMBER_CRATES: [&str; 3] = ["num_traits", "num_integer", "num"];

fn has(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|it| it == word)
}

/// The bounds that `generics` put on the type that is written as `name`.
fn bounds_on<'a>(name: &str, generics: &[&'a syn::Generics]) -> Vec<&'a TypeParamBound> {
    let declared = generics.iter().flat_map(|it| it.type_params());
    let declared = declared.filter(|it| unraw(&it.ident) == name);
    let stated = predicates(generics).filter(|(ty, _)| ty == name);
    (declared.flat_map(|it| &it.bounds))
        .chain(stated.flat_map(|(_, predicate)| &predicate.bounds))
        .collect()
}

fn predicates<'a>(
    generics: &[&'a syn::Generics],
) -> impl Iterator<Item = (String, &'a syn::PredicateType)> {
    let clauses = generics.iter().filter_map(|it| it.where_clause.as_ref());
    clauses
        .flat_map(|it| &it.predicates)
        .filter_map(|it| match it {
            WherePredicate::Type(it) => Some((text_of(&it.bounded_ty.to_token_stream()), it)),
            _ => None,
        })
}

/// A generic parameter, or an `impl Trait` or `dyn Trait` among the arguments.
pub(super) struct Wanted<'a> {
    pub bounds: Vec<&'a TypeParamBound>,
    /// Those of its `Item`, from a `where` clause.
    pub item_bounds: Vec<&'a TypeParamBound>,
    /// Whether an argument has just this type. What is written to one can then be borrowed and read.
    pub is_passed: bool,
}

impl<'a> Wanted<'a> {
    fn with(bounds: Vec<&'a TypeParamBound>, is_passed: bool) -> Self {
        Self {
            bounds,
            item_bounds: Vec::new(),
            is_passed,
        }
    }
}

impl View<'_> {
    /// Binds the parameters of `generics` that `names` has no type for.
    pub(super) fn instantiate(
        &self,
        generics: &[&syn::Generics],
        arguments: &[&Type],
        names: &mut Names,
    ) -> Result<(), Reason> {
        let constants = generics.iter().flat_map(|it| it.const_params());
        for (parameter, letter) in constants.zip(('a'..='z').cycle()) {
            let value = match self.code.ty(&parameter.ty, names) {
                Ty::Primitive("bool") => "true".to_owned(),
                Ty::Primitive("char") => format!("{letter:?}"),
                _ => "4".to_owned(),
            };
            (names.bindings).insert(0, (unraw(&parameter.ident), Ty::Constant(value)));
        }
        let parameters = generics.iter().flat_map(|it| it.type_params());
        let mut open: Vec<String> = parameters.map(|it| unraw(&it.ident)).collect();
        open.retain(|name| names.bound(name).is_none());
        // One parameter's bounds may name another, declared before or after it.
        for _ in 0..open.len() {
            open.retain(|name| {
                let wanted = Wanted {
                    bounds: bounds_on(name, generics),
                    item_bounds: bounds_on(&format!("{name}::Item"), generics),
                    is_passed: (arguments.iter())
                        .any(|it| it.to_token_stream().to_string() == *name),
                };
                let Some(ty) = self.usual(&wanted, names) else {
                    return true;
                };
                names.bindings.push((name.clone(), ty));
                false
            });
        }
        if let Some(name) = open.first() {
            return Err(no_usual_type(name, &bounds_on(name, generics)));
        }
        // An integer that another impl has settled on may not do for this one, as for `T: Float`.
        let is_integer = |ty: &Ty| ty.number().is_some() && !ty.is_float();
        for (name, _) in names.bindings.iter().filter(|it| is_integer(&it.1)) {
            let wanted = Wanted::with(bounds_on(name, generics), false);
            if self
                .usual(&wanted, names)
                .is_some_and(|it| it.is_float() || it.is_text())
            {
                return Err(no_usual_type(name, &wanted.bounds));
            }
        }
        let is_met = |ty: &str, predicate: &syn::PredicateType| {
            let is_number = self
                .code
                .ty(&predicate.bounded_ty, names)
                .number()
                .is_some();
            ty != "Self" && names.bound(ty.trim_end_matches("::Item")).is_some()
                || traits(&predicate.bounds)
                    .all(|(name, _)| name == "Sized" || is_number && has(NUMERIC, &name))
        };
        match predicates(generics).find(|(ty, predicate)| !is_met(ty, predicate)) {
            Some((ty, it)) => Err(no_usual_type(&ty, &Vec::from_iter(&it.bounds))),
            None => Ok(()),
        }
    }

    pub(super) fn usual(&self, wanted: &Wanted, names: &Names) -> Option<Ty> {
        let (mut own, mut standard) = (Vec::new(), Vec::new());
        for (name, path) in traits(wanted.bounds.iter().copied()) {
            let found = self.code.resolve(&names.scope, path, Namespace::Type);
            match found?.target {
                Target::Item(item) => own.push(item),
                Target::Std(_) if has(COMMON, &name) => {}
                Target::Std(full) => standard.push((name, full, path)),
                _ => return None,
            }
        }
        let all = || traits(wanted.bounds.iter().copied()).map(|(name, _)| name);
        let is_numeric = standard.iter().all(|(name, ..)| has(NUMERIC, name));
        let ty = if !own.is_empty() {
            let needs: Vec<String> = all()
                .filter(|it| has(COMMON, it) || has(NUMERIC, it))
                .collect();
            (self.implementor(&own, &needs)).or_else(|| self.number_with(&own))?
        } else if is_numeric {
            let sources = standard.iter().filter(|(name, ..)| name == "From");
            let mut sources = sources.flat_map(|(.., path)| self.code.arguments(path, names));
            match sources.next() {
                Some(source) => Ty::Primitive(source.number()?),
                None => Ty::Primitive("i32"),
            }
        } else {
            standard.retain(|(name, ..)| !has("Display ToString Seek", name));
            let [(name, full, path)] = &standard[..] else {
                return None;
            };
            let argument = self.code.arguments(path, names).pop();
            self.converting(name, full, argument, stated_item(path), wanted, names)?
        };
        let is_open = all().any(|name| name == "Seek");
        (self.written(&ty).is_some() && !is_open).then_some(ty)
    }

    /// The plainest type with one trait of `std`.
    fn converting(
        &self,
        name: &str,
        path: &str,
        argument: Option<Ty>,
        item: Option<&Type>,
        wanted: &Wanted,
        names: &Names,
    ) -> Option<Ty> {
        let is_unsized = (wanted.bounds.iter())
            .any(|it| matches!(it, TypeParamBound::Trait(it) if it.maybe.is_some()));
        let outlives = (wanted.bounds.iter()).any(|it| matches!(it, TypeParamBound::Lifetime(_)));
        let item = || match item {
            Some(item) => Some(self.argument_type(item, names).ok()?),
            None => self.usual(&Wanted::with(wanted.item_bounds.clone(), false), names),
        };
        let sink = |ty: Ty| match wanted.is_passed && !outlives {
            true => Ty::Reference(Borrow::Mutable, ty.into()),
            false => ty,
        };
        Some(match (name, argument) {
            ("AsRef" | "Borrow", Some(to)) if is_unsized => to,
            ("AsRef" | "Borrow", Some(Ty::STR)) if outlives => Ty::string(),
            ("AsRef" | "Borrow", Some(Ty::Slice(item))) if outlives => item.in_vec(),
            ("AsRef" | "Borrow", Some(Ty::Own(item, _)))
                if !self.code.refers_to_itself(&item) && name == "AsRef" =>
            {
                return None;
            }
            ("AsRef" | "Borrow", Some(to)) if !outlives => to.shared(),
            ("Into" | "TryInto" | "Borrow", Some(to)) => to,
            ("FromIterator", Some(Ty::Primitive("char"))) => Ty::string(),
            ("FromIterator" | "Extend", Some(item)) => item.in_vec(),
            ("IntoIterator", _) => item()?.in_vec(),
            ("Iterator" | "DoubleEndedIterator" | "ExactSizeIterator", _) => {
                Ty::Std("std::vec::IntoIter".to_owned(), vec![item()?])
            }
            ("RangeBounds", Some(end)) => Ty::Std("std::ops::Range".to_owned(), vec![end]),
            ("Write", _) if path.contains("fmt") => sink(Ty::string()),
            ("Write", _) => sink(Ty::BYTE.in_vec()),
            ("Read" | "BufRead", _) if !outlives => Ty::Slice(Ty::BYTE.into()).shared(),
            _ => return None,
        })
    }

    /// The first type in the first trait's crate that has all the `own` traits and those of `std`.
    fn implementor(&self, own: &[Item], standard: &[String]) -> Option<Ty> {
        let types_with = |of_trait: &Item| {
            let (index, wanted) = (
                self.code.index(&of_trait.scope()),
                Target::Item(of_trait.clone()),
            );
            let blocks = index.trait_impls.iter().filter(|(_, it)| *it == wanted);
            let ty = |(block, _): &(Item, Target)| match &self.code.syntax(block).ok()?.item {
                syn::Item::Impl(header) => {
                    let is_plain = (header.trait_.iter())
                        .all(|(path, _)| super::resolve::arguments(path).next().is_none());
                    is_plain.then(|| self.code.ty(&header.self_ty, &Names::at(block.scope())))
                }
                _ => None,
            };
            blocks.filter_map(ty).collect::<Vec<_>>()
        };
        let has_all = |ty: &Ty| {
            let has_standard = |name: &String| match ty {
                Ty::Own(item, _) => {
                    has("Sized Send Sync Unpin", name) || self.code.implements(item, name)
                }
                _ => ty.number().is_some() || has(COMMON, name),
            };
            self.written(ty).is_some()
                && !matches!(ty, &Ty::STR | Ty::Slice(_))
                && own[1..].iter().all(|it| types_with(it).contains(ty))
                && standard.iter().all(has_standard)
        };
        types_with(&own[0]).into_iter().find(has_all)
    }

    /// The impls of numeric traits are made by macros, so only their names tell.
    fn number_with(&self, own: &[Item]) -> Option<Ty> {
        let is_numeric = |it: &Item| NUMBER_CRATES.contains(&it.scope().root().path().as_str());
        let is_among = |words| own.iter().any(|it| has(words, it.name()));
        own.iter().all(is_numeric).then(|| match () {
            () if is_among("Float FloatCore FloatConst Real") => Ty::Primitive("f64"),
            () if is_among("Unsigned") => Ty::Primitive("u32"),
            () => Ty::Primitive("i32"),
        })
    }

    /// Like [`Codebase::ty`](super::Codebase::ty), with a usual type for `impl Trait` and `&dyn Trait`.
    pub(super) fn argument_type(&self, written: &Type, names: &Names) -> Result<Ty, Reason> {
        let usual = |bounds: Vec<&TypeParamBound>, is_passed| {
            let reason = no_usual_type("impl", &bounds);
            self.usual(&Wanted::with(bounds, is_passed), names)
                .ok_or(reason)
        };
        match (written, self.code.ty(written, names)) {
            (Type::ImplTrait(any), _) => usual(any.bounds.iter().collect(), true),
            (Type::Reference(reference), Ty::Reference(borrow, to)) => {
                let to = match &*reference.elem {
                    Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
                    | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => {
                        usual(bounds.iter().collect(), false)?
                    }
                    Type::Slice(slice) => Ty::Slice(self.argument_type(&slice.elem, names)?.into()),
                    _ => *to,
                };
                Ok(Ty::Reference(borrow, to.into()))
            }
            (_, ty) => Ok(ty),
        }
    }
}

fn no_usual_type(name: &str, bounds: &[&TypeParamBound]) -> Reason {
    let bounds: Vec<String> = bounds
        .iter()
        .map(|it| text_of(&it.to_token_stream()))
        .collect();
    let colon = if name == "impl" { "" } else { ":" };
    format!("no usual type fits `{name}{colon} {}`", bounds.join(" + "))
}
