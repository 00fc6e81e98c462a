//! Finds the user's function or constant behind `Type::name` and `value.name()`.

use cp_source::{Associated, Kind, Reader, Receiver, Scope, Target, Unreadable};
use syn::Expr;

use super::context::Context;
use super::hints::Hint;
use super::invoke::Callee;
use super::symbol::{Family, Symbol, Tokens};
use super::{blocked, hints, places};
use crate::error::{Error, Result};

/// A type whose impls can be searched.
pub(super) struct Owner {
    target: Target,
    ty: Option<Hint>,
    /// A type in whose crate an impl for this one may be, as `impl From<Month> for u8` is.
    neighbour: Option<Target>,
}

impl Owner {
    pub(super) fn of_type(cx: &mut Context<'_>, ty: &Hint) -> Option<Owner> {
        let target = match ty.own(cx) {
            Some(own) => Target::Item(own.shape.item.clone()),
            None => standard(ty.standard_name(cx)?),
        };
        let ty = Some(ty.clone());
        Some(Owner {
            target,
            ty,
            neighbour: None,
        })
    }

    /// The types that a value may have: a string is a `str` or a `String`.
    pub(super) fn of_value(cx: &mut Context<'_>, value: &Symbol) -> Vec<Owner> {
        let names: &[&'static str] = match value {
            Symbol::Text(_) => &["str", "String"],
            Symbol::Array(_) | Symbol::Items(_) => &["Vec"],
            Symbol::Sum(Family::Option, _) => &["Option"],
            _ => {
                let ty = hints::of_value(cx, value);
                return Vec::from_iter(ty.and_then(|ty| Owner::of_type(cx, &ty)));
            }
        };
        let owner = |name: &&'static str| Owner {
            target: standard(name),
            ty: None,
            neighbour: None,
        };
        names.iter().map(owner).collect()
    }

    /// Has the compiler confirm that `std` has no such method, if this is one of its types.
    pub(super) fn note_extension(&self, cx: &Context<'_>, name: &str) {
        let ty = match &self.target {
            Target::Primitive(ty) => Some(*ty),
            target => ["String", "Vec", "Option"]
                .into_iter()
                .find(|ty| standard(ty) == *target),
        };
        if let Some(ty) = ty {
            cx.names.definitions.note_extension(ty, name);
        }
    }

    pub(super) fn beside(self, own: &crate::types::OwnType) -> Owner {
        let neighbour = Some(Target::Item(own.shape.item.clone()));
        Owner { neighbour, ..self }
    }

    fn callees(&self, found: Vec<Associated>) -> Vec<Callee> {
        let members = found
            .into_iter()
            .filter(|found| found.item.kind() != Kind::Variant);
        members
            .map(|found| Callee::member(found, self.ty.clone()))
            .collect()
    }

    /// `Type::name`.
    pub(super) fn associated(
        &self,
        cx: &Context<'_>,
        name: &str,
        tokens: Tokens<'_>,
    ) -> Result<Vec<Callee>> {
        let found = ask(cx, name, tokens, |reader, scope| {
            reader.associated(scope, &self.target, name)
        })?;
        Ok(self.callees(found))
    }

    /// `<Type as Trait>::name`, from hand-written impls.
    pub(super) fn in_trait(
        &self,
        cx: &Context<'_>,
        of_trait: &Target,
        name: &str,
        tokens: Tokens<'_>,
    ) -> Result<Vec<Callee>> {
        let found = ask(cx, name, tokens, |reader, _| {
            let mut found = Vec::new();
            for block in
                reader.trait_impls_beside(&self.target, of_trait, self.neighbour.as_ref())?
            {
                let is_blanket = reader.type_of(&block)?.is_none();
                found.extend(
                    reader
                        .implemented(&block, name)?
                        .map(|member| (is_blanket, member)),
                );
            }
            // A type with an impl of its own cannot meet the bounds of a blanket one.
            let has_own = found.iter().any(|(is_blanket, _)| !is_blanket);
            found.retain(|&(is_blanket, _)| is_blanket != has_own);
            Ok(found.into_iter().map(|(_, member)| member).collect())
        })?;
        Ok(self.callees(found))
    }

    /// `name` in the traits that the current function's generic parameters have.
    pub(super) fn in_bounds(
        &self,
        cx: &Context<'_>,
        name: &str,
        tokens: Tokens<'_>,
    ) -> Result<Vec<Callee>> {
        let mut found = Vec::new();
        for bound in cx.environment.body.iter().flat_map(|body| &body.bounds) {
            let has_it = match bound {
                Target::Item(item) => !matches!(item.member(name), Ok(None)),
                _ => false,
            };
            if has_it {
                found.extend(self.in_trait(cx, bound, name, tokens)?);
            }
        }
        Ok(found)
    }

    /// `value.name(..)`, where `receiver` is how the value is written.
    pub(super) fn method(
        &self,
        cx: &Context<'_>,
        receiver: Option<&Expr>,
        name: &str,
        tokens: Tokens<'_>,
    ) -> Result<Vec<Callee>> {
        let by_bound = self.in_bounds(cx, name, tokens)?;
        // Generic code sees only the traits that it asks for, even if the type has such a method.
        if receiver.is_some_and(|receiver| is_generic(cx, receiver)) {
            return Ok(by_bound);
        }
        let taken = |taken| {
            ask(cx, name, tokens, |reader, scope| {
                reader.method(scope, &self.target, name, taken)
            })
        };
        let found = match receiver.and_then(|receiver| places::reference_kind(cx, receiver)) {
            Some(known) => taken(known)?,
            None => {
                let (by_value, by_reference) = (taken(Receiver::Value)?, taken(Receiver::Shared)?);
                let owner =
                    |found: &[Associated]| found.first().map(|found| self.trait_of(cx, found));
                if owner(&by_value) != owner(&by_reference)
                    && !by_value.is_empty()
                    && !by_reference.is_empty()
                {
                    return Err(ambiguous(name, tokens));
                }
                if by_value.is_empty() {
                    by_reference
                } else {
                    by_value
                }
            }
        };
        match (by_bound.first(), found.first()) {
            (Some(_), None) => Ok(by_bound),
            (Some(bound), Some(_)) if !found.iter().any(|found| found.item == bound.item) => {
                Err(ambiguous(name, tokens))
            }
            _ => Ok(self.callees(found)),
        }
    }

    fn trait_of(&self, cx: &Context<'_>, found: &Associated) -> Option<Target> {
        super::generics::trait_of(cx, &Callee::member(found.clone(), None))
    }
}

fn standard(name: &'static str) -> Target {
    match name {
        "String" => Target::Std("std::string::String".to_owned()),
        "Vec" => Target::Std("std::vec::Vec".to_owned()),
        "Option" => Target::Std("std::option::Option".to_owned()),
        primitive => Target::Primitive(primitive),
    }
}

/// Whether `receiver` is a parameter of the current function whose type is a generic one.
fn is_generic(cx: &Context<'_>, receiver: &Expr) -> bool {
    let (Some(body), Some(position)) = (&cx.environment.body, places::local_position(cx, receiver))
    else {
        return false;
    };
    body.parameters
        .get(position)
        .is_some_and(|parameter| parameter.is_generic)
}

fn ambiguous(name: &str, tokens: Tokens<'_>) -> Error {
    Error::new(
        tokens,
        format!("conditions cannot tell whether `{name}` is the type's own method or a trait's"),
        format!("call it as `Type::{name}(x)` or `Trait::{name}(x)`"),
    )
}

fn ask<T>(
    cx: &Context<'_>,
    name: &str,
    tokens: Tokens<'_>,
    question: impl FnOnce(&Reader, &Scope) -> Result<Vec<T>, Unreadable>,
) -> Result<Vec<T>> {
    let Ok((reader, home)) = cx.names.definitions.open() else {
        return Ok(Vec::new());
    };
    let scope = cx.environment.types.module.as_ref().unwrap_or(&home);
    question(reader, scope).map_err(|why| blocked::unreadable(name, &why, tokens))
}
