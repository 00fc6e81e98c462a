//! Writes a fold out, given what its body is on each stretch of indices.
//!
//! Take a count over `0..len`, for a sequence with a cell `x` and then a run of `y`. It has two
//! stretches, and comes to `[0 < len and test(x)] + max(len - 1, 0) * [test(y)]`, where `[..]` is 1
//! or 0. The term is as small for a run of a million as for a run of two.

use super::{Automaton, Fold, Loop};
use crate::term::{Range, Term, Terms};

const MAX_STRIDE: i32 = 8;

/// Indices at which the body and the step of a fold stay the same.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub from: Term,
    /// Where it ends, unless it is a single index.
    pub to: Option<Term>,
    pub body: Term,
    pub step: Term,
}

/// How a fold passes through one stretch.
struct Visit {
    stretch: Stretch,
    is_visited: Term,
    /// The first index visited, and how many are.
    first: Term,
    count: Term,
}

impl Terms {
    /// An orderless fold needs single indices, among them the first (for `Last`, the last) of each
    /// stretch. Any other needs stretches that are in order and leave nothing out.
    ///
    /// The result is right where all that is added to `provisos` holds.
    pub fn unroll(
        &mut self,
        fold: Loop,
        stretches: &[Stretch],
        is_in_order: bool,
        provisos: &mut Vec<Term>,
    ) -> Term {
        let mut visits = self.visits(fold, stretches);
        visits.retain(|visit| visit.is_visited != Term::FALSE);
        match fold.kind {
            Fold::Any => {
                let hits = visits.iter().map(|visit| self.is_hit(visit));
                let hits: Vec<Term> = hits.collect();
                self.any(hits)
            }
            Fold::First | Fold::Last => self.nearest_hit(fold, visits, is_in_order),
            Fold::Seek => self.seek(fold, &visits),
            Fold::Sum if self.counts_neighbours(&visits) => self.count_in_pairs(&visits),
            Fold::Sum | Fold::Matches => visits.iter().fold(Term::ZERO, |sum, visit| {
                let amount = self.amount(visit, visit.stretch.body);
                self.add(sum, amount)
            }),
            Fold::Least | Fold::Greatest => visits.iter().fold(fold.extra, |best, visit| {
                let value = self.choose(visit.is_visited, visit.stretch.body, fold.extra);
                match fold.kind {
                    Fold::Least => self.min(best, value),
                    _ => self.max(best, value),
                }
            }),
            Fold::Floats(op, ty) => visits.iter().fold(fold.extra, |result, visit| {
                let next = self.float(op, ty, vec![result, visit.stretch.body]);
                self.settle(visit, &[result], &[next], provisos)[0]
            }),
            Fold::Accepts(id) => self.simulate(&self.automaton(id).clone(), &visits, provisos),
        }
    }

    fn visits(&mut self, fold: Loop, stretches: &[Stretch]) -> Vec<Visit> {
        let has_unit_steps = stretches.iter().all(|stretch| stretch.step == Term::ONE);
        let is_short = |stretch: &Stretch| {
            stretch.to.is_none() && self[stretch.step].range.high <= MAX_STRIDE.into()
        };
        let (is_stepwise, mut strides) = (stretches.iter().all(is_short), Vec::new());
        let mut place = fold.start;
        let mut visit = |&stretch: &Stretch| {
            let (from, step) = (stretch.from, stretch.step);
            let Some(to) = stretch.to else {
                let is_visited = if has_unit_steps {
                    self.is_between(fold.start, from, fold.end)
                } else if is_stepwise {
                    let arrivals = [self.coincides(fold.start, from), self.is_reached(&strides)];
                    let (is_reached, is_in_time) =
                        (self.any(arrivals), self.precedes(from, fold.end));
                    strides.push((is_reached, step));
                    self.and(is_reached, is_in_time)
                } else {
                    let tests = [self.coincides(place, from), self.precedes(from, fold.end)];
                    let (is_visited, next) = (self.all(tests), self.add(from, step));
                    let next = self.normalised(next);
                    place = self.choose(is_visited, next, place);
                    is_visited
                };
                return Visit {
                    stretch,
                    is_visited,
                    first: from,
                    count: self.indicator(is_visited),
                };
            };
            let first = match has_unit_steps {
                true => self.earlier_and_later(from, fold.start)[1],
                false => place,
            };
            let last = self.earlier_and_later(to, fold.end)[0];
            let room = self.distance(first, last);
            let count = self.by_cases(step, &mut |terms, step| {
                let stretched = terms.add(room, step);
                let rounded_up = terms.offset(stretched, -1);
                terms.divide(rounded_up, step)
            });
            let count = self.narrow(count, Range::new(0, self[room].range.high));
            let passed = self.times(count, step);
            let next = self.add(first, passed);
            place = self.normalised(next);
            Visit {
                stretch,
                is_visited: self.precedes(first, last),
                first,
                count,
            }
        };
        stretches.iter().map(&mut visit).collect()
    }

    /// Whether a step lands on the index after `strides`, which tell of each earlier one whether it
    /// is reached, and its step. Z3 is much quicker with these truths than with a running index.
    pub fn is_reached(&mut self, strides: &[(Term, Term)]) -> Term {
        let mut ways = Vec::new();
        for (distance, &(is_reached, step)) in (1..=MAX_STRIDE).zip(strides.iter().rev()) {
            let lands = self.by_cases(step, &mut |terms, step| terms.is(step, distance));
            ways.push(self.and(is_reached, lands));
        }
        self.any(ways)
    }

    fn earlier_and_later(&mut self, a: Term, b: Term) -> [Term; 2] {
        let (is_swapped, is_sorted) = (self.precedes(b, a), self.precedes(a, b));
        match is_sorted {
            Term::FALSE => [b, a],
            _ => [self.choose(is_swapped, b, a), self.choose(is_swapped, a, b)],
        }
    }

    /// A product that is linear if `factor` is one of a few constants.
    fn times(&mut self, count: Term, factor: Term) -> Term {
        self.by_cases(factor, &mut |terms, factor| terms.multiply(count, factor))
    }

    fn amount(&mut self, visit: &Visit, value: Term) -> Term {
        match visit.stretch.to {
            Some(_) => self.times(visit.count, value),
            None => self.choose(visit.is_visited, value, Term::ZERO),
        }
    }

    /// Whether each of `visits` counts a test of one cell and the one before, as the start of a word is.
    fn counts_neighbours(&self, visits: &[Visit]) -> bool {
        let is_count = |visit: &Visit| {
            visit.stretch.to.is_none() && Range::new(0, 1).includes(self[visit.stretch.body].range)
        };
        let [.., far, near, last] = visits else {
            return false;
        };
        let mut variables = self[last.stretch.body].variables.iter();
        visits.iter().all(is_count)
            && variables.any(|&variable| {
                self.mentions(near.stretch.body, variable)
                    && !self.mentions(far.stretch.body, variable)
            })
    }

    /// Neighbours may exclude each other. Z3 then learns that once for each pair, and does not try
    /// every way to fit too many side by side.
    fn count_in_pairs(&mut self, visits: &[Visit]) -> Term {
        let mut hits = Vec::new();
        for visit in visits {
            let holds = self.by_cases(visit.stretch.body, &mut |terms, value| terms.is(value, 1));
            hits.push(self.and(visit.is_visited, holds));
        }
        hits.chunks(2).fold(Term::ZERO, |sum, pair| {
            let second = pair.get(1).copied().unwrap_or(Term::FALSE);
            let tests = [self.or(pair[0], second), self.and(pair[0], second)];
            let [either, both] = tests.map(|test| self.indicator(test));
            let amount = self.add(either, both);
            self.add(sum, amount)
        })
    }

    fn is_hit(&mut self, visit: &Visit) -> Term {
        self.and(visit.is_visited, visit.stretch.body)
    }

    fn nearest_hit(&mut self, fold: Loop, mut visits: Vec<Visit>, is_in_order: bool) -> Term {
        let mut nearest = fold.end;
        match fold.kind {
            Fold::First => visits.reverse(),
            _ => nearest = self.offset(fold.start, -1),
        }
        for visit in &visits {
            let is_nearer = match fold.kind {
                _ if is_in_order => Term::TRUE,
                Fold::First => self.precedes(visit.first, nearest),
                _ => self.precedes(nearest, visit.first),
            };
            let is_hit = self.is_hit(visit);
            let wins = self.and(is_hit, is_nearer);
            nearest = self.choose(wins, visit.first, nearest);
        }
        nearest
    }

    fn seek(&mut self, fold: Loop, visits: &[Visit]) -> Term {
        let (mut seen, mut hits) = (Term::ZERO, Vec::new());
        for visit in visits {
            let once = self.indicator(visit.stretch.body);
            let amount = self.amount(visit, once);
            let after = self.add(seen, amount);
            hits.push(match visit.stretch.to {
                None => {
                    let tests = [self.is_hit(visit), self.equal(seen, fold.extra)];
                    (self.all(tests), visit.first)
                }
                Some(_) => {
                    let left = self.subtract(fold.extra, seen);
                    let into = self.times(left, visit.stretch.step);
                    let is_here = self.is_between(seen, fold.extra, after);
                    (is_here, self.add(visit.first, into))
                }
            });
            seen = after;
        }
        let hits = hits.into_iter().rev();
        hits.fold(fold.end, |later, (is_here, place)| {
            self.choose(is_here, place, later)
        })
    }

    /// The state after a visit, of which one step leads from `before` to `after`. On a long
    /// stretch that step must change nothing.
    fn settle(
        &mut self,
        visit: &Visit,
        before: &[Term],
        after: &[Term],
        provisos: &mut Vec<Term>,
    ) -> Vec<Term> {
        let mut state = before.to_vec();
        for (old, &new) in state.iter_mut().zip(after) {
            if visit.stretch.to.is_none() {
                *old = self.choose(visit.is_visited, new, *old);
            } else {
                let is_same = self.equal(*old, new);
                provisos.push(self.implies(visit.is_visited, is_same));
            }
        }
        state
    }

    fn simulate(
        &mut self,
        automaton: &Automaton,
        visits: &[Visit],
        provisos: &mut Vec<Term>,
    ) -> Term {
        let states = &automaton.states;
        let mut active = vec![Term::FALSE; states.len()];
        active[0] = Term::TRUE;
        for visit in visits {
            let mut sources = vec![Vec::new(); states.len()];
            for (state, &is_active) in states.iter().zip(&active) {
                for &next in state.next.iter().filter(|_| is_active != Term::FALSE) {
                    sources[next].push(is_active);
                }
            }
            let mut fits = vec![None; automaton.classes.len()];
            let mut after = vec![Term::FALSE; states.len()];
            for (index, sources) in sources.into_iter().enumerate() {
                if !sources.is_empty() {
                    let class = states[index].class;
                    let fits = *fits[class].get_or_insert_with(|| {
                        self.in_ranges(visit.stretch.body, &automaton.classes[class])
                    });
                    let is_reached = self.any(sources);
                    after[index] = self.and(is_reached, fits);
                }
            }
            active = self.settle(visit, &active, &after, provisos);
        }
        let accepting = states.iter().zip(active).filter(|(state, _)| state.accepts);
        self.any(accepting.map(|(_, is_active)| is_active))
    }

    pub fn in_ranges(&mut self, term: Term, ranges: &[Range]) -> Term {
        let own = self[term].range;
        let near = ranges
            .iter()
            .filter(|range| range.low <= own.high && own.low <= range.high);
        let each: Vec<Term> = near.map(|&range| self.within(term, range)).collect();
        self.any(each)
    }
}
