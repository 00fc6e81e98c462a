//! Branch and prune: looks for a solution by splitting ranges and narrowing the halves. Before each
//! split, a *dive* guesses a value for every variable. Nothing here depends on Z3 or on time.

use std::collections::VecDeque;

use super::best_first::{simplest_feasible, simplest_within};
use super::bounds::{is_point, middle, point};
use super::network::{Network, Region};
use cp_ir::term::{Datum, Domain, Evaluator, Number, Op, Range, Term, Terms};

/// How many values a dive tries for one variable.
const PICKS: usize = 3;
/// Steps for the last variable of a dive, where guessing it has failed.
const LAST_VARIABLE_STEPS: usize = 25_000;
/// Steps to see whether one simpler value leaves a solution, and for all values of a variable.
const CANDIDATE_STEPS: usize = 3_000;
const VARIABLE_STEPS: usize = 120_000;
/// How many values are tried before one more digit is allowed.
const PATIENCE: usize = 40;

pub(super) enum Outcome {
    /// A value for each variable, in order.
    Found(Vec<Number>),
    Impossible,
    OutOfSteps,
}

pub(super) struct Search<'a> {
    terms: &'a Terms,
    facts: &'a [Term],
    values: &'a mut Evaluator,
    pub(super) network: Network,
    /// The state of an xorshift generator. The simplest floats found depend on its stream.
    random: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(terms: &'a Terms, facts: &'a [Term], values: &'a mut Evaluator) -> Self {
        Search {
            terms,
            facts,
            values,
            network: Network::new(terms, facts),
            random: 1,
        }
    }

    /// Where all solutions lie, if there can be any.
    pub(super) fn root(&mut self) -> Option<Region> {
        self.network.narrow(self.network.whole.clone())
    }

    /// Searches `region`, which is narrowed, for about this many steps.
    pub(super) fn explore(&mut self, region: &Region, steps: usize) -> Outcome {
        let end = self.network.steps + steps;
        let mut pending = VecDeque::from([(region.clone(), 0)]);
        for attempt in 0.. {
            // Breadth finds the right magnitudes, and depth the last digits.
            let next = match attempt % 2 {
                0 => pending.pop_front(),
                _ => pending.pop_back(),
            };
            let Some((region, depth)) = next else {
                break;
            };
            if let Some(solution) = self.dive(&region, attempt, end) {
                return Outcome::Found(solution);
            }
            if let Some((at, cut)) = self.split(&region, depth) {
                let Range { low, high } = region[at];
                let mut halves = [Range::new(low, cut), Range::new(cut + Number::ONE, high)];
                halves.rotate_left(self.below(2));
                for half in halves {
                    let narrowed = self.network.confine(&region, at, half);
                    pending.extend(narrowed.map(|region| (region, depth + 1)));
                }
            }
            if self.network.steps > end && !pending.is_empty() {
                return Outcome::OutOfSteps;
            }
        }
        Outcome::Impossible
    }

    /// The variables that have more than one value left, with their nodes.
    fn open(&self, region: &Region) -> Vec<(Domain, usize)> {
        let variables = self.network.variables.iter();
        (variables.map(|&(_, domain, at)| (domain, at)))
            .filter(|&(_, at)| !is_point(region[at]))
            .collect()
    }

    /// A node, and the last value of its lower part. NaN is set apart first, as it blurs all bounds.
    fn split(&self, region: &Region, depth: usize) -> Option<(usize, Number)> {
        let open = self.open(region);
        let &(_, next) = open.get(depth % open.len().max(1))?;
        let beside_nan = |(at, &term): (usize, &Term)| {
            let ordered = match self.terms[term].op {
                Op::Variable(variable) => match self.terms.domain(variable) {
                    Domain::Float(ty) => ty.ordered(),
                    _ => return None,
                },
                Op::Float(op, ty) if op.range(ty).high == ty.nan() => ty.ordered(),
                _ => return None,
            };
            let Range { low, high } = region[at];
            let cuts = [ordered.high, ordered.low - Number::ONE];
            Some((at, cuts.into_iter().find(|&cut| low <= cut && cut < high)?))
        };
        let special = self.network.terms.iter().enumerate().find_map(beside_nan);
        special.or(Some((next, middle(region[next]))))
    }

    /// Guesses the variables one by one. The first attempt takes the simplest values in order.
    fn dive(&mut self, region: &Region, attempt: usize, end: usize) -> Option<Vec<Number>> {
        let mut open = self.open(region);
        if attempt > 0 && !open.is_empty() {
            let first = self.below(open.len());
            open.rotate_left(first);
        }
        let mut region = region.clone();
        for (index, &(domain, at)) in open.iter().enumerate() {
            if is_point(region[at]) {
                continue;
            }
            let guessed = (0..PICKS).find_map(|pick| {
                let value = self.guess(domain, region[at], attempt + pick == 0);
                self.network.confine(&region, at, point(value))
            });
            region = match guessed {
                Some(region) => region,
                None if index > 0 && index + 1 == open.len() && attempt.is_multiple_of(4) => {
                    let steps = LAST_VARIABLE_STEPS.min(end.saturating_sub(self.network.steps) / 4);
                    let Outcome::Found(solution) = self.explore(&region, steps) else {
                        return None;
                    };
                    return Some(solution);
                }
                None => return None,
            };
        }
        self.solution(&region)
    }

    /// The one input in `region`, if evaluation confirms it.
    fn solution(&mut self, region: &Region) -> Option<Vec<Number>> {
        let mut solution = Vec::new();
        for &(variable, domain, at) in &self.network.variables {
            let value = Some(region[at].low).filter(|&value| domain.admits(value))?;
            self.values.set(variable, Datum::Number(value));
            solution.push(value);
        }
        let holds = |&fact: &Term| self.values.holds(self.terms, fact);
        self.facts.iter().all(holds).then_some(solution)
    }

    fn guess(&mut self, domain: Domain, range: Range, simplest: bool) -> Number {
        let style = if simplest { 0 } else { self.below(8) };
        let anywhere = self.anywhere(range);
        let everyday = match domain {
            Domain::Float(ty) => {
                let scale = [0.001, 0.1, 1.0, 1.0][self.below(4)];
                ty.code((self.below(400) as f64 - 100.0) * scale)
            }
            _ => Number::from(self.below(400)) - 100.into(),
        };
        match style {
            0 | 1 => simplest_within(domain, range, 0).1,
            2 => range.low,
            3 => range.high,
            4 | 5 if range.contains(everyday) => everyday,
            4..=6 => anywhere,
            _ => simplest_within(domain, Range::new(anywhere, range.high), 0).1,
        }
    }

    fn anywhere(&mut self, range: Range) -> Number {
        let offset = Number::unsigned(self.next().into());
        let width = range.high - range.low + Number::ONE;
        range.low + offset.divide(width).1
    }

    fn next(&mut self) -> u64 {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        self.random.wrapping_mul(0x2545_F491_4F6C_DD1D)
    }

    fn below(&mut self, count: usize) -> usize {
        ((self.next() >> 32) % count as u64) as usize
    }

    /// Moves each variable of `solution` in turn to the simplest value that is seen to leave one.
    pub(super) fn simplify(
        &mut self,
        mut region: Region,
        mut solution: Vec<Number>,
    ) -> Vec<Number> {
        for index in 0..solution.len() {
            let (_, domain, at) = self.network.variables[index];
            let end = self.network.steps + VARIABLE_STEPS;
            let known = Some(solution[index]);
            let attempt = |range: Range| match self.network.steps > end {
                true => Err(()),
                false => Ok(self.attempt(&region, at, range, &mut solution)),
            };
            let is_cut_short =
                simplest_feasible(domain, region[at], known, PATIENCE, attempt).is_err();
            if let (true, Domain::Float(ty)) = (is_cut_short, domain) {
                let mut landmarks = ty.landmarks(solution[index]);
                let limit = ty.rank(solution[index]);
                landmarks.retain(|&code| region[at].contains(code) && ty.rank(code) < limit);
                landmarks.sort_by_cached_key(|&code| ty.rank(code));
                (landmarks.into_iter())
                    .find_map(|code| self.attempt(&region, at, point(code), &mut solution));
            }
            let fixed = self.network.confine(&region, at, point(solution[index]));
            region = fixed.expect("narrowing keeps every solution");
        }
        solution
    }

    /// What is left of `range` for one node. A single value is left only if a solution has it,
    /// which then replaces `solution`.
    fn attempt(
        &mut self,
        region: &Region,
        at: usize,
        range: Range,
        solution: &mut Vec<Number>,
    ) -> Option<Range> {
        let narrowed = self.network.confine(region, at, range)?;
        if is_point(range) {
            let Outcome::Found(found) = self.explore(&narrowed, CANDIDATE_STEPS) else {
                return None;
            };
            *solution = found;
        }
        Some(narrowed[at])
    }
}
