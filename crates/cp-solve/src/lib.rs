//! Decides conditions and finds inputs.
//!
//! A question is a set of facts, the conjuncts of its conditions. Facts that share no variable are
//! decided apart, by the cheapest means that is exact: memory, native evaluation, and then Z3.

mod comparisons;
mod decide;
mod derived;
mod dice;
mod edges;
mod floats;
mod lengths;
mod measures;
mod prefix;
mod scan;
mod sequences;
mod sets;
mod simplest;
mod spares;
mod spread;
#[cfg(test)]
mod tests;
mod thread;
mod unicode;
mod windows;
mod z3;

use std::sync::Arc;
use std::time::Duration;

use decide::{Memory, Verdict};
pub use dice::Dice;
pub use edges::Edge;
pub use z3::{set_worker_program, stop_workers};

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::term::{Evaluator, Term, Terms};
use cp_ir::value::Value;

pub enum Answer {
    Satisfiable,
    /// Some of the conditions asked about, which no input satisfies together with the
    /// assumptions. Which ones depends on Z3's version, so they may serve only as a cache.
    Conflict(Vec<ConditionId>),
}

/// Why work ended without a result. None of these means "infeasible".
#[derive(Clone, Debug)]
pub enum Stop {
    /// Z3 ran out of time or gave up on these conditions.
    Undecided {
        conditions: Vec<ConditionId>,
        reason: String,
    },
    /// This build has no `z3` feature.
    NoSolver,
    /// The worker process could not be started, for this reason.
    NoWorker(String),
    /// A fault of ours, such as a panic.
    Internal(String),
}

/// Conditions that were taken to conflict, though only inputs within a bound were ruled out.
#[derive(Clone, Debug)]
pub struct BoundedVerdict {
    pub conditions: Vec<ConditionId>,
    pub bound: Bound,
}

/// The inputs that were tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    /// Every sequence up to this length, and longer ones that repeat one or two values.
    Length(usize),
    /// Every sequence that is short enough to be held in memory.
    LengthLimit,
    FloatSearch,
}

/// Z3 gave no answer, for this reason.
struct Unknown(String);

/// Starts Z3 at the first question that needs it.
pub struct Solver {
    conditions: Arc<Conditions>,
    /// Those of `conditions`, and those made while solving.
    terms: Terms,
    values: Evaluator,
    memory: Memory,
    z3: z3::Client,
    bounded: Vec<BoundedVerdict>,
}

impl Solver {
    /// Whether some input satisfies the assumptions and all of `conditions`.
    pub fn check(&mut self, conditions: &[ConditionId]) -> Result<Answer, Stop> {
        let mut unproven = None;
        for group in self.pose(conditions)? {
            match self.decide(&group) {
                Ok(Verdict::Satisfiable(_)) => {}
                Ok(Verdict::Conflict(core)) => {
                    return Ok(Answer::Conflict(self.blame(conditions, &core)));
                }
                // Another group may yet prove a conflict.
                Ok(Verdict::NoneWithin(bound)) => unproven = Some((group, Ok(bound))),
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

    /// The simplest input for satisfiable `conditions`: a value for each typed parameter.
    pub fn simplest(&mut self, conditions: &[ConditionId]) -> Result<Vec<Option<Value>>, Stop> {
        let mut assignment = Vec::new();
        for group in self.pose(conditions)? {
            match self.simplest_within_limits(&group) {
                Ok(Some(witness)) => assignment.extend_from_slice(&witness),
                Ok(None) => {
                    return Err(Stop::Internal(
                        "an input was wanted for conditions that conflict".into(),
                    ));
                }
                Err(unknown) => return Err(self.undecided(conditions, &group, unknown)),
            }
        }
        let all = Arc::clone(&self.conditions);
        for layout in all.layouts.iter().flatten() {
            layout.reset(&self.terms, &mut self.values);
        }
        self.load(&assignment);
        Ok(all
            .layouts
            .iter()
            .map(|layout| {
                layout
                    .as_ref()?
                    .load(&all.types, &all.variants, &self.values)
            })
            .collect())
    }

    /// The unproven conflicts that `check` has reported since the last call.
    pub fn take_bounded_verdicts(&mut self) -> Vec<BoundedVerdict> {
        std::mem::take(&mut self.bounded)
    }

    /// Starts a question, and returns its independent groups of facts.
    fn pose(&mut self, conditions: &[ConditionId]) -> Result<Vec<Vec<Term>>, Stop> {
        let all = &self.conditions;
        (self.z3).start_question(conditions.len() + all.assumptions.len() > 0)?;
        let mut facts = Vec::new();
        for &condition in conditions.iter().chain(&all.assumptions) {
            facts.extend_from_slice(&all.get(condition).facts);
        }
        Ok(self.groups(facts))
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

    fn undecided(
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
            terms: conditions.terms.clone(),
            conditions,
            values: Evaluator::default(),
            memory: Memory::default(),
            z3: z3::Client::new(timeout),
            bounded: Vec::new(),
        };
        let result = work(&mut solver);
        solver.z3.finish().map(|()| result)
    })?
}
