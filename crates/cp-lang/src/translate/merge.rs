//! Joins the values of two branches into one symbol.

use std::rc::Rc;

use cp_ir::term::Term;

use super::context::Context;
use super::sequences::comparing;
use super::symbol::{Symbol, Tokens};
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
            let first = merge_each(cx, test, &x.first, &y.first, tokens)?;
            let mut others = Vec::new();
            for (x, y) in x.others.iter().zip(&y.others) {
                others.push(super::symbol::Variant {
                    is_active: cx.terms.choose(test, x.is_active, y.is_active),
                    fields: merge_each(cx, test, &x.fields, &y.fields, tokens)?,
                });
            }
            Sum(*family, Rc::new(super::symbol::Sum { first, others }))
        }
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
