//! Answers questions about the conditions of one specification.

use std::sync::Arc;
use std::time::Duration;

use crate::decider::{Decider, Decision, Witness};
use crate::facts::independent_groups;
use crate::lengths::simplest_within_limits;
use crate::nested::has_nests;
use crate::{Answer, Bound, BoundedVerdict, Stop, Unknown, thread, z3};
use cp_ir::condition::{Condition, ConditionId, Conditions};
use cp_ir::term::{Datum, Map, Term, Terms, Variable};
use cp_ir::value::Value;

/// Starts Z3 at the first question that needs it.
pub struct Solver {
    pub(crate) conditions: Arc<Conditions>,
    /// How many of them the specification has. The others are derived.
    pub(crate) stated: usize,
    pub(crate) decider: Decider,
    /// The values that were drawn for a derived condition, where it does not say them all.
    pub(crate) drawn: Map<ConditionId, Witness>,
    bounded: Vec<BoundedVerdict>,
}

impl Solver {
    /// Whether some input satisfies the assumptions and all of `conditions`.
    pub fn check(&mut self, conditions: &[ConditionId]) -> Result<Answer, Stop> {
        let mut unproven = None;
        for group in self.pose(conditions)? {
            match self.decider.decide(&group) {
                Ok(Decision::Satisfiable(_)) => {}
                Ok(Decision::Conflict(core)) => {
                    if !self.may_hold_beyond(conditions) {
                        return Ok(Answer::Conflict(self.blame(conditions, &core)));
                    }
                    unproven = Some((group, Ok(Bound::Rounds)));
                    break;
                }
                // Another group may yet prove a conflict.
                Ok(Decision::NoneWithin(bound)) => unproven = Some((group, Ok(bound))),
                Err(unknown) => unproven = unproven.or(Some((group, Err(unknown)))),
            }
        }
        match unproven {
            None => Ok(Answer::Satisfiable),
            Some((group, Err(unknown))) => Err(self.undecided(conditions, &group, unknown)),
            Some((group, Ok(bound))) => {
                let conditions = self.involved(conditions, &group);
                self.bounded.push(BoundedVerdict {
                    conditions: conditions.clone(),
                    bound,
                });
                Ok(Answer::Conflict(conditions))
            }
        }
    }

    /// Whether an input past the bound of a loop or a recursion might satisfy `conditions`.
    fn may_hold_beyond(&mut self, conditions: &[ConditionId]) -> bool {
        let all = Arc::clone(&self.conditions);
        let asked = || (conditions.iter().chain(&all.assumptions)).map(|&id| all.get(id));
        if asked().all(|condition| condition.beyond == Term::FALSE) {
            return false;
        }
        let outline = |it: &Condition| match it.beyond {
            Term::FALSE => it.facts.clone(),
            _ => Vec::from_iter(it.outline),
        };
        let outlines = self
            .decider
            .terms
            .facts(&Vec::from_iter(asked().flat_map(outline)));
        if let Ok(Some(_)) = self.decider.refute(&outlines, Term::TRUE) {
            return false;
        }
        let terms = &mut self.decider.terms;
        let mut truths = vec![terms.any(asked().map(|condition| condition.beyond))];
        for condition in asked() {
            let holds = terms.all(condition.facts.iter().copied());
            truths.push(terms.or(condition.beyond, holds));
        }
        // The first alone is far cheaper, and settles it where a loop cannot go that far.
        [&truths[..1], &truths[..]].into_iter().all(|truths| {
            let facts = self.decider.terms.facts(truths);
            independent_groups(&self.decider.terms, facts)
                .iter()
                .all(|group| !matches!(self.decider.decide(group), Ok(Decision::Conflict(_))))
        })
    }

    /// The simplest input for satisfiable `conditions`: a value for each typed parameter.
    pub fn simplest(&mut self, conditions: &[ConditionId]) -> Result<Vec<Option<Value>>, Stop> {
        let (mut assignment, groups) = (Vec::new(), self.pose(conditions)?);
        for group in &groups {
            if let Some(witness) = self.drawn_solution(conditions, group) {
                assignment.extend_from_slice(&witness);
                continue;
            }
            match simplest_within_limits(&mut self.decider, group) {
                Ok(Some(witness)) => assignment.extend_from_slice(&witness),
                Ok(None) => {
                    return Err(Stop::Internal(
                        "an input was wanted for conditions that conflict".into(),
                    ));
                }
                Err(unknown) => return Err(self.undecided(conditions, group, unknown)),
            }
        }
        let all = Arc::clone(&self.conditions);
        self.assign(&assignment);
        // Derived conditions are among these: an edge's comparison is seen to be reached and to decide.
        if !self.decider.all_hold(&groups.concat()) {
            return Err(Stop::Internal(
                "a solved input does not satisfy its conditions".into(),
            ));
        }
        Ok(all
            .layouts
            .iter()
            .map(|layout| {
                layout
                    .as_ref()?
                    .load(&all.types, &all.variants, &self.decider.values)
            })
            .collect())
    }

    /// The solution of `group` that was drawn along with one of `conditions`, if it has sets or nests.
    fn drawn_solution(&mut self, conditions: &[ConditionId], group: &[Term]) -> Option<Witness> {
        let values = conditions.iter().find_map(|id| self.drawn.get(id))?;
        let terms = &self.decider.terms;
        let has_only_sets = terms.has_sets(group) && !terms.has_sequences(group);
        if !has_only_sets && !has_nests(&self.decider, group) {
            return None;
        }
        let variables = terms.variables(group);
        match self.decider.confirm(values, group, &variables)? {
            Decision::Satisfiable(witness) => Some(witness),
            Decision::Conflict(_) | Decision::NoneWithin(_) => None,
        }
    }

    /// Gives the variables some values that satisfy `conditions`, if it finds any. They differ
    /// between versions of Z3, so they may guide a search but never be a result.
    pub fn assign_witness(&mut self, conditions: &[ConditionId]) -> bool {
        let Ok(groups) = self.pose(conditions) else {
            return false;
        };
        let mut assignment = Vec::new();
        for group in &groups {
            let Ok(Decision::Satisfiable(witness)) = self.decider.decide(group) else {
                return false;
            };
            assignment.extend_from_slice(&witness);
        }
        self.assign(&assignment);
        true
    }

    /// Whether `condition` holds for the values of [`assign_witness`](Self::assign_witness).
    pub fn holds_now(&mut self, condition: ConditionId) -> bool {
        self.decider.all_hold(&self.conditions.get(condition).facts)
    }

    /// A variable that `assignment` leaves out gets its simplest value.
    fn assign(&mut self, assignment: &[(Variable, Datum)]) {
        for layout in self.conditions.layouts.iter().flatten() {
            layout.reset(&self.decider.terms, &mut self.decider.values);
        }
        self.decider.load(assignment);
    }

    /// The unproven conflicts that `check` has reported since the last call.
    pub fn take_bounded_verdicts(&mut self) -> Vec<BoundedVerdict> {
        std::mem::take(&mut self.bounded)
    }

    /// The terms of the conditions, and those made while solving.
    pub fn terms(&self) -> &Terms {
        &self.decider.terms
    }

    /// The truths that together say `condition`, which may be a derived one.
    pub fn facts(&self, condition: ConditionId) -> &[Term] {
        &self.conditions.get(condition).facts
    }

    /// Evaluates any condition, derived ones too, on values for all typed parameters.
    pub fn holds(&mut self, condition: ConditionId, inputs: &[Option<Value>]) -> bool {
        self.store(inputs) && self.decider.all_hold(&self.conditions.get(condition).facts)
    }

    /// Makes a condition of `truth`. Only this solver knows the id of such a derived condition.
    pub(crate) fn derive(&mut self, truth: Term) -> ConditionId {
        let mut facts = Vec::new();
        self.decider.terms.split(truth, &mut facts);
        Arc::make_mut(&mut self.conditions).add_split(Term::TRUE, truth, facts, Vec::new())
    }

    /// Gives the variables these values, if they are of the right types.
    pub(crate) fn store(&mut self, inputs: &[Option<Value>]) -> bool {
        let (all, Decider { terms, values, .. }) = (&self.conditions, &mut self.decider);
        all.layouts.iter().zip(inputs).all(|pair| match pair {
            (Some(layout), Some(value)) => {
                layout.reset(terms, values);
                layout.store(value, &all.variants, values).is_some()
            }
            (layout, _) => layout.is_none(),
        })
    }

    /// Starts a question, and returns its independent groups of facts.
    pub(crate) fn pose(&mut self, conditions: &[ConditionId]) -> Result<Vec<Vec<Term>>, Stop> {
        let all = &self.conditions;
        (self.decider.z3).start_question(conditions.len() + all.assumptions.len() > 0)?;
        let mut facts = Vec::new();
        for &condition in conditions.iter().chain(&all.assumptions) {
            facts.extend_from_slice(&all.get(condition).facts);
        }
        Ok(independent_groups(&self.decider.terms, facts))
    }

    /// Some of `conditions` that, with the assumptions, state every fact of `core`.
    fn blame(&self, conditions: &[ConditionId], core: &[Term]) -> Vec<ConditionId> {
        let all = &self.conditions;
        let mut blamed = Vec::new();
        for fact in core {
            let states = |id: &&ConditionId| all.get(**id).facts.binary_search(fact).is_ok();
            if !all.assumptions.iter().chain(&blamed).any(|id| states(&id)) {
                blamed.extend(conditions.iter().find(states));
            }
        }
        blamed.sort_unstable();
        blamed
    }

    /// Those of `conditions` that state a fact of `group`.
    fn involved(&self, conditions: &[ConditionId], group: &[Term]) -> Vec<ConditionId> {
        let is_involved = |id: &ConditionId| {
            self.conditions
                .get(*id)
                .facts
                .iter()
                .any(|fact| group.contains(fact))
        };
        conditions.iter().copied().filter(is_involved).collect()
    }

    pub(crate) fn undecided(
        &self,
        conditions: &[ConditionId],
        group: &[Term],
        Unknown(reason): Unknown,
    ) -> Stop {
        Stop::Undecided {
            conditions: self.involved(conditions, group),
            reason,
        }
    }
}

/// Runs `work` on a thread with a large stack, and returns even if it panics. `timeout` limits each
/// question.
pub fn with_solver<T: Send>(
    conditions: Arc<Conditions>,
    timeout: Duration,
    work: impl FnOnce(&mut Solver) -> T + Send,
) -> Result<T, Stop> {
    thread::run(move || {
        let mut solver = Solver {
            decider: Decider::new(&conditions, z3::Client::new(timeout)),
            stated: conditions.all().len(),
            conditions,
            drawn: Map::default(),
            bounded: Vec::new(),
        };
        let result = work(&mut solver);
        solver.decider.z3.finish().map(|()| result)
    })?
}
