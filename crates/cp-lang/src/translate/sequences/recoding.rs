//! Strings that are made cell by cell: with each character replaced, or from bytes.

use cp_ir::term::{Domain, Range, Term, Terms};
use cp_ir::value::IntType;

use super::{items, positions, slices, text};
use crate::error::Result;
use crate::translate::context::Context;
use crate::translate::inference::Inferred;
use crate::translate::symbol::{Symbol, Text, Tokens};
use crate::translate::{functions, typing};

/// `text` with `change` applied to each character. That must keep its width, and not panic.
pub(in crate::translate) fn mapped(
    cx: &mut Context<'_>,
    text: &(Symbol, Tokens<'_>),
    (change, tokens): &(Symbol, Tokens<'_>),
) -> Result<Symbol> {
    let text = text::text(cx, text)?;
    let argument = vec![Symbol::Char(text.cell)];
    match cx
        .isolated(|cx| functions::apply(cx, change, argument, *tokens))?
        .0
    {
        Symbol::Char(cell) => Ok(Text {
            cell,
            ..text.between(text.start, text.end)
        }
        .symbol()),
        other => Err(typing::expected(cx, "`char`", &other, *tokens)),
    }
}

/// `replace` of one character by another of its width, which needs no bound on the matches.
pub(super) fn swapped(
    terms: &mut Terms,
    text: &Text,
    from: &Symbol,
    to: &Symbol,
) -> Option<Symbol> {
    let only = |symbol: &Symbol| match symbol {
        Symbol::Char(code) => char::from_u32(terms.as_constant(*code)?.bits() as u32),
        Symbol::Text(text) => text.literal.as_ref()?.parse::<char>().ok(),
        _ => None,
    };
    let (from, to) = only(from)
        .zip(only(to))
        .filter(|(a, b)| a.len_utf8() == b.len_utf8())?;
    let (is_replaced, to) = (terms.is(text.cell, from), terms.constant(to));
    let cell = terms.choose(is_replaced, to, text.cell);
    Some(
        Text {
            cell,
            ..text.between(text.start, text.end)
        }
        .symbol(),
    )
}

/// For each width from two on: its first bytes, and the code points that it may stand for.
const WIDE: [([u32; 2], [u32; 2]); 3] = [
    ([0xc0, 0xdf], [0x80, 0x7ff]),
    ([0xe0, 0xef], [0x800, 0xffff]),
    ([0xf0, 0xf7], [0x1_0000, 0x10_ffff]),
];

/// `str::from_utf8`. Bytes are valid if each is ASCII, or lies in a well-formed wide character.
pub(in crate::translate) fn from_utf8(
    cx: &mut Context<'_>,
    (bytes, tokens): &(Symbol, Tokens<'_>),
) -> Result<Symbol> {
    let bytes = positions::sequence(cx, bytes, *tokens)?;
    let (length, here) = (positions::count(cx.terms, &bytes), text::here(cx.terms));
    let mut near = Vec::new();
    for offset in -3..=3 {
        let place = cx.terms.offset(here, offset);
        let byte = positions::element(cx.terms, &bytes, place);
        let byte = typing::integer(cx, &byte, Inferred::Known(IntType::U8), *tokens)?;
        near.push((byte, cx.terms.is_between(Term::ZERO, place, length)));
    }
    let terms = &mut *cx.terms;
    let (own, mut part) = (near[3].0, Term::ZERO);
    let is_ascii = terms.within(own, Domain::ASCII.range());
    let (mut cell, mut ways) = (terms.narrow(own, Domain::ASCII.range()), vec![is_ascii]);
    for (width, form) in (2..).zip(WIDE) {
        for before in 0..width {
            let (fits, code) = decoded(terms, &near[3 - before..][..width], form);
            let before = terms.constant(before);
            (cell, part) = (
                terms.choose(fits, code, cell),
                terms.choose(fits, before, part),
            );
            ways.push(fits);
        }
    }
    let is_in_character = terms.any(ways);
    let places = items::tabulate(cx, Term::ZERO, length, |_, _| Ok(Symbol::Never))?;
    let is_in_character = text::read(cx.terms, is_in_character, places.origin);
    let is_valid = slices::holds_for_all(cx.terms, &places, is_in_character);
    let (start, end) = (Term::ZERO, cx.terms.choose(is_valid, length, Term::ZERO));
    let text = Text {
        start,
        end,
        cell,
        part,
        literal: None,
    };
    Ok(Symbol::either(is_valid, text.symbol(), Symbol::Opaque))
}

/// Whether some bytes, each with whether it exists, are one character of this form, and which.
fn decoded(
    terms: &mut Terms,
    bytes: &[(Term, Term)],
    (first, codes): ([u32; 2], [u32; 2]),
) -> (Term, Term) {
    let (mut code, mut tests, base) = (Term::ZERO, Vec::new(), terms.constant(64));
    for (position, &(byte, exists)) in bytes.iter().enumerate() {
        let [low, high] = if position == 0 { first } else { [0x80, 0xbf] };
        tests.extend([exists, terms.within(byte, Range::new(low, high))]);
        let (shifted, bits) = (
            terms.multiply(code, base),
            terms.offset(byte, -i128::from(low)),
        );
        code = terms.add(shifted, bits);
    }
    let codes = Range::new(codes[0], codes[1]);
    tests.extend([terms.within(code, codes), terms.admits(Domain::Char, code)]);
    (terms.all(tests), terms.narrow(code, codes))
}
