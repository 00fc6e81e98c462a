//! The types of `std` that become records and sums. See [`Standard`].

use cp_ir::form::{Form, Notation};
use cp_ir::standard::Standard;
use cp_ir::types::{Type, TypeId};
use cp_ir::value::{RecordKind, SumKind};
use cp_source::{Item, Namespace, Target};

use super::resolver::{Purpose, Resolver};
use super::standard::type_arguments;
use super::{OwnType, TypeScope, Written};
use crate::error::{Error, Result};

/// The origin of a form whose type has no model.
const NO_MODEL: usize = usize::MAX;

fn form(path: &str, name: &str, fields: &[&str], standard: Standard) -> Form {
    Form {
        path: path.to_owned(),
        name: name.to_owned(),
        fields: fields.iter().map(|&field| field.to_owned()).collect(),
        notation: Notation::Call { suffix: "" },
        standard: Some(standard),
    }
}

impl Resolver<'_> {
    /// Whether to solve for a part that could also have a stand-in.
    pub(super) fn solves_all(&self) -> bool {
        let shapes = self.definitions.shapes();
        let is_solved = matches!(self.purpose, Purpose::Input | Purpose::Field);
        if is_solved && !shapes.solves_all.get() {
            shapes.has_held_back.set(true);
        }
        is_solved && shapes.solves_all.get()
    }

    /// What `solve` gives, if anything. In a field, a failure leaves the type to a stand-in.
    pub(super) fn solved(
        &mut self,
        solve: impl FnOnce(&mut Self) -> Result<Option<Type>>,
    ) -> Result<Option<Type>> {
        if self.purpose != Purpose::Input && !self.solves_all() {
            return Ok(None);
        }
        self.definitions.note_model();
        let unbuildable = self.unbuildable.len();
        match solve(self) {
            Err(_) if self.is_in_field() && !self.is_exhausted() => {
                self.unbuildable.truncate(unbuildable);
                Ok(None)
            }
            result => result,
        }
    }

    /// A type that conditions know without a model, by its whole path.
    pub(super) fn built_in(
        &mut self,
        name: &str,
        path: &syn::Path,
        scope: &TypeScope,
    ) -> Result<Option<Type>> {
        let (within, arguments) = (name.trim_start_matches("std::"), type_arguments(path));
        let last = name.rsplit("::").next().unwrap_or(name);
        match (within, &arguments[..]) {
            ("boxed::Box" | "rc::Rc" | "sync::Arc" | "borrow::Cow", [content]) => {
                self.solved(|this| {
                    let content = this.resolve(content, scope)?;
                    Ok(Some(this.pointer(name, last, content)))
                })
            }
            ("collections::VecDeque", [item]) => self.solved(|this| {
                let items = Type::Vec(this.as_items(|this| this.part(item, scope))?);
                let form = form(
                    &format!("{name}::from"),
                    last,
                    &["items"],
                    Standard::Wrapper,
                );
                let items = this.types.intern(items);
                Ok(Some(this.record(NO_MODEL, form, vec![items])))
            }),
            ("ops::Range" | "ops::RangeInclusive", [end]) => self.solved(|this| {
                let (end, is_inclusive) = (this.sized(end, scope)?, last != "Range");
                let form = form(
                    name,
                    last,
                    &["start", "end"],
                    Standard::Range { is_inclusive },
                );
                Ok(Some(this.record(NO_MODEL, form, vec![end, end])))
            }),
            ("result::Result", [value, error]) => self.solved(|this| {
                let variants = vec![
                    vec![this.part(value, scope)?],
                    vec![this.field(error, scope)?],
                ];
                Ok(Some(this.sum(
                    name,
                    &["Ok", "Err"],
                    Standard::Result,
                    variants,
                )))
            }),
            ("cmp::Ordering", []) if self.solves_all() => self.solved(|this| {
                let names = ["Less", "Equal", "Greater"];
                Ok(Some(this.sum(
                    name,
                    &names,
                    Standard::Ordering,
                    vec![Vec::new(); 3],
                )))
            }),
            ("collections::HashSet", [_, _]) => self.listed_set(last, path, scope),
            _ => Ok(None),
        }
    }

    /// A pointer to a string, a slice or a path is made from the owned form of that.
    fn pointer(&mut self, path: &str, name: &str, content: Type) -> Type {
        let is_path = matches!(&content, Type::Record(RecordKind::Struct(form), _)
            if self.types.forms(*form)[0].standard.is_some() && self.types.forms(*form)[0].name == "Path");
        let (function, content) = match content {
            Type::Str => ("from", Type::String),
            Type::Slice(item) => ("from", Type::Vec(item)),
            content if is_path => ("from", content),
            content => ("new", content),
        };
        let function = if name == "Cow" { "Owned" } else { function };
        let form = form(
            &format!("{path}::{function}"),
            name,
            &["value"],
            Standard::Wrapper,
        );
        let content = self.types.intern(content);
        self.record(NO_MODEL, form, vec![content])
    }

    fn record(&mut self, origin: usize, form: Form, fields: Vec<TypeId>) -> Type {
        Type::Record(
            RecordKind::Struct(self.types.add_forms(origin, vec![form])),
            fields,
        )
    }

    fn sum(
        &mut self,
        path: &str,
        names: &[&str],
        standard: Standard,
        variants: Vec<Vec<TypeId>>,
    ) -> Type {
        let (fields, notation) = match variants[0].is_empty() {
            true => (&[][..], Notation::Unit),
            false => (&["0"][..], Notation::Tuple),
        };
        let variant = |name: &&str| Form {
            notation,
            ..form(&format!("{path}::{name}"), name, fields, standard)
        };
        let forms = self
            .types
            .add_forms(NO_MODEL, names.iter().map(variant).collect());
        Type::Sum(SumKind::Enum(forms), variants)
    }

    /// A set as the list of its members.
    pub(super) fn listed_set(
        &mut self,
        name: &str,
        path: &syn::Path,
        scope: &TypeScope,
    ) -> Result<Option<Type>> {
        let Some(Target::Item(item)) = self
            .definitions
            .model(&format!("sets::{name}"), Namespace::Type)
        else {
            return Ok(None);
        };
        let at = syn::parse_quote!(#path);
        self.solved(|this| this.item(&at, path, &item, scope).map(Some))
    }

    /// A type that has a model, as a parameter or a field.
    pub(super) fn with_model(
        &mut self,
        ty: &syn::Type,
        path: &syn::Path,
        item: &Item,
        scope: &TypeScope,
    ) -> Result<Type> {
        let mut solved = self.solved(|this| this.item(ty, path, item, scope).map(Some))?;
        // One model serves both kinds of path, which are written differently.
        if let (Some(Type::Record(RecordKind::Struct(id), _)), "PathBuf") =
            (&mut solved, item.name())
        {
            let name = item.name().to_owned();
            let form = Form {
                name,
                ..self.types.forms(*id)[0].clone()
            };
            *id = self.types.add_forms(self.types.origin(*id), vec![form]);
        }
        solved.map_or_else(
            || self.standard_stand_in(ty, path, &item.identity(), scope),
            Ok,
        )
    }

    /// The struct or enum of a model.
    pub(super) fn model(&mut self, own: &OwnType, at: &syn::Type) -> Result<Type> {
        let (name, path) = (own.name(), own.shape.item.identity());
        let has_hasher = own.arguments.len() == 2 + usize::from(name == "HashMap");
        let (standard, function) = match name {
            "Bound" | "IpAddr" | "SocketAddr" => return self.variants(own, &path, false, at),
            "SocketAddrV4" | "SocketAddrV6" => (Standard::Plain, format!("{path}::new")),
            "Duration" => (Standard::Duration, path),
            "Ipv4Addr" | "Ipv6Addr" => (Standard::Address, path),
            "NonZero" => (Standard::NonZero, format!("{path}::new")),
            "Path" => (Standard::Path, "std::path::PathBuf::from".to_owned()),
            "BTreeMap" | "HashMap" | "BTreeSet" | "HashSet" => {
                let function = if has_hasher && name.starts_with("Hash") {
                    "from_iter"
                } else {
                    "from"
                };
                let is_map = name.ends_with("Map");
                (
                    Standard::Keyed { is_map },
                    format!("std::collections::{name}::{function}"),
                )
            }
            _ => return Err(self.unsolvable(at)),
        };
        if let (Standard::Keyed { .. }, Some(Written::Type(key))) =
            (standard, own.arguments.first())
        {
            self.check_key(&key.0, &key.1, at)?;
        }
        let fields = self.fields(own, 0, at)?;
        let declared = &own.shape.variants[0].fields;
        let names = Vec::from_iter(declared.iter().map(|(name, _)| name.as_str()));
        let origin = self.definitions.shapes().origin_of(own);
        Ok(self.record(origin, form(&function, name, &names, standard), fields))
    }

    /// Keys must differ, so conditions must see all of one.
    fn check_key(&mut self, key: &syn::Type, scope: &TypeScope, at: &syn::Type) -> Result<()> {
        let key = self.as_items(|this| this.argument(key, scope))?;
        let key = self.types.intern(key);
        if self
            .types
            .has_part(key, &|ty| matches!(ty, Type::Unread(_) | Type::Enum(_)))
        {
            self.solves_all();
            return Err(Error::new(
                at,
                "the keys of this map or set cannot be solved for, as conditions cannot read all of one",
                "take a `Vec`, and convert it in the test's body",
            ));
        }
        Ok(())
    }
}
