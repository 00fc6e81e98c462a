//! Finds one candidate for a group of parameters.

use cp_ir::term::{Fold, Term, Terms};

use super::draw::Draw;
use super::group::Group;
use super::novelty::{describe, describe_position};
use super::state::State;
use super::{Values, is_large, repair, size};

/// How many fresh draws are tried for one input.
const DRAWS: usize = 3;
/// For how many `any` and `all` the position of the deciding item counts as a feature.
const MOST_SEARCHES: usize = 6;

/// How the search for one group's facts has gone.
#[derive(Default)]
pub(super) struct History {
    latest: Option<Values>,
    /// Fresh draws that have failed in a row.
    failures: usize,
    visits: usize,
    /// The `any` and `all` among the facts.
    searches: Option<Vec<Term>>,
}

/// The search for one group.
pub(super) struct Attempt<'s, 'a, 'd> {
    pub(super) state: &'s mut State<'a>,
    pub(super) terms: &'s Terms,
    pub(super) group: &'s Group,
    pub(super) draw: &'s mut Draw<'d>,
    /// About how many terms have been evaluated. It is worked out from sizes, and so is the same everywhere.
    pub(super) work: usize,
}

impl Attempt<'_, '_, '_> {
    /// `start` with new values for the group's parameters. It never fails if `start` is a witness.
    pub(super) fn candidate(
        &mut self,
        history: &mut History,
        corpus: &[Values],
        start: &Values,
        is_witness: bool,
    ) -> Option<Values> {
        history.visits += 1;
        let has_large =
            (self.group.parameters.iter()).any(|&it| start[it].as_ref().is_some_and(is_large));
        if is_witness && has_large {
            return Some(self.walk(start.clone(), 0));
        }
        let found = self.afresh(history, corpus, start).or_else(|| {
            let latest = history.latest.take().filter(|latest| self.fits(latest));
            // The simplest input is far from a typical one.
            let steps = if latest.is_some() { 6 } else { 20 };
            let start = latest.or_else(|| is_witness.then(|| start.clone()))?;
            Some(self.walk(start, steps))
        })?;
        if !self.group.facts.is_empty() {
            history.latest = Some(found.clone());
        }
        Some(found)
    }

    /// What [`Novelty`](super::novelty::Novelty) counts of the group's part of an input.
    pub(super) fn features(&mut self, history: &mut History, values: &Values) -> Vec<u64> {
        let (terms, mut features) = (self.terms, Vec::new());
        for &parameter in &self.group.parameters {
            if let Some(value) = &values[parameter] {
                describe(parameter as u64, value, &mut features);
            }
        }
        let searches = history.searches.get_or_insert_with(|| {
            let mut all = terms.reachable(&self.group.facts);
            all.retain(|&it| {
                !terms.has_free_index(it)
                    && terms.as_loop(it).is_some_and(|it| it.kind == Fold::Any)
            });
            self.state.order.sort(terms, &mut all);
            all.truncate(MOST_SEARCHES);
            all
        });
        if !searches.is_empty() && self.state.store(values, &self.group.parameters) {
            for &search in searches.iter() {
                if let Some((position, length)) = self.state.first_hit(terms, search) {
                    describe_position(
                        self.state.order.key(terms, search),
                        position,
                        length,
                        &mut features,
                    );
                }
            }
        }
        features
    }

    /// Draws new values, or changes those of an earlier input, and repairs them.
    fn afresh(
        &mut self,
        history: &mut History,
        corpus: &[Values],
        start: &Values,
    ) -> Option<Values> {
        let draws = match history.failures {
            ..6 => DRAWS,
            _ => usize::from(history.visits.is_multiple_of(8)),
        };
        let has_collection = (self.group.parameters.iter()).any(|&it| self.state.is_collection(it));
        for _ in 0..draws {
            let mut values = start.clone();
            let parameters = &self.group.parameters;
            let earlier = (!corpus.is_empty()
                && self.draw.starts_from_earlier_input(has_collection))
            .then(|| {
                // The longer of two has more places for a change.
                let two = [0, 1].map(|_| self.draw.chance.pick(corpus));
                let length = |it: &&Values| {
                    parameters
                        .iter()
                        .flat_map(|&p| &it[p])
                        .map(size)
                        .sum::<usize>()
                };
                std::cmp::max_by_key(two[0], two[1], length)
            });
            let changed = *self.draw.chance.pick(parameters);
            for &parameter in parameters {
                let ty = self.state.type_of(parameter)?;
                values[parameter] = Some(match earlier.and_then(|it| it[parameter].as_ref()) {
                    Some(old) if parameter == changed => self.draw.changed(ty, old),
                    Some(old) => old.clone(),
                    None => self.draw.value(ty)?,
                });
            }
            if self.repaired(&mut values, 4 + 2 * self.group.facts.len()) {
                history.failures = 0;
                return Some(values);
            }
            history.failures += 1;
        }
        None
    }

    /// Tries this many changes to `values`, which fit, and keeps those that can be repaired.
    fn walk(&mut self, mut values: Values, steps: usize) -> Values {
        let parameters = &self.group.parameters;
        for step in 0..steps.max(2 * parameters.len()) {
            let parameter = parameters[step % parameters.len()];
            let (Some(ty), Some(old)) = (self.state.type_of(parameter), &values[parameter]) else {
                continue;
            };
            if is_large(old) {
                continue;
            }
            let new = self.draw.changed(ty, old);
            let mut changed = values.clone();
            changed[parameter] = Some(new);
            if self.repaired(&mut changed, parameters.len().min(4)) {
                values = changed;
            }
        }
        values
    }

    fn fits(&mut self, values: &Values) -> bool {
        self.state.store(values, &self.group.parameters)
            && self.state.all_hold(self.terms, &self.group.facts)
    }

    fn repaired(&mut self, values: &mut Values, rounds: usize) -> bool {
        let Group { parameters, facts } = self.group;
        if facts.is_empty() {
            return true;
        }
        let before = self.state.checks;
        let holds = self.state.store(values, parameters)
            && repair::repair(self.state, self.terms, facts, self.draw, rounds)
            && self.state.load_edited(values, self.draw);
        let items: usize = parameters
            .iter()
            .flat_map(|&it| &values[it])
            .map(size)
            .sum();
        let (once, per_item) = self.state.cost_of(self.terms, facts);
        self.work += (self.state.checks - before) * (once + per_item * items);
        holds
    }
}
