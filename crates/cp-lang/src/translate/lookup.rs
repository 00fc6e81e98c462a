//! What a path to a constant or a function names in the user's source.

use cp_source::{Kind, Namespace, Resolution, Target};
use syn::spanned::Spanned;

use super::context::Context;
use super::hints::{Hint, generic_arguments};
use super::invoke::Callee;
use super::members::Owner;
use super::paths::{joined_path, segments};
use super::{blocked, generics, hints};
use crate::error::Result;
use crate::tokens::unraw;

pub(super) enum Found {
    /// A constant, or the functions that a call's arguments choose between.
    Items(Vec<Callee>),
    /// Something of `std`, by a path that tells so: `u64::MAX` for `Cents::MAX`.
    Standard(syn::Path),
    /// A name that no impl in the source gives to this type, so a derive or `std` must.
    Implied(Hint, String),
    /// A trait's member, for this type or for one that the call decides.
    OfTrait(Target, Option<Hint>, String),
    /// There is no source, or it has no such item.
    Nothing,
}

pub(super) fn value(cx: &mut Context<'_>, written: &syn::ExprPath) -> Result<Found> {
    let mut found = match cx.names.definitions.open() {
        Ok(_) => search(cx, written)?,
        Err(_) => Found::Nothing,
    };
    if let (Found::Items(callees), Some(last)) = (&mut found, written.path.segments.last()) {
        let stated = generics::stated(cx, generic_arguments(&last.arguments));
        callees
            .iter_mut()
            .for_each(|callee| callee.generics = stated.clone());
    }
    Ok(found)
}

fn search(cx: &mut Context<'_>, written: &syn::ExprPath) -> Result<Found> {
    let (path, mut names) = (&written.path, segments(&written.path));
    let name = names.pop().unwrap_or_default();
    let owner = syn::Path {
        leading_colon: path.leading_colon,
        segments: path.segments.iter().take(names.len()).cloned().collect(),
    };
    let resolve = |cx: &Context<'_>, path: &syn::Path, namespace| {
        let found = (cx.environment.types).lookup(path, namespace, &cx.names.definitions);
        found.map_err(|why| blocked::unreadable(&segments(path).join("::"), &why, written))
    };
    if let Some(qself) = &written.qself {
        let ty = hints::written(cx, &qself.ty);
        if qself.position == 0 {
            return member(cx, ty, name, false, written);
        }
        return Ok(match resolve(cx, &owner, Namespace::Type)? {
            Some(found) => Found::OfTrait(found.target, Some(ty), name),
            None => Found::Nothing,
        });
    }
    let owner_type = |cx: &Context<'_>| hints::written(cx, &syn::parse_quote!(#owner));
    if let Some(first) = names
        .first()
        .filter(|first| cx.environment.types.binding(first).is_some())
    {
        let is_default = |body: &super::environment::Body| {
            body.item.owner().is_some_and(|it| it.kind() == Kind::Trait)
        };
        let is_generic = first != "Self" || cx.environment.body.as_deref().is_some_and(is_default);
        return member(cx, owner_type(cx), name, is_generic, written);
    }
    let Some(Resolution { target, rest }) = resolve(cx, path, Namespace::Value)? else {
        return Ok(Found::Nothing);
    };
    Ok(match (target, rest.len()) {
        (Target::Item(item), 0) => match item.kind() {
            Kind::Const | Kind::Static | Kind::Function => Found::Items(vec![Callee::free(item)]),
            _ => Found::Nothing,
        },
        (Target::Item(item), 1) if item.kind() == Kind::Trait => {
            Found::OfTrait(Target::Item(item), None, name)
        }
        (Target::Item(_) | Target::Primitive(_), 1) => {
            member(cx, owner_type(cx), name, false, written)?
        }
        (Target::Std(full), _) => match full.rsplit_once("::") {
            Some((of_trait, _)) if is_standard_trait(of_trait) => {
                Found::OfTrait(Target::Std(of_trait.to_owned()), None, name)
            }
            _ => Found::Standard(respelt(&full, written)),
        },
        _ => Found::Nothing,
    })
}

fn is_standard_trait(path: &str) -> bool {
    let traits = "Default From Into TryFrom TryInto Clone PartialEq PartialOrd Ord FromStr \
        Add Sub Mul Div Rem Neg Not BitAnd BitOr BitXor Shl Shr";
    traits
        .split(' ')
        .any(|name| path.rsplit("::").next() == Some(name))
}

/// `Type::name`.
fn member(
    cx: &mut Context<'_>,
    ty: Hint,
    name: String,
    is_generic: bool,
    written: &syn::ExprPath,
) -> Result<Found> {
    let Some(owner) = Owner::of_type(cx, &ty) else {
        return Ok(match (is_generic, joined_path(written)) {
            (false, Some(_)) if name != "default" => Found::Nothing,
            _ => Found::Implied(ty, name),
        });
    };
    let standard = ty.standard_name(cx);
    let is_known = standard.is_some() && !is_generic && super::standard::has_member(&name);
    let callees = match is_generic {
        _ if is_known => Vec::new(),
        true => owner.in_bounds(cx, &name, written)?,
        false => owner.associated(cx, &name, written)?,
    };
    Ok(match standard {
        _ if !callees.is_empty() => Found::Items(callees),
        Some(standard) if !matches!(&*name, "default" | "from" | "try_from") => {
            Found::Standard(respelt(&format!("{standard}::{name}"), written))
        }
        _ => Found::Implied(ty, name),
    })
}

/// A path with the span and the last generic arguments of `written`. It keeps the user's own
/// tokens where those say the same, for errors to point at.
pub(super) fn respelt(text: &str, written: &syn::ExprPath) -> syn::Path {
    let own = segments(&written.path);
    if own.len() > 1
        && text.ends_with(&own.join("::"))
        && written.qself.is_none()
        && own[0] != "consts"
    {
        return written.path.clone();
    }
    let span = written.span();
    let mut path = syn::Path {
        leading_colon: None,
        segments: (text
            .split("::")
            .map(|name| syn::PathSegment::from(syn::Ident::new(name, span))))
        .collect(),
    };
    if let (Some(new), Some(old)) = (path.segments.last_mut(), written.path.segments.last())
        && unraw(&old.ident) == unraw(&new.ident)
    {
        new.arguments = old.arguments.clone();
    }
    path
}

/// Why the source cannot tell what a path to a value names.
pub(super) fn obstacle(cx: &Context<'_>, path: &syn::Path) -> Option<cp_source::Unreadable> {
    let (reader, home) = cx.names.definitions.open().ok()?;
    let scope = cx.environment.types.module.as_ref().unwrap_or(&home);
    match reader.resolve(scope, path, Namespace::Value) {
        Ok(Some(Resolution { target, rest })) => {
            reader.associated(scope, &target, rest.first()?).err()
        }
        other => other.err(),
    }
}
