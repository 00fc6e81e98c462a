//! One specification's use of Z3: its worker, and its limits on time and memory. The limits decide
//! only when to give up, never an answer.

use std::mem;
use std::time::{Duration, Instant};

use cp_ir::protocol::{Method, Query, Reply};
use cp_ir::term::{Term, Terms, Variable};

use super::export::Exported;
use super::worker::{self, Silence, Worker};
use crate::{Stop, Unknown};

const MEMORY_MEGABYTES: u64 = 2048;
/// All the questions of one specification may take this many timeouts.
const TOTAL_TIMEOUTS: u32 = 15;
/// Keeps sums of durations from overflowing.
const LONGEST_TIMEOUT: Duration = Duration::from_secs(30 * 24 * 3600);

pub(crate) struct Client {
    /// Started at the first query, and again after each kill.
    pub(super) worker: Option<(Worker, Exported)>,
    start_failure: Option<String>,
    incremental_solvers: usize,
    pub(super) memory_megabytes: u64,
    timeout: Duration,
    spent_on_question: Duration,
    spent_in_total: Duration,
}

impl Client {
    /// `timeout` limits each question.
    pub(crate) fn new(timeout: Duration) -> Self {
        Client {
            worker: None,
            start_failure: None,
            incremental_solvers: 0,
            memory_megabytes: MEMORY_MEGABYTES,
            timeout: timeout.min(LONGEST_TIMEOUT),
            spent_on_question: Duration::ZERO,
            spent_in_total: Duration::ZERO,
        }
    }

    /// Fails in a build without Z3, even for a question that could do without. Otherwise a small
    /// edit of a condition would decide whether a package builds.
    pub(crate) fn start_question(&mut self, has_conditions: bool) -> Result<(), Stop> {
        self.spent_on_question = Duration::ZERO;
        if has_conditions && !worker::is_available() {
            return Err(Stop::NoSolver);
        }
        Ok(())
    }

    /// Leaves the worker to the next specification, or says why none could be started.
    pub(crate) fn finish(self) -> Result<(), Stop> {
        if let Some((worker, _)) = self.worker {
            worker.release();
        }
        (self.start_failure).map_or(Ok(()), |reason| Err(Stop::NoWorker(reason)))
    }

    pub(super) fn new_solver_number(&mut self) -> usize {
        self.incremental_solvers += 1;
        self.incremental_solvers
    }

    /// Gives a model, a core or `GaveUp`. Past `slice`, the worker is killed and has given up.
    pub(super) fn ask(
        &mut self,
        terms: &Terms,
        facts: &[Term],
        variables: &[Variable],
        method: Method,
        slice: Duration,
    ) -> Result<Reply, Unknown> {
        let limit = slice.min(self.time_left()?);
        let (mut worker, mut exported) = self.take_worker()?;
        let query = Query {
            starts_over: exported.is_empty(),
            variables: (variables.iter().map(|&it| exported.variable(terms, it))).collect(),
            facts: facts.iter().map(|&it| exported.term(terms, it)).collect(),
            new_nodes: mem::take(&mut exported.unsent),
            method,
            memory_limit_bytes: self.memory_megabytes << 20,
        };
        let start = Instant::now();
        let reply = worker.ask(&query, limit);
        self.spent_on_question += start.elapsed();
        self.spent_in_total += start.elapsed();
        // Dropping the worker kills it.
        match reply {
            Ok(Reply::OutOfMemory) => Err(Unknown(format!(
                "no answer within {} MB of memory",
                self.memory_megabytes
            ))),
            Ok(reply) => {
                self.worker = Some((worker, exported));
                Ok(reply)
            }
            Err(Silence::TimedOut) => Ok(Reply::GaveUp),
            Err(Silence::Ended(how)) => Err(Unknown(format!("Z3 {how}"))),
        }
    }

    fn time_left(&self) -> Result<Duration, Unknown> {
        let (timeout, total) = (self.timeout, self.timeout * TOTAL_TIMEOUTS);
        if self.spent_on_question >= timeout {
            Err(Unknown(format!("no answer within {timeout:?}")))
        } else if self.spent_in_total >= total {
            Err(Unknown(format!(
                "the specification has used its {total:?} of solver time"
            )))
        } else {
            Ok((timeout - self.spent_on_question).min(total - self.spent_in_total))
        }
    }

    fn take_worker(&mut self) -> Result<(Worker, Exported), Unknown> {
        if let Some(running) = self.worker.take() {
            return Ok(running);
        }
        let started = self.start_failure.clone().map_or_else(Worker::acquire, Err);
        match started {
            Ok(worker) => Ok((worker, Exported::default())),
            Err(reason) => {
                self.start_failure = Some(reason.clone());
                Err(Unknown(reason))
            }
        }
    }
}
