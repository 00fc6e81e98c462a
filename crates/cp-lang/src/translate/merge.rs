//! Joins the values of two branches into one symbol.

use std::rc::Rc;

use cp_ir::term::Term;

use super::context::Context;
use super::sequences::comparing;
use super::symbol::{Sum, Symbol, Tokens, Variant};
use super::{enums, floats, sets, typing};
use crate::error::Result;

fn merge_each(
    cx: &mut Context<'_>,
    test: Term,
    a: &[Symbol],
    b: &[Symbol],
    tokens: Tokens<'_>,
) -> Result<Vec<Symbol>> {
    a.iter()
        .zip(b)
        .map(|(a, b)| merge(cx, test, a, b, tokens))
        .collect()
}

fn merge_sums(
    cx: &mut Context<'_>,
    test: Term,
    a: &Sum,
    b: &Sum,
    tokens: Tokens<'_>,
) -> Result<Rc<Sum>> {
    let first = merge_each(cx, test, &a.first, &b.first, tokens)?;
    let mut others = Vec::new();
    for (a, b) in a.others.iter().zip(&b.others) {
        others.push(Variant {
            is_active: cx.terms.choose(test, a.is_active, b.is_active),
            fields: merge_each(cx, test, &a.fields, &b.fields, tokens)?,
        });
    }
    Ok(Rc::new(Sum { first, others }))
}

/// `if test { a } else { b }`.
pub(super) fn merge(
    cx: &mut Context<'_>,
    test: Term,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    use Symbol::*;
    Ok(match (a, b) {
        (Never, other) | (other, Never) => other.clone(),
        (Bool(a), Bool(b)) => Bool(cx.terms.choose(test, *a, *b)),
        (Char(a), Char(b)) => Char(cx.terms.choose(test, *a, *b)),
        (Int(a, width), Int(..)) => {
            let b = typing::integer(cx, b, *width, tokens)?;
            Int(cx.terms.choose(test, *a, b), *width)
        }
        (Float(a, precision), Float(..)) => {
            let b = floats::float(cx, b, *precision, tokens)?;
            Float(cx.terms.choose(test, *a, b), *precision)
        }
        (Enum(..) | Variant(_), Enum(..) | Variant(_)) => {
            let (a, b, ty) = enums::variant_indices(cx, a, b, tokens)?;
            Enum(cx.terms.choose(test, a, b), ty)
        }
        (Sum(family, x), Sum(other, y)) if family == other => {
            Sum(*family, merge_sums(cx, test, x, y, tokens)?)
        }
        (Own(own, x), Own(other, y)) if own.is(other) => {
            let known = if own.arguments.is_empty() { other } else { own };
            Own(known.clone(), merge_sums(cx, test, x, y, tokens)?)
        }
        (unread @ Unread(_), _) | (_, unread @ Unread(_)) => unread.clone(),
        (Record(kind, x), Record(other, y)) if kind == other && x.len() == y.len() => {
            Record(*kind, merge_each(cx, test, x, y, tokens)?)
        }
        (Array(x), Array(y)) if x.len() == y.len() => Array(merge_each(cx, test, x, y, tokens)?),
        (Set(set), _) => sets::merge_sets(cx, test, *set, b, tokens)?,
        (Text(_) | Items(_) | Array(_), Text(_) | Items(_) | Array(_)) => {
            comparing::merge_sequences(cx, test, a, b, tokens)?
        }
        (Opaque, Opaque) => Opaque,
        _ => return Err(typing::mismatch(cx, a, b, tokens)),
    })
}
