//! Joins the values of two branches into one symbol.

use std::rc::Rc;

use cp_ir::term::Term;

use super::context::Context;
use super::sequences::comparing;
use super::symbol::{Bounds, Family, Sum, Symbol, Tokens, Variant};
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

/// Like [`merge`]. In the user's functions, a branch that is never taken gives only its types, so
/// that an array keeps its known length.
pub(super) fn branches(
    cx: &mut Context<'_>,
    test: Term,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let (taken, other) = match test {
        Term::TRUE => (a, b),
        _ => (b, a),
    };
    if cx.frames.is_empty()
        || matches!(taken, Symbol::Never)
        || !matches!(test, Term::TRUE | Term::FALSE)
    {
        return merge(cx, test, a, b, tokens);
    }
    typing::unify(cx, taken, other);
    Ok(taken.clone())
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
        (TooDeep, TooDeep) => TooDeep,
        (TooDeep, other) | (other, TooDeep) => {
            cx.read(TooDeep);
            other.clone()
        }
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
        (Sum(Family::Result, x), Sum(Family::Result, y)) => {
            let (x_ok, y_ok) = (x.content(), y.content());
            let is_ok = cx.terms.choose(test, x_ok.present, y_ok.present);
            let value = merge(cx, test, &x_ok.value, &y_ok.value, tokens)?;
            // Errors of different types meet in a `Box<dyn Error>`.
            let error = merge(cx, test, &x.first[0], &y.first[0], tokens).unwrap_or(Opaque);
            Symbol::either(is_ok, value, error)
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
        (Opaque, _) | (_, Opaque) if !cx.frames.is_empty() => Opaque,
        (Range(x), Range(y)) if x.is_inclusive == y.is_inclusive => {
            let mut end = |a: &Option<Symbol>, b: &Option<Symbol>| {
                (a.as_ref().zip(b.as_ref()))
                    .map(|(a, b)| merge(cx, test, a, b, tokens))
                    .transpose()
            };
            let (start, end) = (end(&x.start, &y.start)?, end(&x.end, &y.end)?);
            Range(Rc::new(Bounds { start, end, ..**x }))
        }
        (Range(_), Items(_)) | (Items(_), Range(_)) => {
            comparing::merge_sequences(cx, test, a, b, tokens)?
        }
        _ => return Err(typing::mismatch(cx, a, b, tokens)),
    })
}
