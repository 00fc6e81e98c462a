//! The values of constants and immutable statics.

use std::rc::Rc;

use cp_ir::term::Term;
use cp_source::Item;

use super::context::Context;
use super::environment::{Body, Environment};
use super::hints::Hint;
use super::invoke::Callee;
use super::symbol::{Symbol, Tokens};
use super::{blocked, generics, hints, invoke};
use crate::error::Result;

/// The type and the expression of a constant.
fn parts<'s>(
    item: &Item,
    syntax: &'s syn::Item,
    tokens: Tokens<'_>,
) -> Result<(&'s syn::Type, &'s syn::Expr)> {
    match syntax {
        syn::Item::Const(constant) => Ok((&constant.ty, &constant.expr)),
        syn::Item::Static(fixed) if matches!(fixed.mutability, syn::StaticMutability::None) => {
            Ok((&fixed.ty, &fixed.expr))
        }
        syn::Item::Static(_) => Err(blocked::at_item(item, "is a `static mut`", tokens)),
        _ => Err(blocked::at_item(
            item,
            "has no value that can be read",
            tokens,
        )),
    }
}

pub(super) fn declared_type(
    cx: &mut Context<'_>,
    callee: &Callee,
    tokens: Tokens<'_>,
) -> Result<Hint> {
    let syntax = invoke::syntax(cx, &callee.item, tokens)?;
    let scope = generics::scope(cx, callee, None, &[], tokens)?;
    Ok(Hint::new(parts(&callee.item, &syntax, tokens)?.0, &scope))
}

pub(super) fn value(cx: &mut Context<'_>, callee: &Callee, tokens: Tokens<'_>) -> Result<Symbol> {
    let item = &callee.item;
    if let Some((_, known)) = cx.constants.iter().find(|(known, _)| known == item) {
        return Ok(known.clone());
    }
    if cx.frames.iter().any(|frame| frame.item == *item) {
        return Err(blocked::at_item(
            item,
            "is defined in terms of itself",
            tokens,
        ));
    }
    let syntax = invoke::syntax(cx, item, tokens)?;
    let (ty, expression) = parts(item, &syntax, tokens)?;
    let environment = Environment {
        types: generics::scope(cx, callee, None, &[], tokens)?,
        body: Some(Rc::new(Body::new(cx, callee, None, tokens)?)),
        ..Environment::default()
    };
    let is_generic = environment
        .types
        .bindings
        .iter()
        .any(|(name, _)| name != "Self")
        || item.owner() != callee.block.as_ref();
    // Its value is the same wherever it is used, even where no input gets.
    let outer = std::mem::take(&mut cx.flow);
    let result = cx.isolated(|cx| {
        invoke::enter(cx, item, environment, tokens, |cx| {
            hints::expecting(cx, expression, Some(hints::written(cx, ty)))
        })
    });
    cx.flow = outer;
    let (value, defined) = result?;
    if defined != Term::TRUE && !cx.may_start_again() {
        return Err(blocked::at_item(item, "panics as it is worked out", tokens));
    }
    if !is_generic {
        cx.constants.push((item.clone(), value.clone()));
    }
    Ok(value)
}

/// Has the compiler confirm the plain values among the constants that were worked out.
pub(super) fn note_values(cx: &mut Context<'_>) {
    for (item, value) in std::mem::take(&mut cx.constants) {
        let literal = match value {
            Symbol::Bool(Term::TRUE) => Some("true".to_owned()),
            Symbol::Bool(Term::FALSE) => Some("false".to_owned()),
            Symbol::Int(term, _) => cx.terms.as_constant(term).map(|number| number.to_string()),
            Symbol::Char(term) => (cx.terms.as_constant(term))
                .and_then(|code| char::from_u32(code.bits() as u32))
                .map(|character| format!("{character:?}")),
            Symbol::Text(text) => text.literal.as_ref().map(|text| format!("{text:?}")),
            _ => None,
        };
        if let Some(literal) = literal {
            cx.names.definitions.note_constant(&item, literal);
        }
    }
}
