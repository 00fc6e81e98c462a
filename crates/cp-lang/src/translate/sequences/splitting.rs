//! The methods of `str` that find every match: `split` and its kin, `lines` and `matches`.

use cp_ir::term::{Fold, Loop, Term, Terms};

use super::searching::{Pattern, Search};
use super::{items, positions, searching, text};
use crate::error::{Error, Result};
use crate::translate::context::Context;
use crate::translate::symbol::Items;

/// The matches that do not overlap, from the left, one index each, and the length of each.
fn separators(cx: &mut Context<'_>, search: &Search<'_>) -> Result<(Items, Term)> {
    let text = search.text;
    let (mut places, length, total) = match &search.pattern {
        Pattern::Character(test) => {
            let hits = items::filtered(cx.terms, &search.characters, *test);
            let mut hits = items::exhausted(cx, &hits);
            let (total, index) = (
                positions::count(cx.terms, &hits),
                cx.terms.variable(hits.index),
            );
            let starts_here = cx.terms.coincides(hits.origin, index);
            let length = std::mem::replace(&mut hits.step, Term::ONE);
            (hits.keep, hits.origin) = (cx.terms.and(hits.keep, starts_here), index);
            (hits, length, total)
        }
        Pattern::Text(needle) => {
            let (mut places, length) = searching::candidates(cx, search, needle)?;
            let total = match search.can_overlap() {
                true => drop_overlaps(cx.terms, search, &mut places, length),
                false => positions::count(cx.terms, &places),
            };
            (places, length, total)
        }
    };
    let has_room = cx.terms.is_between(places.start, places.origin, places.end);
    places.keep = cx.terms.and(places.keep, has_room);
    (places.end, places.total) = (cx.terms.offset(text.end, 1), Some(total));
    Ok((places, length))
}

/// Keeps the places that a search from the left takes, and returns how many they are.
fn drop_overlaps(terms: &mut Terms, search: &Search<'_>, places: &mut Items, length: Term) -> Term {
    let (once, advance) = (terms.indicator(places.keep), terms.max(length, Term::ONE));
    let scan = Loop {
        step: terms.choose(places.keep, advance, Term::ONE),
        ..places.looped(Fold::Matches, once)
    };
    let next = terms.offset(places.origin, 1);
    let [total, before, through] =
        [places.end, places.origin, next].map(|end| terms.fold(Loop { end, ..scan }));
    // An empty pattern matches between any two characters.
    let (is_empty, is_taken) = (terms.is(length, 0), terms.less(before, through));
    let is_boundary = text::is_boundary(terms, search.text, places.origin);
    places.keep = terms.choose(is_empty, is_boundary, is_taken);
    let characters = positions::count(terms, &search.characters);
    let boundaries = terms.offset(characters, 1);
    terms.choose(is_empty, boundaries, total)
}

pub(super) fn all_matches(cx: &mut Context<'_>, search: &Search<'_>) -> Result<Items> {
    let (places, length) = separators(cx, search)?;
    let end = items::plus(cx.terms, places.origin, length);
    Ok(places.with_item(text::portion(
        cx.terms,
        search.text,
        places.keep,
        places.origin,
        end,
    )))
}

/// Each piece is the item at the index of the separator that ends it. The last piece has none, and
/// stands one past the end: "a,bc" has "a" at index 1 and "bc" at index 5.
pub(super) fn split(cx: &mut Context<'_>, search: &Search<'_>, method: &str) -> Result<Items> {
    if method == "rsplit" && search.can_overlap() {
        return Err(Error::new(
            search.tokens,
            "conditions support `rsplit` only where matches cannot overlap",
            "use a `char` as the pattern, or `rsplit_once`",
        ));
    }
    let text = search.text;
    let (separators, length) = self::separators(cx, search)?;
    let index = separators.origin;
    let previous = cx.terms.fold(
        separators
            .between(text.start, index)
            .looped(Fold::Last, separators.keep),
    );
    let (is_first, skipped) = (
        cx.terms.precedes(previous, text.start),
        cx.terms.at(length, separators.index, previous),
    );
    let after_previous = items::plus(cx.terms, previous, skipped);
    let start = cx.terms.choose(is_first, text.start, after_previous);
    let (is_last, mut end) = (
        cx.terms.coincides(index, separators.end),
        cx.terms.min(index, text.end),
    );
    let mut pieces = separators.between(text.start, cx.terms.offset(text.end, 2));
    pieces.keep = cx.terms.or(separators.keep, is_last);
    pieces.is_reversed = method == "rsplit";
    let (count, is_valid) = (positions::count(cx.terms, &separators), pieces.keep);
    pieces.total = Some(cx.terms.offset(count, 1));
    let has_content = cx.terms.precedes(start, end);
    if method.ends_with("whitespace") {
        pieces.keep = cx.terms.and(pieces.keep, has_content);
        pieces.total = count_words(cx.terms, search);
    } else if let "lines" | "split_terminator" = method {
        let is_open = cx.terms.and(is_last, has_content);
        pieces.keep = cx.terms.or(separators.keep, is_open);
        pieces.total = count_terminated(cx, search, count)?;
    }
    if method == "lines" {
        let before = cx.terms.offset(end, -1);
        let last = text::read(cx.terms, text.cell, before);
        let tests = [separators.keep, has_content, cx.terms.is(last, '\r')];
        let ends_in_return = cx.terms.all(tests);
        end = cx.terms.choose(ends_in_return, before, end);
    }
    Ok(pieces.with_item(text::portion(cx.terms, text, is_valid, start, end)))
}

fn count_words(terms: &mut Terms, search: &Search<'_>) -> Option<Term> {
    let (Pattern::Character(blank), characters) = (&search.pattern, &search.characters) else {
        return None;
    };
    let index = terms.variable(characters.index);
    let before = terms.offset(index, -1);
    let openings = [
        terms.coincides(index, characters.start),
        terms.at(blank.value, characters.index, before),
    ];
    let (is_opening, is_filled) = (terms.any(openings), terms.not(blank.value));
    let starts = Items {
        keep: terms.and(is_opening, is_filled),
        step: Term::ONE,
        ..characters.clone()
    };
    Some(positions::count(terms, &starts))
}

fn count_terminated(
    cx: &mut Context<'_>,
    search: &Search<'_>,
    separators: Term,
) -> Result<Option<Term>> {
    if search.can_overlap() {
        return Ok(None);
    }
    let (is_closed, ..) = searching::affix(cx, search, true)?;
    let has_text = cx.terms.precedes(search.text.start, search.text.end);
    let is_open = cx.terms.choose(is_closed, Term::FALSE, has_text);
    let last = cx.terms.indicator(is_open);
    Ok(Some(cx.terms.add(separators, last)))
}
