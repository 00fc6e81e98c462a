//! The plainest input that could fit, which needs no solver.

use std::collections::BTreeMap;

use crate::Solver;
use crate::decide::Witness;
use crate::scan::Scan;
use cp_ir::term::{Datum, Number, Op, Sequence, SequenceOp, Term, Variable};

/// How many places it may be evaluated at, before it is given up.
const PLAIN_STEPS: u64 = 300_000;

impl Solver {
    /// Each number at the simplest that its own facts allow, and each cell at the simplest unless a
    /// fact gives its value. If that is a solution, it is the simplest.
    pub(super) fn plainest(&mut self, facts: &[Term], variables: &[Variable]) -> Option<Witness> {
        for &variable in variables {
            let own = self.own_facts(facts, variable);
            if self.needs_sets(&own) || !matches!(self.scan(variable, &own), Scan::Simplest(_)) {
                return None;
            }
        }
        if !self.lengths_fit(variables) {
            return None;
        }
        for &variable in variables {
            if let Some(info) = self.terms.sequence_info(variable) {
                let (sequence, length) = (
                    self.given_cells(variable, facts),
                    self.values.get(info.length).number(),
                );
                let is_whole =
                    |(c, bytes): (Number, usize)| bytes.is_multiple_of(Sequence::width(c));
                if info.is_text && !sequence.runs(length.bits() as usize).all(is_whole) {
                    return None;
                }
                self.values.set(variable, Datum::Sequence(sequence));
            }
        }
        let holds = self.values.holds_within(&self.terms, facts, PLAIN_STEPS);
        holds.then(|| self.snapshot(variables))
    }

    fn given_cells(&mut self, sequence: Variable, facts: &[Term]) -> Sequence {
        let (terms, domain, mut given) =
            (&self.terms, self.terms.domain(sequence), BTreeMap::new());
        for &fact in facts.iter().filter(|&&fact| terms[fact].op == Op::Equal) {
            let sides = &terms[fact].arguments;
            for (cell, value) in [(sides[0], sides[1]), (sides[1], sides[0])] {
                if let (Op::Sequence(SequenceOp::Cell), &[of, index]) =
                    (terms[cell].op, &terms[cell].arguments[..])
                    && terms[of].op == Op::Sequence(SequenceOp::Unknown(sequence))
                    && !terms[index].iterates
                    && let Some(value) = terms
                        .as_constant(value)
                        .filter(|&value| domain.admits(value))
                    && let Number::Small(index) = self.values.value(terms, index)
                    && let Ok(index) = u32::try_from(index)
                {
                    given.insert(index as usize, value);
                }
            }
        }
        let (mut runs, mut place) = (Vec::new(), 0);
        for (index, value) in given {
            runs.extend([(domain.simplest(), index - place), (value, 1)]);
            place = index + 1;
        }
        Sequence::new(runs, domain.simplest())
    }
}
