//! Lowers a fold: finds the stretches of indices on which its body is constant, and unrolls it.

use super::Lowering;
use crate::sequences::plan::Form;
use cp_ir::term::{Fold, Loop, Map, Number, Stretch, Subject, Term, Terms, Variable};

/// A search inside a body is written out if it has at most this many places.
const MAX_INNER: i32 = 32;

/// Where a stretch starts, and where it ends unless it is a single index.
type Place = (Term, Option<Term>);

impl Lowering {
    pub(super) fn unrolled(&mut self, terms: &mut Terms, fold: Loop) -> Option<Term> {
        let outer = Loop {
            start: self.lower(terms, fold.start)?,
            end: self.lower(terms, fold.end)?,
            extra: self.lower(terms, fold.extra)?,
            ..fold
        };
        let fold = self.flattened(terms, fold)?;
        let (places, is_in_order) = self.places(terms, fold, outer)?;
        let mut stretches = Vec::new();
        for (from, to) in places {
            self.frames.push((fold.index, from, Map::default()));
            let (body, step) = (self.lower(terms, fold.body)?, self.lower(terms, fold.step)?);
            self.frames.pop();
            stretches.push(Stretch {
                from,
                to,
                body,
                step,
            });
        }
        Some(terms.unroll(outer, &stretches, is_in_order, &mut self.provisos))
    }

    /// `fold` with the short searches in its body written out, as `s.contains(t)` has one. Only then
    /// can it be told where the body changes along a run.
    fn flattened(&mut self, terms: &mut Terms, mut fold: Loop) -> Option<Loop> {
        if !self
            .plan
            .forms
            .iter()
            .any(|(_, form)| matches!(form, Form::Long(_)))
        {
            return Some(fold);
        }
        let mut written = Map::default();
        for term in terms.reachable(&[fold.body, fold.step]) {
            let Some(inner) = terms
                .as_loop(term)
                .filter(|_| terms.mentions(term, fold.index))
            else {
                continue;
            };
            if inner.kind == Fold::Any
                && inner.start == Term::ZERO
                && !terms.has_free_index(inner.end)
            {
                let end = self.lower(terms, inner.end)?;
                if terms[end].range.high <= MAX_INNER.into() {
                    let (index, most) = (
                        terms.variable(inner.index),
                        terms.constant(terms[end].range.high),
                    );
                    let is_inside = terms.less(index, inner.end);
                    let body = terms.and(is_inside, inner.body);
                    written.insert(
                        term,
                        terms.fold(Loop {
                            end: most,
                            body,
                            ..inner
                        }),
                    );
                }
            }
        }
        let parts = terms.rewrite(
            &[fold.body, fold.step],
            Terms::has_free_index,
            &mut |_, term, _| written.get(&term).copied(),
        );
        (fold.body, fold.step) = (parts[0], parts[1]);
        Some(fold)
    }

    /// The starts and ends of the stretches of `fold`, whose lowered bounds are those of `outer`.
    fn places(&mut self, terms: &mut Terms, fold: Loop, outer: Loop) -> Option<(Vec<Place>, bool)> {
        let (low, high) = (
            terms[outer.start].range.low.max(Number::ZERO),
            terms[outer.end].range.high,
        );
        let cells: usize = (self.plan.forms.iter())
            .map(|&(_, form)| {
                if let Form::Dense(most) = form {
                    most
                } else {
                    0
                }
            })
            .sum();
        if high - low <= (2 * cells + self.plan.rounds + 32).into() {
            let indices = low.bits() as i128..high.max(low).bits() as i128;
            return Some((
                indices
                    .map(|index| (terms.constant(Number::Small(index)), None))
                    .collect(),
                true,
            ));
        }
        let reads_long_sequence = |&(length, form): &(Variable, Form)| {
            matches!(form, Form::Long(_))
                && [fold.body, fold.step]
                    .iter()
                    .any(|&term| terms.mentions(term, length))
        };
        let must_be_steady = self.plan.forms.iter().any(reads_long_sequence);
        if let Some(cuts) = self.cuts(terms, fold) {
            return Some(match fold.kind.is_orderless() {
                true => (orderless_places(terms, outer, cuts), false),
                false => (stretches_between(terms, outer, cuts)?, true),
            });
        } else if must_be_steady && terms[outer.end].variables.len() > 1 {
            return None;
        }
        let rounds = self.plan.rounds.max(cells);
        let last = terms.offset(outer.start, rounds as i128);
        let runs_on = terms.precedes(last, outer.end);
        self.provisos.push(terms.not(runs_on));
        Some((
            (0..rounds)
                .map(|round| (terms.offset(outer.start, round as i128), None))
                .collect(),
            true,
        ))
    }

    /// The indices at which the body of `fold` can change, if they can be told.
    fn cuts(&mut self, terms: &mut Terms, fold: Loop) -> Option<Vec<Term>> {
        let (probes, true) = terms.probes(fold) else {
            return None;
        };
        let mut cuts = Vec::new();
        for probe in probes {
            let offset = terms.of_linear(&probe.offset);
            let offset = self.lower(terms, offset)?;
            let boundaries = match probe.subject {
                Subject::Sign => vec![Term::ZERO, Term::ONE],
                Subject::Part(sequence) if self.shape(terms, sequence).has_wide_runs(terms) => {
                    return None;
                }
                Subject::Cell(sequence) | Subject::Part(sequence) => self
                    .shape(terms, sequence)
                    .segments
                    .iter()
                    .map(|segment| segment.start)
                    .collect(),
            };
            for boundary in boundaries {
                let cut = probe.index_at(terms, boundary, offset);
                let cut = terms.offset(cut, probe.is_mirrored.into());
                cuts.extend((!cuts.contains(&cut)).then_some(cut));
            }
        }
        Some(cuts)
    }
}

fn orderless_places(terms: &mut Terms, fold: Loop, mut cuts: Vec<Term>) -> Vec<Place> {
    let is_backwards = fold.kind == Fold::Last;
    cuts.push(if is_backwards { fold.end } else { fold.start });
    let place = |cut| (terms.offset(cut, -i128::from(is_backwards)), None);
    cuts.into_iter().map(place).collect()
}

/// Sorts `cuts`, if their order is the same for every input.
fn stretches_between(terms: &mut Terms, fold: Loop, cuts: Vec<Term>) -> Option<Vec<Place>> {
    let mut sorted = vec![Term::ZERO];
    'cuts: for cut in cuts {
        if terms.precedes(Term::ZERO, cut) == Term::FALSE {
            continue;
        }
        for position in (0..sorted.len()).rev() {
            if terms.precedes(cut, sorted[position]) == Term::FALSE {
                sorted.insert(position + 1, cut);
                continue 'cuts;
            } else if terms.precedes(sorted[position], cut) != Term::FALSE {
                return None;
            }
        }
    }
    sorted.dedup();
    let mut stretches = Vec::new();
    for (position, &from) in sorted.iter().enumerate() {
        let next = sorted.get(position + 1).copied().unwrap_or(fold.end);
        let is_single = terms.linear_difference(next, from).as_constant() == Some(1);
        stretches.push((from, (!is_single).then_some(next)));
    }
    Some(stretches)
}
