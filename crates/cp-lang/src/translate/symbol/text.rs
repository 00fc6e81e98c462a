//! A string, as a view of cells.

use std::rc::Rc;

use cp_ir::term::Term;

use super::Symbol;

/// A string has one cell per byte, holding the character that the byte belongs to: "éa" is `é é a`,
/// with the parts `0 1 0`.
///
/// The view runs from `start` to `end`. Those two lie between characters and in order, even where
/// making the string has panicked, since proofs about counts rely on it.
#[derive(Clone)]
pub(in crate::translate) struct Text {
    pub(in crate::translate) start: Term,
    pub(in crate::translate) end: Term,
    /// In terms of [`Terms::place`](cp_ir::term::Terms::place): the character there,
    /// and how many of its bytes come before.
    pub(in crate::translate) cell: Term,
    pub(in crate::translate) part: Term,
    pub(in crate::translate) literal: Option<Rc<str>>,
}

impl Text {
    pub(in crate::translate) fn symbol(self) -> Symbol {
        Symbol::Text(Rc::new(self))
    }

    pub(in crate::translate) fn between(&self, start: Term, end: Term) -> Text {
        Text {
            start,
            end,
            literal: None,
            ..*self
        }
    }

    pub(in crate::translate) fn map_terms(&self, change: &mut dyn FnMut(Term) -> Term) -> Text {
        Text {
            start: change(self.start),
            end: change(self.end),
            cell: change(self.cell),
            part: change(self.part),
            literal: self.literal.clone(),
        }
    }
}
