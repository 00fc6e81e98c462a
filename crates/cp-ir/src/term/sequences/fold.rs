//! Folds: the terms that run over a range of indices.

use super::{SequenceOp, Stretch};
use crate::term::{FloatOp, FloatType, Map, Number, Op, Range, Term, Terms, Variable};

/// A fold over at most this many fixed places is written out.
const MAX_UNROLLED: i128 = 128;
/// Unless that would make more terms than this, as folds within folds can.
const MAX_UNROLLED_TERMS: i128 = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    Any,
    /// Where the body holds, or else `end`.
    First,
    /// Where the body holds, or else `start - 1`.
    Last,
    /// Where the body holds for the `extra`-th time, counted from zero, or else `end`.
    Seek,
    Sum,
    /// A sum whose step depends on the body, as matches that may not overlap need.
    Matches,
    /// The least of `extra` and the values of the body.
    Least,
    Greatest,
    /// Applied from left to right, starting with `extra`.
    Floats(FloatOp, FloatType),
    /// Whether this automaton accepts the characters that the body gives.
    Accepts(u32),
}

impl Fold {
    /// Whether the result is the same in whatever order, and however often, places are visited.
    pub fn is_orderless(self) -> bool {
        use Fold::*;
        matches!(self, Any | First | Last | Least | Greatest)
    }
}

/// Visits `index` from `start` on, by `step`, while it is below `end`.
///
/// Except in [`Fold::Matches`], a step is one or the width of a character. In the second case
/// `start` and `end` lie between characters, and the body is the same at all bytes of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Loop {
    pub kind: Fold,
    pub index: Variable,
    pub start: Term,
    pub end: Term,
    pub body: Term,
    pub step: Term,
    pub extra: Term,
}

impl Loop {
    pub fn new(kind: Fold, index: Variable, start: Term, end: Term, body: Term) -> Loop {
        Loop::with_arguments(kind, index, &[start, end, body, Term::ONE, Term::ZERO])
    }

    pub(in crate::term) fn with_arguments(kind: Fold, index: Variable, arguments: &[Term]) -> Loop {
        Loop {
            kind,
            index,
            start: arguments[0],
            end: arguments[1],
            body: arguments[2],
            step: arguments[3],
            extra: arguments[4],
        }
    }
}

impl Terms {
    /// `term` at one value of `index`.
    pub fn at(&mut self, term: Term, index: Variable, place: Term) -> Term {
        self.substitute(term, index, place, &mut Map::default())
    }

    pub fn as_loop(&self, term: Term) -> Option<Loop> {
        match self[term].op {
            Op::Sequence(SequenceOp::Fold(kind, index)) => {
                Some(Loop::with_arguments(kind, index, &self[term].arguments))
            }
            _ => None,
        }
    }

    /// How far `end` is past `start`, if at all.
    pub fn distance(&mut self, start: Term, end: Term) -> Term {
        let difference = self.subtract(end, start);
        let difference = self.normalised(difference);
        self.max(difference, Term::ZERO)
    }

    pub fn fold(&mut self, mut fold: Loop) -> Term {
        if fold.kind.is_orderless() {
            fold.step = Term::ONE;
        }
        if let Some(unrolled) = self.without_loop(fold) {
            return unrolled;
        }
        let level = self.free_level(fold);
        let fold = self.renamed(fold, level);
        let range = self.range_of(fold);
        let op = Op::Sequence(SequenceOp::Fold(fold.kind, fold.index));
        let arguments = vec![fold.start, fold.end, fold.body, fold.step, fold.extra];
        match fold.kind {
            Fold::Any | Fold::Accepts(_) => self.intern(op, arguments, range),
            _ => self.number(op, arguments, range),
        }
    }

    fn free_level(&mut self, fold: Loop) -> Variable {
        let free = self.sequences.levels.iter().copied().find(|&level| {
            level == fold.index
                || !(self.mentions(fold.body, level) || self.mentions(fold.step, level))
        });
        free.unwrap_or_else(|| {
            let level = self.declare_index();
            self.sequences.levels.push(level);
            level
        })
    }

    fn renamed(&mut self, fold: Loop, index: Variable) -> Loop {
        if index == fold.index {
            return fold;
        }
        let (name, mut done) = (self.variable(index), Map::default());
        let [body, step] =
            [fold.body, fold.step].map(|term| self.substitute(term, fold.index, name, &mut done));
        Loop {
            index,
            body,
            step,
            ..fold
        }
    }

    fn without_loop(&mut self, fold: Loop) -> Option<Term> {
        let Loop { start, end, .. } = fold;
        let is_steady = fold.step == Term::ONE && !self.mentions(fold.body, fold.index);
        match (fold.kind, fold.body) {
            (Fold::Any, body) if is_steady => {
                let is_entered = self.precedes(start, end);
                return Some(self.and(is_entered, body));
            }
            (Fold::First | Fold::Seek, Term::FALSE) => return Some(end),
            (Fold::First, Term::TRUE) => return Some(self.min(start, end)),
            (Fold::Sum | Fold::Matches, Term::ZERO) => return Some(Term::ZERO),
            (Fold::Sum, body) if is_steady => {
                let count = self.distance(start, end);
                return Some(self.multiply(count, body));
            }
            _ => {}
        }
        let count = self.linear_difference(end, start).as_constant()?;
        let is_wanted = fold.kind == Fold::Any || !self.has_sequences(&[fold.body, fold.step]);
        let is_small = |size: usize| count * size as i128 <= MAX_UNROLLED_TERMS;
        let is_wanted =
            is_wanted && count <= MAX_UNROLLED && is_small(self.reachable(&[fold.body]).len());
        (count <= 0 || is_wanted).then(|| {
            let mut stretches = Vec::new();
            for offset in 0..count {
                let (place, mut done) = (self.offset(start, offset), Map::default());
                let [body, step] = [fold.body, fold.step]
                    .map(|term| self.substitute(term, fold.index, place, &mut done));
                stretches.push(Stretch {
                    from: place,
                    to: None,
                    body,
                    step,
                });
            }
            self.unroll(fold, &stretches, true, &mut Vec::new())
        })
    }

    fn range_of(&self, fold: Loop) -> Range {
        let [start, end, body, extra] =
            [fold.start, fold.end, fold.body, fold.extra].map(|term| self[term].range);
        let most = (end.high - start.low).max(Number::ZERO);
        match fold.kind {
            Fold::Any | Fold::Accepts(_) => Range::new(0, 1),
            Fold::First | Fold::Seek => Range::new(start.low.min(end.low), end.high),
            Fold::Last => Range::new(
                start.low - Number::ONE,
                start.high.max(end.high) - Number::ONE,
            ),
            Fold::Sum | Fold::Matches => Range::new(0, most).outward().times(body.outward()),
            Fold::Least | Fold::Greatest => body.hull(extra),
            Fold::Floats(_, ty) => ty.codes(),
        }
    }

    /// [`Terms::substitute`] in a fold, whose own index must neither be replaced nor capture.
    pub(in crate::term) fn substitute_in_loop(
        &mut self,
        mut fold: Loop,
        variable: Variable,
        value: Term,
        done: &mut Map<Term, Term>,
    ) -> Term {
        if fold.index != variable && self.mentions(value, fold.index) {
            let fresh = self.declare_index();
            fold = self.renamed(fold, fresh);
        }
        let mut parts = vec![&mut fold.start, &mut fold.end, &mut fold.extra];
        if fold.index != variable {
            parts.extend([&mut fold.body, &mut fold.step]);
        }
        for part in parts {
            *part = self.substitute(*part, variable, value, done);
        }
        self.fold(fold)
    }
}
