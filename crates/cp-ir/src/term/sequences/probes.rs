//! Finds where the body of a fold can change, so that a long run is looked at once.
//!
//! The body `v[i] < v[i + 1]` has two probes of `v`, at the offsets 0 and 1. If a new run of `v`
//! starts at 100, the body can change only at `i = 100` and `i = 99`.

use super::linear::Linear;
use super::{Loop, SequenceOp};
use crate::term::{Op, Set, Term, Terms};

/// A place where a body uses its index: as `index + offset`, or `offset - index` if `is_mirrored`.
pub struct Probe {
    pub subject: Subject,
    pub offset: Linear,
    pub is_mirrored: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// It reads this sequence there.
    Cell(Term),
    Part(Term),
    /// It compares that with zero.
    Sign,
}

impl Probe {
    /// The index at which it reads `place`, given its `offset` as a term.
    pub fn index_at(&self, terms: &mut Terms, place: Term, offset: Term) -> Term {
        let index = match self.is_mirrored {
            true => terms.linear_difference(offset, place),
            false => terms.linear_difference(place, offset),
        };
        terms.of_linear(&index)
    }
}

impl Terms {
    /// Every use of the index in `fold`, and whether those are all.
    pub fn probes(&self, fold: Loop) -> (Vec<Probe>, bool) {
        let (mut probes, mut is_complete) = (Vec::new(), true);
        let (mut pending, mut seen) = (vec![fold.body, fold.step], Set::default());
        while let Some(term) = pending.pop() {
            if !self.mentions(term, fold.index) || !seen.insert(term) {
                continue;
            }
            let node = &self[term];
            let probe = match (node.op, &node.arguments[..]) {
                (Op::Sequence(SequenceOp::Cell), &[sequence, at]) => {
                    self.probe(Subject::Cell(sequence), at, Term::ZERO, fold)
                }
                (Op::Sequence(SequenceOp::Part), &[sequence, at]) => {
                    self.probe(Subject::Part(sequence), at, Term::ZERO, fold)
                }
                (Op::Less | Op::Equal, &[a, b]) => self.probe(Subject::Sign, a, b, fold),
                (Op::Variable(_) | Op::Sequence(SequenceOp::Fold(..)), _) => {
                    is_complete = false;
                    continue;
                }
                _ => None,
            };
            match probe {
                Some(probe) => probes.push(probe),
                None => pending.extend_from_slice(&node.arguments),
            }
        }
        (probes, is_complete)
    }

    fn probe(&self, subject: Subject, a: Term, b: Term, fold: Loop) -> Option<Probe> {
        let mut offset = self.linear_difference(a, b);
        let is_index = |part: &(Term, i128)| self[part.0].op == Op::Variable(fold.index);
        let (_, slope) = offset.parts.remove(offset.parts.iter().position(is_index)?);
        let is_fixed = |part: &(Term, i128)| !self.mentions(part.0, fold.index);
        (slope.abs() == 1 && offset.parts.iter().all(is_fixed)).then_some(Probe {
            subject,
            offset,
            is_mirrored: slope < 0,
        })
    }
}
