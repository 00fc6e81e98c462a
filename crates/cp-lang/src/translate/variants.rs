//! Derived equality and order of the user's structs and enums.
//!
//! Two values compare by the discriminants of their variants, and then by the fields of the
//! variant that both are. So a field-less enum compares as one number.

use cp_ir::term::{Term, Terms};

use super::compare;
use super::context::Context;
use super::symbol::{Sum, Symbol, Tokens};
use crate::error::Result;

/// The variable that the variants are told by, where it holds the position itself.
fn tag(terms: &mut Terms, sum: &Sum) -> Option<Term> {
    let sides = terms[sum.others.first()?.is_active].arguments.clone();
    sides.into_iter().find(|&side| {
        let range = terms[side].range;
        !terms[side].is_truth
            && range.low == 0.into()
            && range.high == sum.others.len().into()
            && (sum.others.iter().enumerate())
                .all(|(index, other)| terms.is(side, index + 1) == other.is_active)
    })
}

/// The one of `numbers`, which has a constant for each variant, that belongs to the active variant.
pub(super) fn number(terms: &mut Terms, sum: &Sum, numbers: &[Term]) -> Term {
    let is_counting = (numbers.windows(2)).all(|pair| terms.add(pair[0], Term::ONE) == pair[1]);
    if is_counting && let Some(tag) = tag(terms, sum) {
        return terms.add(tag, numbers[0]);
    }
    (sum.others.iter().zip(&numbers[1..])).fold(numbers[0], |rest, (other, &number)| {
        terms.choose(other.is_active, number, rest)
    })
}

fn position(terms: &mut Terms, sum: &Sum) -> Term {
    let positions: Vec<Term> = (0..=sum.others.len())
        .map(|index| terms.constant(index))
        .collect();
    number(terms, sum, &positions)
}

/// What `decide` makes of the fields, given that both are one variant. `tie` if that has none.
fn by_fields(
    cx: &mut Context<'_>,
    (a, b): (&Sum, &Sum),
    tie: Term,
    decide: impl Fn(&mut Context<'_>, &[Symbol], &[Symbol]) -> Result<Term>,
) -> Result<Term> {
    let mut result = tie;
    for variant in 0..=a.others.len() {
        let ((is_a, x), (is_b, y)) = (a.variant(variant, cx.terms), b.variant(variant, cx.terms));
        if !x.is_empty() && is_a != Term::FALSE && is_b != Term::FALSE {
            let applies = if is_b == Term::TRUE { is_b } else { is_a };
            let both = cx.terms.and(is_a, is_b);
            // A hand-written comparison of a field runs, and may panic, only then.
            let fields = cx.guarded(both, |cx| decide(cx, x, y))?;
            result = cx.terms.choose(applies, fields, result);
        }
    }
    Ok(result)
}

fn is_same_variant(terms: &mut Terms, a: &Sum, b: &Sum) -> Term {
    match a.known_variant().or_else(|| b.known_variant()) {
        Some(variant) => {
            let (is_a, is_b) = (a.variant(variant, terms).0, b.variant(variant, terms).0);
            terms.and(is_a, is_b)
        }
        None => {
            let (a, b) = (position(terms, a), position(terms, b));
            terms.equal(a, b)
        }
    }
}

pub(super) fn equal(cx: &mut Context<'_>, a: &Sum, b: &Sum, tokens: Tokens<'_>) -> Result<Term> {
    let is_same = is_same_variant(cx.terms, a, b);
    let fields = by_fields(cx, (a, b), Term::TRUE, |cx, x, y| {
        compare::equal_fields(cx, x, y, tokens)
    })?;
    Ok(cx.terms.and(is_same, fields))
}

/// `ranks` has a constant for each variant.
pub(super) fn less(
    cx: &mut Context<'_>,
    (a, b): (&Sum, &Sum),
    ranks: &[Term],
    or_equal: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let tie = Term::truth(or_equal);
    let fields = by_fields(cx, (a, b), tie, |cx, x, y| {
        compare::less_fields(cx, x, y, or_equal, tokens)
    })?;
    let (first, second) = (number(cx.terms, a, ranks), number(cx.terms, b, ranks));
    if fields == Term::TRUE {
        return Ok(cx.terms.at_most(first, second));
    }
    let (is_earlier, is_same) = (
        cx.terms.less(first, second),
        is_same_variant(cx.terms, a, b),
    );
    let within = cx.terms.and(is_same, fields);
    Ok(cx.terms.or(is_earlier, within))
}
