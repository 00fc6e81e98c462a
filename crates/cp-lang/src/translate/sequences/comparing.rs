//! Equality, order and merging of sequences and strings.

use cp_ir::term::{Fold, Number, Term};

use super::{items, positions, text};
use crate::error::Result;
use crate::translate::context::Context;
use crate::translate::symbol::{Items, Symbol, Tokens};
use crate::translate::{compare, merge, typing};

/// The first `count` items of both, side by side, with whether they differ as the item.
fn differences(
    cx: &mut Context<'_>,
    a: &Items,
    b: &Items,
    count: Term,
    tokens: Tokens<'_>,
) -> Result<(Items, Term)> {
    let pairs = items::tabulate(cx, Term::ZERO, count, |_, _| Ok(Symbol::Never))?;
    let (x, y) = (
        positions::element(cx.terms, a, pairs.origin),
        positions::element(cx.terms, b, pairs.origin),
    );
    let is_same = compare::equal(cx, &x, &y, tokens)?;
    Ok((pairs, cx.terms.not(is_same)))
}

/// Whether `part` stands in `items` from `place` on, which must leave room for it.
pub(super) fn stands_at(
    cx: &mut Context<'_>,
    items: &Items,
    place: Term,
    part: &Items,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let count = positions::count(cx.terms, part);
    let (pairs, differ) = differences(cx, &items.between(place, items.end), part, count, tokens)?;
    let some_differ = items::exists(cx.terms, &pairs, differ);
    Ok(cx.terms.not(some_differ))
}

pub(super) fn has_affix(
    cx: &mut Context<'_>,
    items: &Items,
    affix: &Items,
    at_end: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let (length, wanted) = (
        positions::count(cx.terms, items),
        positions::count(cx.terms, affix),
    );
    let place = if at_end {
        items::minus(cx.terms, items.end, wanted)
    } else {
        items.start
    };
    let tests = [
        cx.terms.at_most(wanted, length),
        stands_at(cx, items, place, affix, tokens)?,
    ];
    Ok(cx.terms.all(tests))
}

fn comparable(
    cx: &mut Context<'_>,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<(Items, Items)> {
    match (a, b) {
        (Symbol::Text(a), Symbol::Text(b)) => Ok((text::cells(cx, a), text::cells(cx, b))),
        (Symbol::Text(_), _) | (_, Symbol::Text(_)) => Err(typing::mismatch(cx, a, b, tokens)),
        _ => Ok((
            positions::sequence(cx, a, tokens)?,
            positions::sequence(cx, b, tokens)?,
        )),
    }
}

pub(in crate::translate) fn equal_sequences(
    cx: &mut Context<'_>,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let (a, b) = comparable(cx, a, b, tokens)?;
    let (m, n) = (
        positions::count(cx.terms, &a),
        positions::count(cx.terms, &b),
    );
    // A literal is compared item by item. Otherwise `a == b` and `b == a` give one term.
    let key = |length: Term| {
        (
            cx.terms.as_constant(length).unwrap_or(Number::Above),
            length,
        )
    };
    let (other, guide) = if key(m) < key(n) { (&b, &a) } else { (&a, &b) };
    let tests = [
        cx.terms.equal(m, n),
        stands_at(cx, other, other.start, guide, tokens)?,
    ];
    Ok(cx.terms.all(tests))
}

pub(in crate::translate) fn less_sequences(
    cx: &mut Context<'_>,
    a: &Symbol,
    b: &Symbol,
    or_equal: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let (a, b) = comparable(cx, a, b, tokens)?;
    let (m, n) = (
        positions::count(cx.terms, &a),
        positions::count(cx.terms, &b),
    );
    let shared = cx.terms.min(m.min(n), m.max(n));
    let (pairs, differ) = differences(cx, &a, &b, shared, tokens)?;
    let first = cx.terms.fold(pairs.looped(Fold::First, differ));
    let (x, y) = (
        positions::element(cx.terms, &a, first),
        positions::element(cx.terms, &b, first),
    );
    let (decides, by_item) = (
        cx.terms.less(first, shared),
        compare::less(cx, &x, &y, false, tokens)?,
    );
    let by_length = if or_equal {
        cx.terms.at_most(m, n)
    } else {
        cx.terms.less(m, n)
    };
    Ok(cx.terms.choose(decides, by_item, by_length))
}

pub(in crate::translate) fn merge_sequences(
    cx: &mut Context<'_>,
    test: Term,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    if let (Symbol::Text(a), Symbol::Text(b)) = (a, b) {
        return Ok(text::merge_texts(cx.terms, test, a, b).symbol());
    }
    let (a, b) = comparable(cx, a, b, tokens)?;
    let (m, n) = (
        positions::count(cx.terms, &a),
        positions::count(cx.terms, &b),
    );
    let length = cx.terms.choose(test, m, n);
    let merged = items::tabulate(cx, Term::ZERO, length, |cx, at| {
        let (x, y) = (
            positions::element(cx.terms, &a, at),
            positions::element(cx.terms, &b, at),
        );
        merge::merge(cx, test, &x, &y, tokens)
    });
    merged.map(Items::symbol)
}
