//! Finds the comparisons of a condition that a user would take to have edges.

use crate::Solver;
use cp_ir::layout::Scalar;
use cp_ir::term::{Domain, FloatType, Op, SequenceOp, Set, Term, Unwritten, Variable};

impl Solver {
    /// The comparisons and folds in `truth`, each with whether it is one of [`Unwritten::Steps`].
    pub(super) fn comparisons(&self, truth: Term) -> Vec<(Term, bool)> {
        let mut found = Vec::new();
        self.collect(truth, false, &mut Set::default(), &mut found);
        found
    }

    fn collect(
        &self,
        term: Term,
        mut is_step: bool,
        seen: &mut Set<Term>,
        found: &mut Vec<(Term, bool)>,
    ) {
        let node = &self.decider.terms[term];
        if !seen.insert(term) {
            return;
        }
        match self.decider.terms.unwritten.get(&term) {
            Some(Unwritten::Workings) => return,
            Some(Unwritten::Steps) => is_step = true,
            None => {}
        }
        let mut below = &node.arguments[..];
        match node.op {
            Op::Less if self.rules_out_nan(term) => {}
            Op::Equal if self.compares_labels(term) => {}
            Op::Equal | Op::Less => found.push((term, is_step)),
            Op::Sequence(SequenceOp::Fold(..)) => return found.push((term, is_step)),
            // Steps over characters and signs test cells, which the user did not write.
            Op::Choose if !node.is_truth && self.decider.terms.has_sequence_op(below[0]) => {
                below = &below[1..]
            }
            // Signed division and `abs` test a sign, which the user did not write.
            Op::Choose if !node.is_truth && self.is_sign_test(below[0]) => below = &below[1..],
            Op::Not | Op::And | Op::Or | Op::Choose => {}
            Op::Add | Op::Subtract | Op::Multiply | Op::Narrow(_) => {}
            _ => return,
        }
        below
            .iter()
            .for_each(|&argument| self.collect(argument, is_step, seen, found));
    }

    /// Whether a side is a cell that has no neighbours worth trying: of text, or no number.
    fn compares_labels(&self, comparison: Term) -> bool {
        let mut labels = Vec::new();
        for layout in self.conditions.layouts.iter().flatten() {
            layout.for_each_variable(&mut |variable, scalar| {
                let is_text = self
                    .decider
                    .terms
                    .sequence_info(variable)
                    .is_some_and(|sequence| sequence.is_text);
                if is_text || matches!(scalar, Scalar::Bool | Scalar::Enum(_) | Scalar::Tag(_)) {
                    labels.push(Op::Sequence(SequenceOp::Unknown(variable)));
                }
            });
        }
        self.decider.terms[comparison]
            .arguments
            .iter()
            .any(|&side| match self.decider.terms[side].op {
                Op::Sequence(SequenceOp::Cell) => {
                    labels.contains(&self.decider.terms[self.decider.terms[side].arguments[0]].op)
                }
                op => op == Op::Sequence(SequenceOp::Part),
            })
    }

    /// Each comparison of floats has such tests, whose edges are the limits of the type.
    fn rules_out_nan(&self, comparison: Term) -> bool {
        let node = &self.decider.terms[comparison];
        let [low, high] = [0, 1].map(|side| self.decider.terms.as_constant(node.arguments[side]));
        let is_float =
            |&variable: &Variable| matches!(self.decider.terms.domain(variable), Domain::Float(_));
        let is_bound =
            |ty: FloatType| low == Some(ty.ordered().high) || high == Some(ty.ordered().low);
        (self.decider.terms.has_float_op(comparison) || node.variables.iter().any(is_float))
            && (is_bound(FloatType::F32) || is_bound(FloatType::F64))
    }

    fn is_sign_test(&self, term: Term) -> bool {
        let node = &self.decider.terms[term];
        match node.op {
            Op::Not => self.is_sign_test(node.arguments[0]),
            Op::Less => node.arguments[1] == Term::ZERO,
            _ => false,
        }
    }
}
