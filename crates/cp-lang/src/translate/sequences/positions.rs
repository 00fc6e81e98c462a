//! Finds and counts items by their position.

use cp_ir::term::{Fold, Loop, Number, Range, Term, Terms};

use super::items;
use crate::error::Result;
use crate::translate::context::Context;
use crate::translate::symbol::{Items, Maybe, Symbol, Tokens};

/// Up to this many characters are stepped over one by one, which proofs find easier than a search.
const FEW_STEPS: i32 = 4;

/// The first index met at which `body` holds. Going backwards, that is an item's last.
fn nearest(terms: &mut Terms, items: &Items, body: Term) -> Term {
    match (items.is_reversed, body) {
        (false, Term::TRUE) => items.start,
        (true, Term::TRUE) => terms.offset(items.end, -1),
        (false, _) => terms.fold(items.looped(Fold::First, body)),
        (true, _) => terms.fold(items.looped(Fold::Last, body)),
    }
}

/// Runs up to the first item. Returns whether there is one, and the index where it stops.
pub(super) fn advance(cx: &mut Context<'_>, items: &Items) -> (Term, Term) {
    if items.defined != Term::TRUE {
        let fails = cx.terms.not(items.defined);
        let (stops, can_panic) = (
            cx.terms.or(items.keep, fails),
            items::exists(cx.terms, items, fails),
        );
        let stop = nearest(cx.terms, items, stops);
        let stops_safely = cx.terms.at(items.defined, items.index, stop);
        let is_safe = cx.terms.implies(can_panic, stops_safely);
        cx.require_unless_left(is_safe);
    }
    (
        items::exists(cx.terms, items, items.keep),
        nearest(cx.terms, items, items.keep),
    )
}

pub(super) fn first_item(cx: &mut Context<'_>, items: &Items) -> Symbol {
    let (is_found, place) = advance(cx, items);
    Symbol::option(is_found, items::item_at(cx.terms, items, place))
}

pub(super) fn count(terms: &mut Terms, items: &Items) -> Term {
    if let Some(total) = items.total {
        return total;
    } else if items.is_dense() {
        return items::span(terms, items.start, items.end);
    }
    let once = terms.indicator(items.keep);
    terms.fold(items.looped(Fold::Sum, once))
}

/// The items met before the cut at `place`, and those after it.
pub(super) fn cut_at(items: &Items, place: Term) -> (Items, Items) {
    let (front, back) = (
        items.between(items.start, place),
        items.between(place, items.end),
    );
    if items.is_reversed {
        (back, front)
    } else {
        (front, back)
    }
}

/// Cuts just before the item at which [`advance`] has stopped.
pub(super) fn cut_before(terms: &mut Terms, items: &Items, stop: Term) -> (Items, Items) {
    let place = terms.offset(stop, items.is_reversed.into());
    cut_at(items, place)
}

/// The index after the item that starts at `place`, or `end` if there is none.
fn after(terms: &mut Terms, items: &Items, place: Term) -> Term {
    let step = terms.at(items.step, items.index, place);
    let next = items::plus(terms, place, step);
    terms.min(next, items.end)
}

/// Where the item starts that has `n` before it, or else `end`, whatever the direction.
fn seek(terms: &mut Terms, items: &Items, n: Term) -> Term {
    if items.is_dense() {
        let place = items::plus(terms, items.start, n);
        return terms.min(place, items.end);
    }
    match terms.as_constant(n) {
        Some(n) if items.keep == Term::TRUE && Range::new(0, FEW_STEPS).contains(n) => {
            (0..n.bits()).fold(items.start, |place, _| after(terms, items, place))
        }
        Some(Number::ZERO) => terms.fold(items.looped(Fold::First, items.keep)),
        _ => terms.fold(Loop {
            extra: n,
            ..items.looped(Fold::Seek, items.keep)
        }),
    }
}

/// The first `n` items, and the rest.
pub(super) fn cut_after(terms: &mut Terms, items: &Items, n: Term) -> (Items, Items) {
    let place = if items.is_reversed {
        let total = count(terms, items);
        let (left, are_too_few) = (terms.distance(n, total), terms.less(total, n));
        let place = seek(terms, items, left);
        terms.choose(are_too_few, items.start, place)
    } else if items.keep == Term::TRUE || items.defined == Term::TRUE {
        seek(terms, items, n)
    } else {
        // The filter never sees what follows the last item taken.
        let (takes_none, earlier) = (terms.is(n, 0), terms.offset(n, -1));
        let last = seek(terms, items, earlier);
        let after = self::after(terms, items, last);
        terms.choose(takes_none, items.start, after)
    };
    cut_at(items, place)
}

pub(super) fn nth(cx: &mut Context<'_>, items: &Items, n: Term) -> Maybe {
    if items.defined != Term::TRUE {
        let through = cx.terms.offset(n, 1);
        let (visited, _) = cut_after(cx.terms, items, through);
        items::exhausted(cx, &visited);
    }
    let total = count(cx.terms, items);
    let rank = match items.is_reversed {
        true => {
            let last = cx.terms.offset(total, -1);
            items::minus(cx.terms, last, n)
        }
        false => n,
    };
    let place = match items.is_dense() {
        true => items::plus(cx.terms, items.start, rank),
        false => seek(cx.terms, items, rank),
    };
    let is_present = match items.is_dense() || items.is_reversed || items.total.is_some() {
        true => cx.terms.less(n, total),
        false => cx.terms.precedes(place, items.end),
    };
    Maybe::new(is_present, items::item_at(cx.terms, items, place))
}

/// How many items are met before the current one.
pub(super) fn rank(terms: &mut Terms, items: &Items) -> Term {
    let place = match items.is_reversed {
        true => items::plus(terms, items.origin, items.step),
        false => items.origin,
    };
    let all = items::renamed(terms, items);
    count(terms, &cut_at(&all, place).0)
}

/// The same items as a dense sequence that goes forwards.
pub(super) fn collected(cx: &mut Context<'_>, items: &Items) -> Result<Items> {
    let items = items::exhausted(cx, items);
    if items.is_dense() && !items.is_reversed {
        return Ok(items);
    }
    let total = count(cx.terms, &items);
    items::tabulate(cx, Term::ZERO, total, |cx, at| {
        Ok((*nth(cx, &items, at).value).clone())
    })
}

/// [`collected`] of any symbol that has items.
pub(super) fn sequence(cx: &mut Context<'_>, symbol: &Symbol, tokens: Tokens<'_>) -> Result<Items> {
    let items = items::items(cx, symbol, tokens)?;
    collected(cx, &items)
}

/// The item of a sequence that has `offset` before it.
pub(super) fn element(terms: &mut Terms, sequence: &Items, offset: Term) -> Symbol {
    let place = items::plus(terms, sequence.start, offset);
    items::item_at(terms, sequence, place)
}
