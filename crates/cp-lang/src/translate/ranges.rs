//! Ranges as values: their ends, bounds and equality.

use std::rc::Rc;

use cp_ir::term::Term;
use cp_source::{Namespace, Target};

use super::calls::Call;
use super::context::Context;
use super::symbol::{Bounds, Symbol, Tokens};
use super::{compare, expressions, models, own_types, typing};
use crate::error::Result;

pub(super) fn between(start: Symbol, end: Symbol, is_inclusive: bool) -> Symbol {
    let (start, end) = (Some(start), Some(end));
    Symbol::Range(Rc::new(Bounds {
        start,
        end,
        is_inclusive,
    }))
}

pub(super) fn end_named(bounds: &Bounds, name: &str) -> Option<Symbol> {
    match name {
        "start" => bounds.start.clone(),
        "end" => bounds.end.clone(),
        _ => None,
    }
}

/// `Range { start, end }`, if this is one.
pub(super) fn literal(cx: &mut Context<'_>, literal: &syn::ExprStruct) -> Result<Option<Symbol>> {
    let found =
        (cx.environment.types).lookup(&literal.path, Namespace::Type, &cx.names.definitions);
    if !matches!(found, Ok(Some(found)) if found.target == Target::Std("std::ops::Range".to_owned()))
    {
        return Ok(None);
    }
    let (mut start, mut end) = (Symbol::Never, Symbol::Never);
    for field in &literal.fields {
        let is_start = matches!(&field.member, syn::Member::Named(name) if name == "start");
        *(if is_start { &mut start } else { &mut end }) = expressions::expression(cx, &field.expr)?;
    }
    typing::unify(cx, &start, &end);
    Ok((literal.fields.len() == 2).then(|| between(start, end, false)))
}

pub(super) fn equal(
    cx: &mut Context<'_>,
    a: &Bounds,
    b: &Bounds,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let ends = |it: &Bounds| Vec::from_iter(it.start.iter().chain(&it.end).cloned());
    compare::equal_fields(cx, &ends(a), &ends(b), tokens)
}

/// `None` leaves the call to the methods of iterators.
pub(super) fn method(
    cx: &mut Context<'_>,
    bounds: &Bounds,
    call: &Call<'_>,
) -> Result<Option<Symbol>> {
    Ok(Some(
        match (
            &*call.name,
            &call.arguments[..],
            bounds.start.as_ref().zip(bounds.end.as_ref()),
        ) {
            ("contains", [(value, tokens)], _) => {
                Symbol::Bool(compare::in_bounds(cx, value, bounds, *tokens)?)
            }
            ("start" | "end", [], _) => end_named(bounds, &call.name).unwrap_or(Symbol::Never),
            ("is_empty", [], Some((start, end))) => {
                let has_some = compare::less(cx, start, end, bounds.is_inclusive, call.tokens)?;
                Symbol::Bool(cx.terms.not(has_some))
            }
            ("start_bound" | "end_bound", [], _) => {
                let own = models::own_type(cx, "ops::Bound", call.tokens)?;
                let end = end_named(bounds, call.name.trim_end_matches("_bound"));
                let name = match end {
                    None => "Unbounded",
                    Some(_) if call.name == "start_bound" || bounds.is_inclusive => "Included",
                    Some(_) => "Excluded",
                };
                let variant = own.shape.variant(name).unwrap_or_default();
                own_types::build(cx, &own, variant, Vec::from_iter(end), call.tokens)?
            }
            _ => return Ok(None),
        },
    ))
}
