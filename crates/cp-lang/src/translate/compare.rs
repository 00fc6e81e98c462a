//! Equality and order, of every type that has them.

use cp_ir::term::Term;

use super::context::Context;
use super::sequences::comparing;
use super::symbol::{Bounds, Family, Sum, Symbol, Tokens};
use super::{enums, floats, impls, merge, models, ordering, ranges, sets, typing, variants};
use crate::error::{Error, Result};

pub(super) fn equal(
    cx: &mut Context<'_>,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    use Symbol::*;
    Ok(match (a, b) {
        (Never, _) | (_, Never) => Term::FALSE,
        (TooDeep, _) | (_, TooDeep) => {
            cx.read(TooDeep);
            Term::FALSE
        }
        (Range(a), Range(b)) => ranges::equal(cx, a, b, tokens)?,
        (listed @ Own(own, _), Set(set)) | (Set(set), listed @ Own(own, _))
            if models::is_model(own) =>
        {
            models::sets_equal(cx, listed, *set, tokens)?
        }
        (Unread(_), _) if cx.floats.compares_bits => Term::TRUE,
        (Bool(a), Bool(b)) | (Char(a), Char(b)) => cx.terms.equal(*a, *b),
        (Int(a, width), Int(..)) => {
            let b = typing::integer(cx, b, *width, tokens)?;
            cx.terms.equal(*a, b)
        }
        (Float(a, precision), Float(..)) => {
            let b = floats::float(cx, b, *precision, tokens)?;
            match cx.floats.precisions.resolve(*precision) {
                _ if cx.floats.compares_bits => cx.terms.equal(*a, b),
                ty => cx.terms.float_equal(ty, *a, b),
            }
        }
        (Enum(..) | Variant(_), Enum(..) | Variant(_)) => {
            let (a, b, _) = enums::variant_indices(cx, a, b, tokens)?;
            cx.terms.equal(a, b)
        }
        (Sum(Family::Result, a), Sum(Family::Result, b)) if matches!((&a.first[0], &b.first[0]), (Opaque, other) | (other, Opaque) if !matches!(other, Never)) =>
        {
            return Err(Error::new(
                tokens,
                "these errors cannot be compared",
                "use `is_err()`, or compare with `Ok(..)`",
            ));
        }
        (Sum(family, a), Sum(other, b)) if family == other => equal_sums(cx, a, b, tokens)?,
        (Own(own, x), Own(other, y)) if own.is(other) => {
            // A listed value is the very same, whatever `==` says.
            if !own.shape.derives("PartialEq")
                && (!cx.floats.compares_bits || models::is_unordered(own))
            {
                return impls::equal(cx, own, a, b, tokens);
            }
            own.shape.is_examined.set(true);
            variants::equal(cx, x, y, tokens)?
        }
        (Text(_) | Items(_), _) | (_, Text(_) | Items(_)) => {
            comparing::equal_sequences(cx, a, b, tokens)?
        }
        (Set(set), _) => sets::sets_equal(cx, *set, b, tokens)?,
        (Array(a), Array(b)) if a.len() != b.len() => Term::FALSE,
        (Record(_, a), Record(_, b)) | (Array(a), Array(b)) if a.len() == b.len() => {
            equal_fields(cx, a, b, tokens)?
        }
        _ => return Err(typing::mismatch(cx, a, b, tokens)),
    })
}

/// `a < b`, or `a <= b` if `or_equal`.
pub(super) fn less(
    cx: &mut Context<'_>,
    a: &Symbol,
    b: &Symbol,
    or_equal: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    use Symbol::*;
    let (a, b) = match (a, b) {
        (Never, _) | (_, Never) => return Ok(Term::FALSE),
        (TooDeep, _) | (_, TooDeep) => return equal(cx, a, b, tokens),
        (Enum(x, _), Enum(y, _)) if ordering::is_ordering(a) && ordering::is_ordering(b) => {
            (*x, *y)
        }
        (Text(a), Text(b)) if a.literal.is_some() && b.literal.is_some() => {
            return Ok(Term::truth(
                a.literal < b.literal || or_equal && a.literal == b.literal,
            ));
        }
        (Bool(a), Bool(b)) => (cx.terms.indicator(*a), cx.terms.indicator(*b)),
        (Char(a), Char(b)) => (*a, *b),
        (Int(a, width), Int(..)) => (*a, typing::integer(cx, b, *width, tokens)?),
        (Float(a, precision), Float(..)) => {
            let b = floats::float(cx, b, *precision, tokens)?;
            let ty = cx.floats.precisions.resolve(*precision);
            return Ok(cx.terms.float_less(ty, *a, b, or_equal));
        }
        (Sum(Family::Option, a), Sum(Family::Option, b)) => {
            return less_sums(cx, a, b, or_equal, tokens);
        }
        (Own(own, x), Own(other, y)) if own.is(other) => {
            if !own.shape.derives("PartialOrd") {
                return impls::less(cx, own, a, b, or_equal, tokens);
            }
            let ranks = super::derives::discriminants(cx, own)?;
            return variants::less(cx, (x, y), &ranks, or_equal, tokens);
        }
        (Record(_, a), Record(_, b)) | (Array(a), Array(b)) if a.len() == b.len() => {
            return less_fields(cx, a, b, or_equal, tokens);
        }
        (Text(_) | Items(_) | Array(_), Text(_) | Items(_) | Array(_)) => {
            return comparing::less_sequences(cx, a, b, or_equal, tokens);
        }
        (Set(_), Set(_)) => {
            let help = "use `is_subset` for inclusion, or compare `len()` or `first()`";
            return Err(Error::new(tokens, "conditions do not order sets", help));
        }
        (Enum(..), Enum(..) | Variant(_)) | (Variant(_), Enum(..)) => {
            let help = "list the variants, as in `matches!(level, Level::Warn | Level::Error)`";
            return Err(Error::new(
                tokens,
                "a macro cannot see the order of an enum's variants",
                help,
            ));
        }
        _ => return Err(typing::mismatch(cx, a, b, tokens)),
    };
    Ok(if or_equal {
        cx.terms.at_most(a, b)
    } else {
        cx.terms.less(a, b)
    })
}

pub(super) fn equal_fields(
    cx: &mut Context<'_>,
    a: &[Symbol],
    b: &[Symbol],
    tokens: Tokens<'_>,
) -> Result<Term> {
    let parts = a.iter().zip(b).map(|(a, b)| equal(cx, a, b, tokens));
    let parts = parts.collect::<Result<Vec<_>>>()?;
    Ok(cx.terms.all(parts))
}

/// Whether `partial_cmp` gives `Equal`. A hand-written order may say so where `==` does not.
fn ties(cx: &mut Context<'_>, a: &Symbol, b: &Symbol, tokens: Tokens<'_>) -> Result<Term> {
    if !has_written_comparison(a) && !has_written_comparison(b) {
        return equal(cx, a, b, tokens);
    }
    let (at_most, below) = (
        less(cx, a, b, true, tokens)?,
        less(cx, a, b, false, tokens)?,
    );
    let not_below = cx.terms.not(below);
    Ok(cx.terms.and(at_most, not_below))
}

fn has_written_comparison(symbol: &Symbol) -> bool {
    match symbol {
        Symbol::Own(own, _)
            if !own.shape.derives("PartialEq") || !own.shape.derives("PartialOrd") =>
        {
            true
        }
        Symbol::Own(_, sum) | Symbol::Sum(_, sum) => {
            let others = sum.others.iter().flat_map(|other| &other.fields);
            sum.first.iter().chain(others).any(has_written_comparison)
        }
        Symbol::Record(_, parts) | Symbol::Array(parts) => parts.iter().any(has_written_comparison),
        Symbol::Items(items) => has_written_comparison(&items.item),
        _ => false,
    }
}

/// The first fields that differ decide.
pub(super) fn less_fields(
    cx: &mut Context<'_>,
    a: &[Symbol],
    b: &[Symbol],
    or_equal: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let mut rest = Term::truth(or_equal);
    for (a, b) in a.iter().zip(b).rev() {
        let (ties, is_less) = (ties(cx, a, b, tokens)?, less(cx, a, b, false, tokens)?);
        rest = cx.terms.choose(ties, rest, is_less);
    }
    Ok(rest)
}

fn equal_sums(cx: &mut Context<'_>, a: &Sum, b: &Sum, tokens: Tokens<'_>) -> Result<Term> {
    let mut cases = Vec::new();
    for (a, b) in a.others.iter().zip(&b.others) {
        let fields = equal_fields(cx, &a.fields, &b.fields, tokens)?;
        cases.push((a.is_active, cx.terms.and(b.is_active, fields)));
    }
    let (is_first, fields) = (
        b.variant(0, cx.terms).0,
        equal_fields(cx, &a.first, &b.first, tokens)?,
    );
    let first = cx.terms.and(is_first, fields);
    Ok(cases.into_iter().fold(first, |rest, (applies, case)| {
        cx.terms.choose(applies, case, rest)
    }))
}

/// As a derived order: an earlier variant is less, and within one variant the fields decide.
fn less_sums(
    cx: &mut Context<'_>,
    a: &Sum,
    b: &Sum,
    or_equal: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let within = |cx: &mut Context<'_>, a: &[Symbol], b: &[Symbol]| match (a, b) {
        ([a], [b]) => less(cx, a, b, or_equal, tokens),
        _ => less_fields(cx, a, b, or_equal, tokens),
    };
    let (mut cases, mut b_is_later) = (Vec::new(), Term::FALSE);
    for (a, b) in a.others.iter().zip(&b.others).rev() {
        let fields = within(cx, &a.fields, &b.fields)?;
        let by_fields = cx.terms.and(b.is_active, fields);
        cases.push((a.is_active, cx.terms.or(b_is_later, by_fields)));
        b_is_later = cx.terms.or(b_is_later, b.is_active);
    }
    let fields = within(cx, &a.first, &b.first)?;
    let first = cx.terms.or(b_is_later, fields);
    Ok(cases.into_iter().fold(first, |rest, (applies, case)| {
        cx.terms.choose(applies, case, rest)
    }))
}

pub(super) fn in_bounds(
    cx: &mut Context<'_>,
    value: &Symbol,
    bounds: &Bounds,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let mut tests = Vec::new();
    if let Some(start) = &bounds.start {
        tests.push(less(cx, start, value, true, tokens)?);
    }
    if let Some(end) = &bounds.end {
        tests.push(less(cx, value, end, bounds.is_inclusive, tokens)?);
    }
    Ok(cx.terms.all(tests))
}

/// `Ord::max` if `greatest`, and otherwise `Ord::min`.
pub(super) fn extreme(
    cx: &mut Context<'_>,
    a: &Symbol,
    b: &Symbol,
    greatest: bool,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let in_order = less(cx, a, b, true, tokens)?;
    if greatest {
        merge::merge(cx, in_order, b, a, tokens)
    } else {
        merge::merge(cx, in_order, a, b, tokens)
    }
}
