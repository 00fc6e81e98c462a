//! Evaluates cells and folds natively.

use super::{Fold, Loop, Sequence, SequenceOp, Subject};
use crate::term::{Datum, Evaluator, Number, Op, Term, Terms};

/// Over fewer places, visiting each is cheaper than finding the runs.
const FEW_PLACES: i128 = 24;

impl Evaluator {
    /// Whether all `facts` are seen to hold before folds have visited this many places.
    pub fn holds_within(&mut self, terms: &Terms, facts: &[Term], places: u64) -> bool {
        self.forget();
        self.fuel = Some(places);
        let holds = facts.iter().all(|&fact| self.holds(terms, fact));
        self.forget();
        self.fuel.take() != Some(0) && holds
    }

    pub(in crate::term) fn compute_sequence(
        &mut self,
        terms: &Terms,
        op: SequenceOp,
        arguments: &[Term],
    ) -> Number {
        match op {
            SequenceOp::Cell | SequenceOp::Part => {
                let index = self.value(terms, arguments[1]);
                match (op, self.sequence(terms, arguments[0])) {
                    (SequenceOp::Cell, sequence) => sequence.cell(index),
                    (_, sequence) => sequence.part(index),
                }
            }
            SequenceOp::Byte => self.value(terms, arguments[1]),
            SequenceOp::Fold(kind, index) => {
                let fold = Loop::with_arguments(kind, index, arguments);
                let outer = self.bind(index, Number::ZERO);
                self.bind(index, outer);
                let result = self.run(terms, fold);
                self.bind(index, outer);
                result
            }
            SequenceOp::Unknown(_) | SequenceOp::Literal(_) => {
                unreachable!("a sequence is not a number")
            }
        }
    }

    fn sequence(&self, terms: &Terms, sequence: Term) -> Sequence {
        match (terms[sequence].op, terms.as_literal_sequence(sequence)) {
            (Op::Sequence(SequenceOp::Unknown(variable)), _) => self.get(variable).sequence(),
            (_, literal) => literal.expect("a sequence").clone(),
        }
    }

    /// Cut to a size at which sums of a few do not overflow.
    fn place(&mut self, terms: &Terms, term: Term) -> i128 {
        const FAR: i128 = 1 << 80;
        let value = self.value(terms, term);
        value.clamp(Number::Small(-FAR), Number::Small(FAR)).bits() as i128
    }

    fn run(&mut self, terms: &Terms, fold: Loop) -> Number {
        let (start, end) = (self.place(terms, fold.start), self.place(terms, fold.end));
        let extra = self.value(terms, fold.extra);
        let cuts = (end - start > FEW_PLACES).then(|| self.cuts(terms, fold));
        let cuts = cuts.flatten();
        let mut result = match fold.kind {
            Fold::Last => Number::Small(start - 1),
            _ => extra,
        };
        let mut active = vec![0];
        let mut place = start;
        while place < end && self.fuel != Some(0) {
            self.fuel = self.fuel.map(|fuel| fuel - 1);
            let next = match &cuts {
                Some(cuts) => cuts.get(cuts.partition_point(|&cut| cut <= place)).copied(),
                None => Some(place + 1),
            };
            let room = next.map_or(end, |next| next.min(end)) - place;
            self.bind(fold.index, Number::Small(place));
            let (body, step) = (
                self.value(terms, fold.body),
                self.place(terms, fold.step).max(1),
            );
            let (count, holds) = ((room + step - 1) / step, body == Number::ONE);
            match fold.kind {
                Fold::Any if holds => return Number::ONE,
                Fold::First if holds => return Number::Small(place),
                Fold::Last if holds => result = Number::Small(place + room - 1),
                Fold::Seek if holds && (Number::ZERO..Number::Small(count)).contains(&result) => {
                    return Number::Small(place) + result * Number::Small(step);
                }
                Fold::Seek if holds => result = result - Number::Small(count),
                Fold::Any | Fold::First | Fold::Last | Fold::Seek => {}
                Fold::Sum | Fold::Matches => result = result + body * Number::Small(count),
                Fold::Least => result = result.min(body),
                Fold::Greatest => result = result.max(body),
                Fold::Floats(op, ty) => repeat(&mut result, count, |&sum| op.apply(ty, sum, body)),
                Fold::Accepts(id) => {
                    let automaton = terms.automaton(id);
                    repeat(&mut active, count, |active| automaton.next(active, body));
                }
            }
            place += count * step;
        }
        match fold.kind {
            Fold::First | Fold::Seek => Number::Small(end),
            Fold::Accepts(id) => terms.automaton(id).accepts(&active).into(),
            _ => result,
        }
    }

    /// The sorted indices between which the body of `fold` does not change, if they can be told.
    fn cuts(&mut self, terms: &Terms, fold: Loop) -> Option<Vec<i128>> {
        let (probes, true) = terms.probes(fold) else {
            return None;
        };
        let mut cuts = Vec::new();
        for probe in probes {
            let mut offset = probe.offset.constant;
            for &(term, factor) in &probe.offset.parts {
                offset += factor * self.place(terms, term);
            }
            let mut cut = |boundary: i128| {
                cuts.push(match probe.is_mirrored {
                    true => offset - boundary + 1,
                    false => boundary - offset,
                });
            };
            match probe.subject {
                Subject::Sign => [0, 1].into_iter().for_each(cut),
                Subject::Cell(sequence) => {
                    for run in self.sequence(terms, sequence).starts() {
                        cut(run.0 as i128);
                    }
                }
                Subject::Part(sequence) => {
                    for pair in self.sequence(terms, sequence).starts().windows(2) {
                        if Sequence::width(pair[0].1) > 1 {
                            (pair[0].0..=pair[1].0).for_each(|at| cut(at as i128));
                        }
                    }
                }
            }
        }
        cuts.sort_unstable();
        Some(cuts)
    }
}

/// Applies `step` this many times, or until it changes nothing.
fn repeat<T: PartialEq>(state: &mut T, count: i128, step: impl Fn(&T) -> T) {
    for _ in 0..count {
        let next = step(state);
        if next == *state {
            return;
        }
        *state = next;
    }
}

impl Datum {
    /// A number stands for the sequence that has it everywhere.
    pub fn sequence(&self) -> Sequence {
        match self {
            Datum::Sequence(sequence) => sequence.clone(),
            other => Sequence::new([], other.number()),
        }
    }
}
