//! Variables, constants and variants.

use cp_formats::identifier;
use cp_lang::tokens::unraw;
use cp_source::{Associated, Item, Kind, Namespace, Resolution, Target};

use super::{Source, Tracer, Value};
use crate::draft::code::{Names, Ty};

/// What a path in an expression or a pattern names.
pub(super) enum Named {
    /// With the type that it was reached through, if any.
    Own(Associated, Option<Ty>),
    /// As the test writes it, and the type that it was reached through.
    Standard(String, Ty),
    Unknown,
}

impl Tracer<'_> {
    pub(super) fn named(&self, path: &syn::Path, namespace: Namespace) -> Named {
        let (code, names) = (self.view.code, &self.call().names);
        let last = path
            .segments
            .last()
            .map(|it| unraw(&it.ident))
            .unwrap_or_default();
        let count = path.segments.len() - 1;
        let outer = syn::Path {
            leading_colon: path.leading_colon,
            segments: path.segments.iter().take(count).cloned().collect(),
        };
        let ty = match names.bound(&last) {
            Some(Ty::Own(item, _)) if count == 0 => return free(item.clone()),
            _ if count == 0 => Ty::Unknown,
            _ => code.named_type(&outer, names),
        };
        match (&ty, code.resolve(&names.scope, path, namespace)) {
            (Ty::Own(..), _) => match code.members(&names.scope, &ty, &last).into_iter().next() {
                Some(member) => Named::Own(member, Some(ty)),
                None => Named::Unknown,
            },
            (Ty::Primitive(name), _) => Named::Standard(format!("{name}::{last}"), ty),
            (
                _,
                Some(Resolution {
                    target: Target::Item(item),
                    rest,
                }),
            ) if rest.is_empty() => free(item),
            (
                _,
                Some(Resolution {
                    target: target @ Target::Std(_),
                    rest,
                }),
            ) => {
                let start = self.view.path_of(&target).into_iter();
                Named::Standard(Vec::from_iter(start.chain(rest)).join("::"), ty)
            }
            _ => Named::Unknown,
        }
    }

    pub(super) fn named_value(&mut self, path: &syn::ExprPath) -> Value {
        let word = path.path.get_ident().map(unraw).unwrap_or_default();
        if let Some(variable) = self.variable(&word) {
            return variable.value.clone();
        } else if let Some(Ty::Constant(value)) = self.call().names.bound(&word) {
            return syn::parse_str(value)
                .map_or(Value::default(), |it| super::literals::literal(&it));
        }
        match self.named(&path.path, Namespace::Value) {
            _ if path.qself.is_some() => Value::default(),
            Named::Own(found, ty) if matches!(found.item.kind(), Kind::Const | Kind::Static) => {
                let mut value = self.constant(&found, ty.as_ref());
                match self.path_to(&found.item, ty.as_ref()) {
                    Some(path) => value.source = Some(Source::atom(path)),
                    None if value.ty.is_text() || value.number.is_some() => {
                        value = self.defined(found.item.name(), value)
                    }
                    None => {}
                }
                value
            }
            Named::Own(found, ty) => {
                let owner = found
                    .item
                    .owner()
                    .filter(|_| found.item.kind() == Kind::Variant);
                let source = self.path_to(&found.item, ty.as_ref()).map(Source::atom);
                let ty = ty.or(owner.map(|it| Ty::Own(it.clone(), Vec::new())));
                Value::default()
                    .with(source, ty.unwrap_or_default())
                    .named(identifier(found.item.name(), "it"))
            }
            Named::Standard(path, ty) => {
                let name = identifier(path.rsplit("::").next().unwrap_or_default(), "it");
                let number = [("max", f64::MAX), ("min", f64::MIN)]
                    .into_iter()
                    .find(|it| it.0 == name);
                Value {
                    number: number.map(|it| it.1),
                    ..Value::constant(Source::atom(path), ty, name)
                }
            }
            Named::Unknown => Value::default(),
        }
    }

    /// How the test names a constant, a variant or a function, which may be a member of `ty`.
    pub(super) fn path_to(&self, item: &Item, ty: Option<&Ty>) -> Option<String> {
        match (item.owner().map(Item::kind), ty) {
            (None | Some(Kind::Enum), _) => self.view.path(item),
            (_, Some(ty)) if item.visibility().includes(&self.view.home) => {
                Some(format!("{}::{}", self.view.qualifier(ty)?, item.name()))
            }
            _ => None,
        }
    }

    /// A constant's value, under its name.
    pub(super) fn constant(&mut self, found: &Associated, of_type: Option<&Ty>) -> Value {
        let Ok(syntax) = self.view.code.syntax(&found.item) else {
            return Value::default();
        };
        let Some((ty, expression)) = syntax.constant() else {
            return Value::default();
        };
        let mut names = Names::at(syntax.scope.clone());
        names
            .bindings
            .extend(of_type.map(|it| ("Self".to_owned(), it.clone())));
        let ty = self.view.code.ty(ty, &names);
        // A table is looked at as a whole, and making one says nothing about the inputs.
        let is_table = ty.element().is_some()
            && !matches!(expression, syn::Expr::Array(it) if it.elems.len() < 32);
        let value = match is_table {
            true => None,
            false => self.within(&found.item, names, Ty::Unknown, |it| it.value(expression)),
        };
        typed(value.unwrap_or_default(), ty).named(identifier(found.item.name(), "it"))
    }
}

fn free(item: Item) -> Named {
    Named::Own(Associated { item, block: None }, None)
}

/// The value with the type that its declaration states. An integer gets a suffix, so that it keeps it.
pub(super) fn typed(mut value: Value, ty: Ty) -> Value {
    if let (Some(source), Ty::Unknown, Some(suffix)) = (&mut value.source, &value.ty, ty.number())
        && value.origins == 0
        && source.text.ends_with(|it: char| it.is_ascii_digit())
        && source
            .text
            .chars()
            .all(|it| it.is_ascii_digit() || "_. *+-".contains(it))
    {
        source.text += &format!("_{suffix}");
    }
    if ty != Ty::Unknown {
        value.ty = ty;
    }
    value
}
