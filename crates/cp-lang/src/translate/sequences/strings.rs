//! The methods of `str` and `String`.

use cp_ir::term::Terms;
use cp_ir::value::IntType;

use super::{building, items, parsing, recoding, searching, slices, text};
use crate::error::Result;
use crate::translate::calls::{Call, Methods};
use crate::translate::context::Context;
use crate::translate::symbol::{Items, Symbol, Text};
use crate::translate::{calls, chars, compare};

const METHODS: Methods = &[
    (
        0,
        "len is_empty is_ascii chars char_indices bytes as_bytes into_bytes as_str to_string into \
        to_ascii_lowercase to_ascii_uppercase parse trim trim_start trim_end trim_ascii \
        trim_ascii_start trim_ascii_end split_whitespace split_ascii_whitespace lines",
    ),
    (
        1,
        "contains starts_with ends_with find rfind matches strip_prefix strip_suffix trim_matches \
        trim_start_matches trim_end_matches split rsplit split_terminator split_once rsplit_once \
        eq_ignore_ascii_case get is_char_boundary split_at repeat",
    ),
];

pub(in crate::translate) fn text_method(
    cx: &mut Context<'_>,
    text: &Text,
    call: &Call<'_>,
) -> Result<Symbol> {
    let (receiver, argument) = (text.clone().symbol(), || &call.arguments[0]);
    // The models have these for any other string.
    match (call.name.as_str(), &call.arguments[..], &text.literal) {
        ("to_lowercase", [], Some(literal)) => {
            return Ok(text::text_literal(cx.terms, &literal.to_lowercase()));
        }
        ("to_uppercase", [], Some(literal)) => {
            return Ok(text::text_literal(cx.terms, &literal.to_uppercase()));
        }
        ("replace", [(from, _), (to, _)], _) => {
            if let Some(swapped) = recoding::swapped(cx.terms, text, from, to) {
                return Ok(swapped);
            }
        }
        _ => {}
    }
    calls::check_method(cx, &receiver, call, METHODS)?;
    let length = text::length(cx.terms, text);
    Ok(match call.name.as_str() {
        "as_str" | "to_string" | "into" => receiver,
        "len" => items::size(cx.terms, length),
        "is_empty" => Symbol::Bool(cx.terms.is(length, 0)),
        "is_ascii" => {
            let cells = text::cells(cx, text);
            let c = text::read(cx.terms, text.cell, cells.origin);
            Symbol::Bool(slices::is_ascii(cx.terms, &cells, c))
        }
        "chars" => text::characters(cx, text).symbol(),
        "char_indices" => {
            let characters = text::characters(cx, text);
            let offset = items::minus(cx.terms, characters.origin, text.start);
            let pair = vec![items::size(cx.terms, offset), characters.item.clone()];
            characters.with_item(Symbol::tuple(pair)).symbol()
        }
        "bytes" | "as_bytes" | "into_bytes" => bytes(cx, text).symbol(),
        "to_ascii_lowercase" => with_case(cx.terms, text, false),
        "to_ascii_uppercase" => with_case(cx.terms, text, true),
        "eq_ignore_ascii_case" => {
            let other = text::text(cx, argument())?;
            let (a, b) = (
                with_case(cx.terms, text, false),
                with_case(cx.terms, &other, false),
            );
            Symbol::Bool(compare::equal(cx, &a, &b, argument().1)?)
        }
        "parse" => parsing::parse(cx, text, call)?,
        "get" => text::substring(cx, text, argument())?.into_option(),
        "is_char_boundary" | "split_at" => {
            let offset = items::usize_argument(cx, argument())?;
            let place = items::plus(cx.terms, text.start, offset);
            let tests = [
                cx.terms.at_most(offset, length),
                text::is_boundary(cx.terms, text, place),
            ];
            let is_valid = cx.terms.all(tests);
            if call.name == "is_char_boundary" {
                return Ok(Symbol::Bool(is_valid));
            }
            cx.require(is_valid);
            let place = cx.terms.min(place, text.end);
            let halves = [(text.start, place), (place, text.end)];
            Symbol::tuple(
                halves
                    .map(|(start, end)| text::portion(cx.terms, text, is_valid, start, end))
                    .into(),
            )
        }
        "repeat" => building::repeated(cx, text, argument())?,
        _ => searching::search_text(cx, text, call)?,
    })
}

fn bytes(cx: &mut Context<'_>, text: &Text) -> Items {
    let cells = text::cells(cx, text);
    let [c, part] = [text.cell, text.part].map(|term| text::read(cx.terms, term, cells.origin));
    cells.with_item(Symbol::int(cx.terms.byte(c, part), IntType::U8))
}

fn with_case(terms: &mut Terms, text: &Text, upper: bool) -> Symbol {
    match &text.literal {
        Some(literal) if upper => text::text_literal(terms, &literal.to_ascii_uppercase()),
        Some(literal) => text::text_literal(terms, &literal.to_ascii_lowercase()),
        None => {
            let cell = chars::ascii_case(terms, text.cell, upper);
            Text {
                cell,
                ..text.clone()
            }
            .symbol()
        }
    }
}
