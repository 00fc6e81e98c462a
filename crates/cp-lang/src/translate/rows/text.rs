//! A string, as a view of cells.

use crate::error::{Error, Result};
use std::rc::Rc;

use super::items::Items;
use crate::translate::Translator;
use crate::translate::symbol::{Maybe, Site, Symbol};
use cp_ir::term::{Sequence, Term, Variable};

/// The cells from `start` to `end`. Those two lie between characters and in order, even where
/// making the string has panicked, since proofs about counts rely on it.
#[derive(Clone)]
pub(in crate::translate) struct Text {
    pub(super) start: Term,
    pub(super) end: Term,
    /// In terms of [`Terms::place`](cp_ir::term::Terms::place): the character there,
    /// and how many of its bytes come before.
    pub(super) cell: Term,
    pub(super) part: Term,
    pub(super) literal: Option<Rc<str>>,
}

impl Text {
    pub(super) fn symbol(self) -> Symbol {
        Symbol::Text(Rc::new(self))
    }

    pub(super) fn between(&self, start: Term, end: Term) -> Text {
        Text {
            start,
            end,
            literal: None,
            ..*self
        }
    }

    pub(super) fn map_terms(&self, change: &mut dyn FnMut(Term) -> Term) -> Text {
        Text {
            start: change(self.start),
            end: change(self.end),
            cell: change(self.cell),
            part: change(self.part),
            literal: self.literal.clone(),
        }
    }
}

impl Translator<'_> {
    pub(super) fn here(&mut self) -> Term {
        let place = self.terms.place();
        self.terms.variable(place)
    }

    fn text_of_row(&mut self, row: Term, end: Term, literal: Option<Rc<str>>) -> Symbol {
        let here = self.here();
        let text = Text {
            start: Term::ZERO,
            end,
            cell: self.terms.cell(row, here),
            part: self.terms.part(row, here),
            literal,
        };
        text.symbol()
    }

    pub(in crate::translate) fn symbol_of_text(
        &mut self,
        length: Variable,
        cells: Variable,
    ) -> Symbol {
        let (row, end) = (
            self.terms.unknown_sequence(cells),
            self.terms.variable(length),
        );
        self.text_of_row(row, end, None)
    }

    pub(in crate::translate) fn text_literal(&mut self, text: &str) -> Symbol {
        let (row, end) = (
            self.terms.literal_sequence(Sequence::of_text(text)),
            self.terms.constant(text.len()),
        );
        self.text_of_row(row, end, Some(text.into()))
    }

    pub(super) fn text(&mut self, (symbol, site): &(Symbol, Site<'_>)) -> Result<Rc<Text>> {
        match symbol {
            Symbol::Text(text) => Ok(Rc::clone(text)),
            Symbol::Never => {
                let empty = self.text_literal("");
                self.text(&(empty, *site))
            }
            other => Err(self.expected("a string", other, *site)),
        }
    }

    /// A term of a [`Text`], at `place`.
    pub(super) fn read(&mut self, term: Term, place: Term) -> Term {
        let here = self.terms.place();
        self.terms.at(term, here, place)
    }

    pub(super) fn length(&mut self, text: &Text) -> Term {
        self.span(text.start, text.end)
    }

    /// One item per byte: the character that it belongs to.
    pub(super) fn cells(&mut self, text: &Text) -> Items {
        let cells = self.tabulate(text.start, text.end, |this, at| {
            Ok(Symbol::Char(this.read(text.cell, at)))
        });
        cells.expect("nothing here is refused")
    }

    pub(super) fn characters(&mut self, text: &Text) -> Items {
        let cells = self.cells(text);
        let [c, part] = [text.cell, text.part].map(|term| self.read(term, cells.origin));
        Items {
            step: self.terms.width(c),
            origin: self.minus(cells.origin, part),
            ..cells
        }
    }

    /// Whether a character starts at `place`, or the text ends there.
    pub(super) fn is_boundary(&mut self, text: &Text, place: Term) -> Term {
        let part = self.read(text.part, place);
        let at_ends = [text.start, text.end].map(|end| self.terms.coincides(place, end));
        let starts_character = self.terms.is(part, 0);
        self.terms.any([at_ends[0], at_ends[1], starts_character])
    }

    /// The part from `start` to `end`, which means something only if `is_valid`.
    pub(super) fn portion(
        &mut self,
        text: &Text,
        is_valid: Term,
        start: Term,
        end: Term,
    ) -> Symbol {
        let start = self.terms.choose(is_valid, start, text.start);
        let end = self.terms.choose(is_valid, end, text.end);
        text.between(start, end).symbol()
    }

    pub(super) fn substring(&mut self, text: &Text, range: &(Symbol, Site<'_>)) -> Result<Maybe> {
        let Symbol::Range(bounds) = &range.0 else {
            return Err(Error::new(
                range.1,
                "a string is indexed by a range of bytes",
                "write `s[a..b]`, `s.as_bytes()[i]` or `s.chars().nth(i)`",
            ));
        };
        let (fits, start, end) = self.places(text.start, text.end, bounds, range.1)?;
        let tests = [
            fits,
            self.is_boundary(text, start),
            self.is_boundary(text, end),
        ];
        let is_valid = self.terms.all(tests);
        Ok(Maybe::new(
            is_valid,
            self.portion(text, is_valid, start, end),
        ))
    }

    pub(super) fn merge_texts(&mut self, test: Term, a: &Text, b: &Text) -> Text {
        Text {
            start: self.terms.choose(test, a.start, b.start),
            end: self.terms.choose(test, a.end, b.end),
            cell: self.terms.choose(test, a.cell, b.cell),
            part: self.terms.choose(test, a.part, b.part),
            literal: a.literal.clone().filter(|_| a.literal == b.literal),
        }
    }
}
