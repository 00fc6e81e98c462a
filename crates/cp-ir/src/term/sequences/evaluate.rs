//! Evaluates cells and folds natively.

use super::{Fold, Loop, Sequence, SequenceOp, Subject};
use crate::term::{Datum, Evaluator, Number, Op, Term, Terms};

/// Over fewer places, visiting each is cheaper than finding the runs.
const FEW_PLACES: i128 = 320;

/// How many of `places` are visited one by one before the runs are looked for. Most searches end early.
fn patience(places: i128) -> i128 {
    if places > FEW_PLACES { 8 } else { FEW_PLACES }
}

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
                let read = |sequence: &Sequence| match op {
                    SequenceOp::Cell => sequence.cell(index),
                    _ => sequence.part(index),
                };
                match terms.nodes.as_slice()[arguments[0].0 as usize].op {
                    Op::Sequence(SequenceOp::Unknown(variable)) => match self.get(variable) {
                        Datum::Sequence(sequence) => read(sequence),
                        other => read(&other.sequence()),
                    },
                    _ => read(&self.sequence(terms, arguments[0])),
                }
            }
            SequenceOp::Byte => self.value(terms, arguments[1]),
            SequenceOp::Fold(kind, index) => {
                self.run_fold(terms, Loop::with_arguments(kind, index, arguments))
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
        match self.value(terms, term) {
            Number::Small(value) if -FAR < value && value < FAR => value,
            value if value.is_negative() => -FAR,
            _ => FAR,
        }
    }

    pub(in crate::term) fn run(&mut self, terms: &Terms, fold: Loop) -> Number {
        let (start, end) = (self.place(terms, fold.start), self.place(terms, fold.end));
        if let Fold::Last = fold.kind {
            return Number::Small(self.last(terms, fold, start, end));
        }
        let mut result = self.value(terms, fold.extra);
        let (mut active, mut cuts, mut place) = (None, None, start);
        let mut patience = patience(end - start);
        while place < end && self.spend_fuel() {
            if patience == 0 {
                cuts = self.cuts(terms, fold);
            }
            patience -= 1;
            let room = match &cuts {
                Some(cuts) => {
                    let next = cuts.get(cuts.partition_point(|&cut| cut <= place));
                    next.map_or(end, |&next| end.min(next)) - place
                }
                None => 1,
            };
            self.bind(fold.index, Number::Small(place));
            let body = self.value(terms, fold.body);
            let step = match fold.step {
                Term::ONE => 1,
                step => self.place(terms, step).max(1),
            };
            let (count, holds) = ((room + step - 1) / step, matches!(body, Number::Small(1)));
            match fold.kind {
                Fold::Any if holds => return Number::ONE,
                Fold::First if holds => return Number::Small(place),
                Fold::Seek if holds && (Number::ZERO..Number::Small(count)).contains(&result) => {
                    return Number::Small(place) + result * Number::Small(step);
                }
                Fold::Seek if holds => result = result - Number::Small(count),
                Fold::Any | Fold::First | Fold::Last | Fold::Seek => {}
                Fold::Sum | Fold::Matches if matches!(body, Number::Small(0)) => {}
                Fold::Sum | Fold::Matches if count == 1 => result = result + body,
                Fold::Sum | Fold::Matches => result = result + body * Number::Small(count),
                Fold::Least => result = result.min(body),
                Fold::Greatest => result = result.max(body),
                Fold::Floats(op, ty) => repeat(&mut result, count, |&sum| op.apply(ty, sum, body)),
                Fold::Accepts(id) => {
                    let (automaton, active) =
                        (terms.automaton(id), active.get_or_insert_with(|| vec![0]));
                    repeat(active, count, |active| automaton.next(active, body));
                    if active.is_empty() {
                        break;
                    }
                }
            }
            place += count * step;
        }
        match fold.kind {
            Fold::First | Fold::Seek => Number::Small(end),
            Fold::Accepts(id) => terms
                .automaton(id)
                .accepts(active.as_deref().unwrap_or(&[0]))
                .into(),
            _ => result,
        }
    }

    /// Searches from the end, so that finding the start of a piece costs only that piece.
    fn last(&mut self, terms: &Terms, fold: Loop, start: i128, end: i128) -> i128 {
        let (mut cuts, mut place, mut patience) = (None, end - 1, patience(end - start));
        while place >= start && self.spend_fuel() {
            self.bind(fold.index, Number::Small(place));
            if self.holds(terms, fold.body) {
                return place;
            } else if patience == 0 {
                cuts = self.cuts(terms, fold);
            }
            patience -= 1;
            if let Some(cuts) = &cuts {
                let before = &cuts[..cuts.partition_point(|&cut| cut <= place)];
                place = before.last().copied().unwrap_or(start);
            }
            place -= 1;
        }
        start - 1
    }

    /// Whether there was any left.
    fn spend_fuel(&mut self) -> bool {
        match &mut self.fuel {
            Some(0) => return false,
            Some(fuel) => *fuel -= 1,
            None => {}
        }
        true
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
