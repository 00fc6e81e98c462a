//! Which parts of a term the user wrote. Only those have edges worth testing.

use super::{Map, Term, Terms};

/// What the tests inside a term mean for `inputs = boundaries`, where nobody wrote them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unwritten {
    /// The steps of a function such as `ilog2`. One is an edge if it decides the condition.
    Steps,
    /// None is an edge.
    Workings,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tables {
    tests: Map<Term, Unwritten>,
    operands: Map<Term, Vec<Term>>,
}

impl Terms {
    /// Notes that the tests in `term` come from the translation, and returns it.
    pub fn mark(&mut self, term: Term, tests: Unwritten) -> Term {
        self.origins.tests.insert(term, tests);
        term
    }

    /// Notes what the user applied an operation to, and returns its `result`. The comparisons in
    /// `operands` have edges, whatever the translation has made of the operation.
    pub fn mark_operands(&mut self, result: Term, operands: &[Term]) -> Term {
        if !self[result].variables.is_empty() {
            self.origins.operands.insert(result, operands.to_vec());
        }
        result
    }

    pub fn unwritten_tests(&self, term: Term) -> Option<Unwritten> {
        self.origins.tests.get(&term).copied()
    }

    pub fn written_operands(&self, term: Term) -> &[Term] {
        self.origins.operands.get(&term).map_or(&[], Vec::as_slice)
    }
}
