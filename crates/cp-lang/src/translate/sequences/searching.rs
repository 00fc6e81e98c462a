//! The methods of `str` that take a pattern.

use std::rc::Rc;

use cp_ir::term::Term;

use super::items::Test;
use super::{adaptors, comparing, items, positions, splitting, text};
use crate::error::Result;
use crate::translate::calls::Call;
use crate::translate::context::Context;
use crate::translate::symbol::{Items, Symbol, Text, Tokens};
use crate::translate::{compare, methods, typing};

pub(super) enum Pattern {
    /// Of the current one of the text's characters.
    Character(Test),
    Text(Rc<Text>),
}

/// A text, and a pattern to look for in it.
pub(super) struct Search<'a> {
    pub(super) text: &'a Text,
    pub(super) characters: Items,
    pub(super) pattern: Pattern,
    pub(super) tokens: Tokens<'a>,
}

/// Whether a match is there, and its start and end if so.
type Match = (Term, Term, Term);

impl Search<'_> {
    fn directed(&self, backwards: bool) -> Items {
        Items {
            is_reversed: backwards,
            ..self.characters.clone()
        }
    }

    /// Whether two matches can share a byte, as in "aaa" those of "aa" do.
    pub(super) fn can_overlap(&self) -> bool {
        let Pattern::Text(needle) = &self.pattern else {
            return false;
        };
        needle.literal.as_ref().is_none_or(|literal| {
            let mut starts = literal.char_indices().skip(1);
            literal.is_empty() || starts.any(|(at, _)| literal.starts_with(&literal[at..]))
        })
    }
}

pub(super) fn search_text(cx: &mut Context<'_>, text: &Text, call: &Call<'_>) -> Result<Symbol> {
    let name = call.name.as_str();
    let search = search_for(cx, text, call)?;
    let backwards = name.starts_with('r') || name == "ends_with" || name == "strip_suffix";
    Ok(match name {
        "contains" => Symbol::Bool(first_occurrence(cx, &search, false)?.0),
        "find" | "rfind" => {
            let (is_found, start, _) = first_occurrence(cx, &search, backwards)?;
            let offset = items::minus(cx.terms, start, text.start);
            Symbol::option(is_found, items::size(cx.terms, offset))
        }
        "split_once" | "rsplit_once" => {
            let (is_found, start, end) = first_occurrence(cx, &search, backwards)?;
            let sides = [(text.start, start), (end, text.end)];
            let sides =
                sides.map(|(start, end)| text::portion(cx.terms, text, is_found, start, end));
            Symbol::option(is_found, Symbol::tuple(sides.into()))
        }
        "starts_with" | "ends_with" => Symbol::Bool(affix(cx, &search, backwards)?.0),
        "strip_prefix" | "strip_suffix" => {
            let (is_there, start, end) = affix(cx, &search, backwards)?;
            Symbol::option(
                is_there,
                text::portion(cx.terms, text, is_there, start, end),
            )
        }
        "matches" => splitting::all_matches(cx, &search)?.symbol(),
        _ if name.starts_with("trim") => {
            let mut rest = text.clone();
            for (side, backwards) in [("_end", false), ("_start", true)] {
                if !name.contains(side) {
                    rest = trimmed(cx, &search, &rest, backwards)?;
                }
            }
            rest.symbol()
        }
        _ => splitting::split(cx, &search, name)?.symbol(),
    })
}

fn search_for<'a>(cx: &mut Context<'_>, text: &'a Text, call: &Call<'a>) -> Result<Search<'a>> {
    let characters = text::characters(cx, text);
    let (c, tokens) = (
        &characters.item,
        call.arguments.first().map_or(call.tokens, |first| first.1),
    );
    let is = |cx: &mut Context<'_>, wanted: char| {
        let wanted = Symbol::Char(cx.terms.constant(wanted));
        compare::equal(cx, c, &wanted, tokens).map(Test::safe)
    };
    let pattern = Pattern::Character(match call.arguments.first() {
        Some((Symbol::Text(needle), _)) => {
            match needle.literal.as_deref().map(str::parse::<char>) {
                Some(Ok(only)) => is(cx, only)?,
                _ => {
                    let pattern = Pattern::Text(Rc::clone(needle));
                    return Ok(Search {
                        text,
                        characters,
                        pattern,
                        tokens,
                    });
                }
            }
        }
        Some((wanted @ (Symbol::Char(_) | Symbol::Never), _)) => {
            Test::safe(compare::equal(cx, c, wanted, tokens)?)
        }
        Some(function @ (Symbol::Function(_), _)) => items::test_item(cx, &characters, function)?,
        Some((set @ (Symbol::Array(_) | Symbol::Items(_)), _)) => {
            let found = methods::method(
                cx,
                set,
                &Call::new("contains", tokens, vec![(c.clone(), tokens)]),
            )?;
            Test::safe(typing::truth(cx, &found, tokens)?)
        }
        Some((other, _)) => {
            return Err(typing::expected(
                cx,
                "a string, a `char` or a closure",
                other,
                tokens,
            ));
        }
        None if call.name == "lines" => is(cx, '\n')?,
        None => {
            let class = if call.name.contains("ascii") {
                "is_ascii_whitespace"
            } else {
                "is_whitespace"
            };
            let is_blank = methods::method(cx, c, &Call::new(class, tokens, Vec::new()))?;
            Test::safe(typing::truth(cx, &is_blank, tokens)?)
        }
    });
    Ok(Search {
        text,
        characters,
        pattern,
        tokens,
    })
}

/// Each place where `needle` has room, kept if it stands there, and its length.
pub(super) fn candidates(
    cx: &mut Context<'_>,
    search: &Search<'_>,
    needle: &Text,
) -> Result<(Items, Term)> {
    let (cells, wanted) = (text::cells(cx, search.text), text::cells(cx, needle));
    let length = text::length(cx.terms, needle);
    let last = items::minus(cx.terms, cells.end, length);
    let places = cells.between(cells.start, cx.terms.offset(last, 1));
    let all = items::renamed(cx.terms, &cells);
    let keep = comparing::stands_at(cx, &all, cells.origin, &wanted, search.tokens)?;
    Ok((Items { keep, ..places }, length))
}

fn first_occurrence(cx: &mut Context<'_>, search: &Search<'_>, backwards: bool) -> Result<Match> {
    match &search.pattern {
        Pattern::Character(test) => {
            let hits = items::filtered(cx.terms, &search.directed(backwards), *test);
            let (is_found, stop) = positions::advance(cx, &hits);
            let width = cx.terms.at(hits.step, hits.index, stop);
            if !backwards {
                return Ok((is_found, stop, items::plus(cx.terms, stop, width)));
            }
            let end = cx.terms.offset(stop, 1);
            Ok((is_found, items::minus(cx.terms, end, width), end))
        }
        Pattern::Text(needle) => {
            // Cells can also agree from inside a character, but never at the first or last place.
            let (mut places, length) = candidates(cx, search, needle)?;
            places.is_reversed = backwards;
            let (is_found, start) = positions::advance(cx, &places);
            Ok((is_found, start, items::plus(cx.terms, start, length)))
        }
    }
}

/// Whether the text starts or ends with a match, and the rest of it if so.
pub(super) fn affix(cx: &mut Context<'_>, search: &Search<'_>, at_end: bool) -> Result<Match> {
    let (text, characters) = (search.text, &search.characters);
    let (is_there, length) = match &search.pattern {
        Pattern::Character(test) => {
            let (has_one, place) = positions::advance(cx, &search.directed(at_end));
            let [passes, defined, width] = [test.value, test.defined, characters.step]
                .map(|term| cx.terms.at(term, characters.index, place));
            let is_safe = cx.terms.implies(has_one, defined);
            cx.require(is_safe);
            (cx.terms.and(has_one, passes), width)
        }
        Pattern::Text(affix) => {
            let (cells, wanted) = (text::cells(cx, text), text::cells(cx, affix));
            (
                comparing::has_affix(cx, &cells, &wanted, at_end, search.tokens)?,
                text::length(cx.terms, affix),
            )
        }
    };
    Ok(match at_end {
        true => (
            is_there,
            text.start,
            items::minus(cx.terms, text.end, length),
        ),
        false => (
            is_there,
            items::plus(cx.terms, text.start, length),
            text.end,
        ),
    })
}

/// `text`, which is part of the one searched, without the matches on one side.
fn trimmed(cx: &mut Context<'_>, search: &Search<'_>, text: &Text, at_end: bool) -> Result<Text> {
    let characters = search.directed(at_end).between(text.start, text.end);
    let needle = match &search.pattern {
        Pattern::Character(test) => {
            let (_, rest) = adaptors::cut_while(cx, &characters, *test);
            return Ok(text.between(rest.start, rest.end));
        }
        Pattern::Text(needle) => needle,
    };
    // The text repeats the needle up to some place, and only whole repeats are taken off.
    let length = text::length(cx.terms, needle);
    let (period, index) = (
        cx.terms.max(length, Term::ONE),
        cx.terms.variable(characters.index),
    );
    let offset = items::minus(cx.terms, index, if at_end { text.end } else { text.start });
    let phase = cx.terms.remainder(offset, period);
    let place = items::plus(cx.terms, needle.start, phase);
    let (expected, found) = (
        text::read(cx.terms, needle.cell, place),
        text::read(cx.terms, text.cell, index),
    );
    let tests = [
        cx.terms.equal(expected, found),
        cx.terms.less(Term::ZERO, length),
    ];
    let repeats = Test::safe(cx.terms.all(tests));
    let (run, _) = adaptors::cut_while(cx, &characters, repeats);
    let size = items::span(cx.terms, run.start, run.end);
    let spare = cx.terms.remainder(size, period);
    let whole = items::minus(cx.terms, size, spare);
    Ok(match at_end {
        true => text.between(text.start, items::minus(cx.terms, text.end, whole)),
        false => text.between(items::plus(cx.terms, text.start, whole), text.end),
    })
}
