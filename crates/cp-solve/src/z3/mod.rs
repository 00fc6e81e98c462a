//! Puts facts about truths and integers to Z3, which runs in a worker process.

mod client;
mod export;
#[cfg(test)]
mod tests;
mod worker;

use std::time::Duration;

pub(crate) use client::Client;
use cp_ir::protocol::{Encoding, Method, Reply};
use cp_ir::term::{Datum, Op, Set, Term, Terms, Variable, Wrapping};
pub use worker::{set_worker_program, stop_workers};

use crate::Unknown;
use crate::decider::Decision;

/// Nearly every question is answered well within this.
const FIRST_SLICE: Duration = Duration::from_millis(400);
/// Bits seldom do better on sums and comparisons, so there a busy machine should not be taken for a
/// hard question.
const LINEAR_SLICE: Duration = Duration::from_secs(8);

/// Stands for a solver in the worker that keeps its facts from one question to the next. That pays
/// where facts are large and come up again and again.
#[derive(Default)]
pub(crate) struct IncrementalSolver {
    /// It gets one at its first question.
    number: Option<usize>,
    facts: Set<Term>,
}

impl IncrementalSolver {
    pub(crate) fn count_new(&self, facts: &[Term]) -> usize {
        let is_new = |fact: &&Term| !self.facts.contains(fact);
        facts.iter().filter(is_new).count()
    }

    fn method(&mut self, facts: &[Term], client: &mut Client) -> Method {
        self.facts.extend(facts);
        Method::Incremental(
            *self
                .number
                .get_or_insert_with(|| client.new_solver_number()),
        )
    }
}

/// Tries the encodings in turn, for longer and longer. All are exact, so the answer does not
/// depend on which one finishes.
pub(crate) fn decide(
    terms: &Terms,
    facts: &[Term],
    variables: &[Variable],
    incremental: Option<&mut IncrementalSolver>,
    client: &mut Client,
) -> Result<Decision, Unknown> {
    let parts = terms.reachable(facts);
    let needs_bits = parts.iter().any(|&term| is_bitwise(terms[term].op));
    let is_easy = !needs_bits && parts.iter().all(|&term| is_linear(terms, term));
    let first = match incremental {
        Some(solver) if is_easy => solver.method(facts, client),
        _ if needs_bits => Method::Shared(Encoding::Bits),
        _ => Method::Shared(Encoding::Integers),
    };
    let mut ask = |method, slice| client.ask(terms, facts, variables, method, slice);
    let mut reply = ask(first, if is_easy { LINEAR_SLICE } else { FIRST_SLICE })?;
    let mut slice = FIRST_SLICE;
    loop {
        match reply {
            Reply::Model(values) => {
                let values = values.into_iter().map(Datum::Number);
                let witness = variables.iter().copied().zip(values).collect();
                return Ok(Decision::Satisfiable(witness));
            }
            Reply::Core(core) => {
                return Ok(Decision::Conflict(
                    core.iter().map(|&at| facts[at]).collect(),
                ));
            }
            _ => slice = slice.saturating_mul(3),
        }
        let wanted = if needs_bits { Duration::MAX } else { slice };
        reply = ask(Method::Fresh(Encoding::Bits), wanted)?;
        if reply == Reply::GaveUp && !needs_bits {
            reply = ask(Method::Fresh(Encoding::Integers), slice)?;
        }
    }
}

fn is_bitwise(op: Op) -> bool {
    matches!(
        op,
        Op::CountOnes | Op::Wrapping(Wrapping::And | Wrapping::Or | Wrapping::Xor, _)
    )
}

fn is_linear(terms: &Terms, term: Term) -> bool {
    let arguments = &terms[term].arguments;
    match terms[term].op {
        Op::Multiply => (arguments.iter()).any(|&side| terms.as_constant(side).is_some()),
        Op::Remainder => terms.as_constant(arguments[1]) == Some(2.into()),
        Op::Divide | Op::Wrapping(Wrapping::Multiply, _) => false,
        _ => true,
    }
}
