//! The methods of `str` that take a pattern.

use crate::error::{Error, Result};
use std::rc::Rc;

use super::items::{Items, Test};
use super::text::Text;
use crate::translate::Translator;
use crate::translate::calls::Call;
use crate::translate::symbol::{Site, Symbol};
use cp_ir::term::{Fold, Loop, Term};

enum Pattern {
    /// Of the current one of the text's characters.
    Character(Test),
    Text(Rc<Text>),
}

/// A text, and a pattern to look for in it.
struct Search<'a> {
    text: &'a Text,
    characters: Items,
    pattern: Pattern,
    site: Site<'a>,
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
    fn can_overlap(&self) -> bool {
        let Pattern::Text(needle) = &self.pattern else {
            return false;
        };
        needle.literal.as_ref().is_none_or(|literal| {
            let mut starts = literal.char_indices().skip(1);
            literal.is_empty() || starts.any(|(at, _)| literal.starts_with(&literal[at..]))
        })
    }
}

impl Translator<'_> {
    pub(super) fn search_text(&mut self, text: &Text, call: &Call<'_>) -> Result<Symbol> {
        let name = call.name.as_str();
        let search = self.search_for(text, call)?;
        let backwards = name.starts_with('r') || name == "ends_with" || name == "strip_suffix";
        Ok(match name {
            "contains" => Symbol::Bool(self.first_occurrence(&search, false)?.0),
            "find" | "rfind" => {
                let (is_found, start, _) = self.first_occurrence(&search, backwards)?;
                let offset = self.minus(start, text.start);
                Symbol::option(is_found, self.size(offset))
            }
            "split_once" | "rsplit_once" => {
                let (is_found, start, end) = self.first_occurrence(&search, backwards)?;
                let sides = [(text.start, start), (end, text.end)];
                let sides = sides.map(|(start, end)| self.portion(text, is_found, start, end));
                Symbol::option(is_found, Symbol::Tuple(sides.into()))
            }
            "starts_with" | "ends_with" => Symbol::Bool(self.affix(&search, backwards)?.0),
            "strip_prefix" | "strip_suffix" => {
                let (is_there, start, end) = self.affix(&search, backwards)?;
                Symbol::option(is_there, self.portion(text, is_there, start, end))
            }
            "matches" => self.all_matches(&search)?.symbol(),
            _ if name.starts_with("trim") => {
                let mut rest = text.clone();
                for (side, backwards) in [("_end", false), ("_start", true)] {
                    if !name.contains(side) {
                        rest = self.trimmed(&search, &rest, backwards)?;
                    }
                }
                rest.symbol()
            }
            _ => self.split(&search, name)?.symbol(),
        })
    }

    fn search_for<'a>(&mut self, text: &'a Text, call: &Call<'a>) -> Result<Search<'a>> {
        let characters = self.characters(text);
        let (c, site) = (
            &characters.item,
            call.arguments.first().map_or(call.site, |first| first.1),
        );
        let is = |this: &mut Self, wanted: char| {
            let wanted = Symbol::Char(this.terms.constant(wanted));
            this.equal(c, &wanted, site).map(Test::safe)
        };
        let pattern = Pattern::Character(match call.arguments.first() {
            Some((Symbol::Text(needle), _)) => {
                match needle.literal.as_deref().map(str::parse::<char>) {
                    Some(Ok(only)) => is(self, only)?,
                    _ => {
                        let pattern = Pattern::Text(Rc::clone(needle));
                        return Ok(Search {
                            text,
                            characters,
                            pattern,
                            site,
                        });
                    }
                }
            }
            Some((wanted @ (Symbol::Char(_) | Symbol::Never), _)) => {
                Test::safe(self.equal(c, wanted, site)?)
            }
            Some(function @ (Symbol::Function(_), _)) => self.test_item(&characters, function)?,
            Some((set @ (Symbol::Array(_) | Symbol::Items(_)), _)) => {
                let found =
                    self.method(set, &Call::new("contains", site, vec![(c.clone(), site)]))?;
                Test::safe(self.truth(&found, site)?)
            }
            Some((other, _)) => {
                return Err(self.expected("a string, a `char` or a closure", other, site));
            }
            None if call.name == "lines" => is(self, '\n')?,
            None => {
                let class = if call.name.contains("ascii") {
                    "is_ascii_whitespace"
                } else {
                    "is_whitespace"
                };
                let is_blank = self.method(c, &Call::new(class, site, Vec::new()))?;
                Test::safe(self.truth(&is_blank, site)?)
            }
        });
        Ok(Search {
            text,
            characters,
            pattern,
            site,
        })
    }

    /// Each place where `needle` has room, kept if it stands there, and its length.
    fn candidates(&mut self, search: &Search<'_>, needle: &Text) -> Result<(Items, Term)> {
        let (cells, wanted) = (self.cells(search.text), self.cells(needle));
        let length = self.length(needle);
        let last = self.minus(cells.end, length);
        let places = cells.between(cells.start, self.terms.offset(last, 1));
        let all = self.renamed(&cells);
        let keep = self.stands_at(&all, cells.origin, &wanted, search.site)?;
        Ok((Items { keep, ..places }, length))
    }

    fn first_occurrence(&mut self, search: &Search<'_>, backwards: bool) -> Result<Match> {
        match &search.pattern {
            Pattern::Character(test) => {
                let hits = self.filtered(&search.directed(backwards), *test);
                let (is_found, stop) = self.advance(&hits);
                let width = self.terms.at(hits.step, hits.index, stop);
                if !backwards {
                    return Ok((is_found, stop, self.plus(stop, width)));
                }
                let end = self.terms.offset(stop, 1);
                Ok((is_found, self.minus(end, width), end))
            }
            Pattern::Text(needle) => {
                // Cells can also agree from inside a character, but never at the first or last place.
                let (mut places, length) = self.candidates(search, needle)?;
                places.is_reversed = backwards;
                let (is_found, start) = self.advance(&places);
                Ok((is_found, start, self.plus(start, length)))
            }
        }
    }

    /// Whether the text starts or ends with a match, and the rest of it if so.
    fn affix(&mut self, search: &Search<'_>, at_end: bool) -> Result<Match> {
        let (text, characters) = (search.text, &search.characters);
        let (is_there, length) = match &search.pattern {
            Pattern::Character(test) => {
                let (has_one, place) = self.advance(&search.directed(at_end));
                let [passes, defined, width] = [test.value, test.defined, characters.step]
                    .map(|term| self.terms.at(term, characters.index, place));
                let is_safe = self.terms.implies(has_one, defined);
                self.require(is_safe);
                (self.terms.and(has_one, passes), width)
            }
            Pattern::Text(affix) => {
                let (cells, wanted) = (self.cells(text), self.cells(affix));
                (
                    self.has_affix(&cells, &wanted, at_end, search.site)?,
                    self.length(affix),
                )
            }
        };
        Ok(match at_end {
            true => (is_there, text.start, self.minus(text.end, length)),
            false => (is_there, self.plus(text.start, length), text.end),
        })
    }

    /// `text`, which is part of the one searched, without the matches on one side.
    fn trimmed(&mut self, search: &Search<'_>, text: &Text, at_end: bool) -> Result<Text> {
        let characters = search.directed(at_end).between(text.start, text.end);
        let needle = match &search.pattern {
            Pattern::Character(test) => {
                let (_, rest) = self.cut_while(&characters, *test);
                return Ok(text.between(rest.start, rest.end));
            }
            Pattern::Text(needle) => needle,
        };
        // The text repeats the needle up to some place, and only whole repeats are taken off.
        let length = self.length(needle);
        let (period, index) = (
            self.terms.max(length, Term::ONE),
            self.terms.variable(characters.index),
        );
        let offset = self.minus(index, if at_end { text.end } else { text.start });
        let phase = self.terms.remainder(offset, period);
        let place = self.plus(needle.start, phase);
        let (expected, found) = (self.read(needle.cell, place), self.read(text.cell, index));
        let tests = [
            self.terms.equal(expected, found),
            self.terms.less(Term::ZERO, length),
        ];
        let repeats = Test::safe(self.terms.all(tests));
        let (run, _) = self.cut_while(&characters, repeats);
        let size = self.span(run.start, run.end);
        let spare = self.terms.remainder(size, period);
        let whole = self.minus(size, spare);
        Ok(match at_end {
            true => text.between(text.start, self.minus(text.end, whole)),
            false => text.between(self.plus(text.start, whole), text.end),
        })
    }

    /// The matches that do not overlap, from the left, as plain indices with their lengths as steps.
    fn separators(&mut self, search: &Search<'_>) -> Result<(Items, Term)> {
        let text = search.text;
        let (mut places, length, total) = match &search.pattern {
            Pattern::Character(test) => {
                let hits = self.filtered(&search.characters, *test);
                let mut hits = self.exhausted(&hits);
                let (total, index) = (self.count(&hits), self.terms.variable(hits.index));
                let starts_here = self.terms.coincides(hits.origin, index);
                let length = std::mem::replace(&mut hits.step, Term::ONE);
                (hits.keep, hits.origin) = (self.terms.and(hits.keep, starts_here), index);
                (hits, length, total)
            }
            Pattern::Text(needle) => {
                let (mut places, length) = self.candidates(search, needle)?;
                let total = match search.can_overlap() {
                    true => self.drop_overlaps(search, &mut places, length),
                    false => self.count(&places),
                };
                (places, length, total)
            }
        };
        let has_room = self
            .terms
            .is_between(places.start, places.origin, places.end);
        places.keep = self.terms.and(places.keep, has_room);
        (places.end, places.total) = (self.terms.offset(text.end, 1), Some(total));
        Ok((places, length))
    }

    /// Keeps the places that a search from the left takes, and returns how many they are.
    fn drop_overlaps(&mut self, search: &Search<'_>, places: &mut Items, length: Term) -> Term {
        let (once, advance) = (
            self.terms.indicator(places.keep),
            self.terms.max(length, Term::ONE),
        );
        let scan = Loop {
            step: self.terms.choose(places.keep, advance, Term::ONE),
            ..places.looped(Fold::Matches, once)
        };
        let next = self.terms.offset(places.origin, 1);
        let [total, before, through] =
            [places.end, places.origin, next].map(|end| self.terms.fold(Loop { end, ..scan }));
        // An empty pattern matches between any two characters.
        let (is_empty, is_taken) = (self.terms.is(length, 0), self.terms.less(before, through));
        let is_boundary = self.is_boundary(search.text, places.origin);
        places.keep = self.terms.choose(is_empty, is_boundary, is_taken);
        let characters = self.count(&search.characters);
        let boundaries = self.terms.offset(characters, 1);
        self.terms.choose(is_empty, boundaries, total)
    }

    fn all_matches(&mut self, search: &Search<'_>) -> Result<Items> {
        let (places, length) = self.separators(search)?;
        let end = self.plus(places.origin, length);
        Ok(places.with_item(self.portion(search.text, places.keep, places.origin, end)))
    }

    /// Each piece is found at the separator that ends it, and the last one past them all.
    fn split(&mut self, search: &Search<'_>, method: &str) -> Result<Items> {
        if method == "rsplit" && search.can_overlap() {
            return Err(Error::new(
                search.site,
                "conditions support `rsplit` only where matches cannot overlap",
                "use a `char` as the pattern, or `rsplit_once`",
            ));
        }
        let text = search.text;
        let (separators, length) = self.separators(search)?;
        let index = separators.origin;
        let previous = self.terms.fold(
            separators
                .between(text.start, index)
                .looped(Fold::Last, separators.keep),
        );
        let (is_first, skipped) = (
            self.terms.precedes(previous, text.start),
            self.terms.at(length, separators.index, previous),
        );
        let after_previous = self.plus(previous, skipped);
        let start = self.terms.choose(is_first, text.start, after_previous);
        let (is_last, mut end) = (
            self.terms.coincides(index, separators.end),
            self.terms.min(index, text.end),
        );
        let mut pieces = separators.between(text.start, self.terms.offset(text.end, 2));
        pieces.keep = self.terms.or(separators.keep, is_last);
        pieces.is_reversed = method == "rsplit";
        let (count, is_valid) = (self.count(&separators), pieces.keep);
        pieces.total = Some(self.terms.offset(count, 1));
        let has_content = self.terms.precedes(start, end);
        if method.ends_with("whitespace") {
            pieces.keep = self.terms.and(pieces.keep, has_content);
            pieces.total = self.count_words(search);
        } else if let "lines" | "split_terminator" = method {
            let is_open = self.terms.and(is_last, has_content);
            pieces.keep = self.terms.or(separators.keep, is_open);
            pieces.total = self.count_terminated(search, count)?;
        }
        if method == "lines" {
            let before = self.terms.offset(end, -1);
            let last = self.read(text.cell, before);
            let tests = [separators.keep, has_content, self.terms.is(last, '\r')];
            let ends_in_return = self.terms.all(tests);
            end = self.terms.choose(ends_in_return, before, end);
        }
        Ok(pieces.with_item(self.portion(text, is_valid, start, end)))
    }

    fn count_words(&mut self, search: &Search<'_>) -> Option<Term> {
        let (Pattern::Character(blank), characters) = (&search.pattern, &search.characters) else {
            return None;
        };
        let index = self.terms.variable(characters.index);
        let before = self.terms.offset(index, -1);
        let openings = [
            self.terms.coincides(index, characters.start),
            self.terms.at(blank.value, characters.index, before),
        ];
        let (is_opening, is_filled) = (self.terms.any(openings), self.terms.not(blank.value));
        let starts = Items {
            keep: self.terms.and(is_opening, is_filled),
            step: Term::ONE,
            ..characters.clone()
        };
        Some(self.count(&starts))
    }

    fn count_terminated(&mut self, search: &Search<'_>, separators: Term) -> Result<Option<Term>> {
        if search.can_overlap() {
            return Ok(None);
        }
        let (is_closed, ..) = self.affix(search, true)?;
        let has_text = self.terms.precedes(search.text.start, search.text.end);
        let is_open = self.terms.choose(is_closed, Term::FALSE, has_text);
        let last = self.terms.indicator(is_open);
        Ok(Some(self.terms.add(separators, last)))
    }
}
