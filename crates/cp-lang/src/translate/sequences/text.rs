//! Makes strings, and reads their cells, characters and parts.

use std::rc::Rc;

use cp_ir::term::{Sequence, Term, Terms, Variable};

use super::{items, slices};
use crate::error::{Error, Result};
use crate::translate::context::Context;
use crate::translate::symbol::{Items, Maybe, Symbol, Text, Tokens};
use crate::translate::typing;

pub(super) fn here(terms: &mut Terms) -> Term {
    let place = terms.place();
    terms.variable(place)
}

fn text_of_cells(terms: &mut Terms, sequence: Term, end: Term, literal: Option<Rc<str>>) -> Symbol {
    let here = self::here(terms);
    let text = Text {
        start: Term::ZERO,
        end,
        cell: terms.cell(sequence, here),
        part: terms.part(sequence, here),
        literal,
    };
    text.symbol()
}

pub(in crate::translate) fn symbol_of_text(
    terms: &mut Terms,
    length: Variable,
    cells: Variable,
) -> Symbol {
    let (sequence, end) = (terms.unknown_sequence(cells), terms.variable(length));
    text_of_cells(terms, sequence, end, None)
}

/// The string that starts at `start` in a pool.
pub(in crate::translate) fn symbol_in_pool(
    terms: &mut Terms,
    pool: Variable,
    start: Term,
    length: Term,
) -> Symbol {
    let (pool, here) = (terms.unknown_sequence(pool), self::here(terms));
    let place = terms.add(start, here);
    let text = Text {
        start: Term::ZERO,
        end: length,
        cell: terms.cell(pool, place),
        part: terms.part(pool, place),
        literal: None,
    };
    text.symbol()
}

pub(in crate::translate) fn text_literal(terms: &mut Terms, text: &str) -> Symbol {
    let (sequence, end) = (
        terms.literal_sequence(Sequence::of_text(text)),
        terms.constant(text.len()),
    );
    text_of_cells(terms, sequence, end, Some(text.into()))
}

pub(super) fn text(
    cx: &mut Context<'_>,
    (symbol, tokens): &(Symbol, Tokens<'_>),
) -> Result<Rc<Text>> {
    match symbol {
        Symbol::Text(text) => Ok(Rc::clone(text)),
        Symbol::Never => {
            let empty = text_literal(cx.terms, "");
            self::text(cx, &(empty, *tokens))
        }
        other => Err(typing::expected(cx, "a string", other, *tokens)),
    }
}

/// A term of a [`Text`], at `place`.
pub(super) fn read(terms: &mut Terms, term: Term, place: Term) -> Term {
    let here = terms.place();
    terms.at(term, here, place)
}

pub(super) fn length(terms: &mut Terms, text: &Text) -> Term {
    items::span(terms, text.start, text.end)
}

/// One item per byte: the character that it belongs to.
pub(super) fn cells(cx: &mut Context<'_>, text: &Text) -> Items {
    let cells = items::tabulate(cx, text.start, text.end, |cx, at| {
        Ok(Symbol::Char(read(cx.terms, text.cell, at)))
    });
    cells.expect("nothing here is refused")
}

pub(super) fn characters(cx: &mut Context<'_>, text: &Text) -> Items {
    let cells = self::cells(cx, text);
    let [c, part] = [text.cell, text.part].map(|term| read(cx.terms, term, cells.origin));
    Items {
        step: cx.terms.width(c),
        origin: items::minus(cx.terms, cells.origin, part),
        ..cells
    }
}

/// Whether a character starts at `place`, or the text ends there.
pub(super) fn is_boundary(terms: &mut Terms, text: &Text, place: Term) -> Term {
    let part = read(terms, text.part, place);
    let at_ends = [text.start, text.end].map(|end| terms.coincides(place, end));
    let starts_character = terms.is(part, 0);
    terms.any([at_ends[0], at_ends[1], starts_character])
}

/// The part from `start` to `end`, which means something only if `is_valid`.
pub(super) fn portion(
    terms: &mut Terms,
    text: &Text,
    is_valid: Term,
    start: Term,
    end: Term,
) -> Symbol {
    let start = terms.choose(is_valid, start, text.start);
    let end = terms.choose(is_valid, end, text.end);
    text.between(start, end).symbol()
}

pub(super) fn substring(
    cx: &mut Context<'_>,
    text: &Text,
    range: &(Symbol, Tokens<'_>),
) -> Result<Maybe> {
    let Symbol::Range(bounds) = &range.0 else {
        return Err(Error::new(
            range.1,
            "a string is indexed by a range of bytes",
            "write `s[a..b]`, `s.as_bytes()[i]` or `s.chars().nth(i)`",
        ));
    };
    let (fits, start, end) = slices::places(cx, text.start, text.end, bounds, range.1)?;
    let tests = [
        fits,
        is_boundary(cx.terms, text, start),
        is_boundary(cx.terms, text, end),
    ];
    let is_valid = cx.terms.all(tests);
    Ok(Maybe::new(
        is_valid,
        portion(cx.terms, text, is_valid, start, end),
    ))
}

pub(super) fn merge_texts(terms: &mut Terms, test: Term, a: &Text, b: &Text) -> Text {
    Text {
        start: terms.choose(test, a.start, b.start),
        end: terms.choose(test, a.end, b.end),
        cell: terms.choose(test, a.cell, b.cell),
        part: terms.choose(test, a.part, b.part),
        literal: a.literal.clone().filter(|_| a.literal == b.literal),
    }
}
