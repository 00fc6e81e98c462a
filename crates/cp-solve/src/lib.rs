//! Decides conditions and finds inputs.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface.
//!
//! A question is a set of *facts*, the conjuncts of its conditions. Facts that share no variable
//! are decided apart, by the cheapest means that is exact: the cache, native evaluation, then Z3.
//!
//! | layer | modules |
//! |---|---|
//! | questions about conditions | `solver`, `edges`, `sampling` |
//! | the simplest solution of facts | `simplest`, `lengths` |
//! | whether facts have a solution | `decider`, `cache`, `local_search`, `scan` |
//! | *theories*, which reduce their facts to facts about integers | `nested`, `sequences`, `sets`, `floats`, `unicode` |
//! | facts about text that automata decide | `regular` |
//! | facts about integers | `z3` |

mod cache;
mod decider;
mod differences;
mod edges;
mod facts;
mod floats;
mod lengths;
mod local_search;
mod measures;
mod nested;
mod pool;
mod regular;
mod sampling;
mod scan;
mod sequences;
mod sets;
mod simplest;
mod solver;
#[cfg(test)]
mod tests;
mod thread;
mod unicode;
mod z3;

use cp_ir::condition::ConditionId;
pub use cp_random::Random;
pub use edges::Edge;
pub use solver::{Solver, with_solver};
pub use z3::{set_worker_program, stop_workers};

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
    /// Every sequence of strings or sequences with up to this many items.
    Items(usize),
    FloatSearch,
    /// Every input that stays within the bounds on loops and recursion.
    Rounds,
}

/// Z3 gave no answer, for this reason.
struct Unknown(String);
