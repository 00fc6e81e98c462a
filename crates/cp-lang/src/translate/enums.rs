//! Enums whose definition is not known: their variants are numbered in order of first mention.

use std::rc::Rc;

use cp_ir::layout::Scalar;
use cp_ir::term::Term;

use super::context::Context;
use super::paths::segments;
use super::symbol::{Symbol, Tokens};
use super::typing;
use crate::error::{Error, Result};

/// The one enum type among the parameters whose last segment is `name`.
pub(super) fn enum_named(cx: &Context<'_>, name: &str) -> Option<Rc<str>> {
    let mut found: Vec<String> = Vec::new();
    for layout in cx.layouts.iter().flatten() {
        layout.for_each_variable(&mut |_, scalar| match scalar {
            Scalar::Enum(ty) if ty.rsplit("::").next() == Some(name) && !found.contains(ty) => {
                found.push(ty.clone())
            }
            _ => {}
        });
    }
    (found.len() == 1).then(|| found[0].as_str().into())
}

fn enum_type(cx: &Context<'_>, symbol: &Symbol) -> Option<Rc<str>> {
    match symbol {
        Symbol::Variant(path) => enum_named(cx, segments(path).iter().nth_back(1)?),
        Symbol::Enum(_, ty) => Some(Rc::clone(ty)),
        _ => None,
    }
}

/// The indices of two values of one enum, and its name.
pub(super) fn variant_indices(
    cx: &mut Context<'_>,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<(Term, Term, Rc<str>)> {
    let ty = match (enum_type(cx, a), enum_type(cx, b)) {
        (Some(x), Some(y)) if x != y => {
            let help =
                "compare values of one enum, and spell its type the same way in each parameter";
            return Err(Error::new(
                tokens,
                format!("expected `{x}`, found `{y}`"),
                help,
            ));
        }
        (Some(ty), _) | (_, Some(ty)) => ty,
        (None, None) => return Err(typing::expected(cx, "an enum", a, tokens)),
    };
    Ok((
        variant_index(cx, a, &ty, tokens)?,
        variant_index(cx, b, &ty, tokens)?,
        ty,
    ))
}

fn variant_index(
    cx: &mut Context<'_>,
    symbol: &Symbol,
    ty: &str,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let path = match symbol {
        Symbol::Enum(index, _) => return Ok(*index),
        Symbol::Variant(path) => path,
        other => return Err(typing::expected(cx, "an enum", other, tokens)),
    };
    let name = path
        .segments
        .last()
        .map(|last| last.ident.to_string())
        .unwrap_or_default();
    let is_bare_constant =
        path.segments.len() == 1 && name.len() > 3 && !name.contains(char::is_lowercase);
    if is_bare_constant {
        let help = format!(
            "write `{ty}::{name}` for a variant, or `#[given({name} = {ty}::..)]` for a constant"
        );
        return Err(Error::new(
            &**path,
            format!("a macro cannot tell which `{ty}` `{name}` is"),
            help,
        ));
    }
    if cx.environment.types.module.is_none() {
        let guesses = &cx.names.definitions.shapes().guesses;
        guesses.borrow_mut().push((ty.to_owned(), (**path).clone()));
    }
    let known = cx.variants.entry(ty.to_owned()).or_default();
    let index = known
        .iter()
        .position(|known| *known == name)
        .unwrap_or_else(|| {
            known.push(name);
            known.len() - 1
        });
    Ok(cx.terms.constant(index))
}
