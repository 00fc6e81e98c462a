//! The thread that solves, and the watch kept on it.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::{Stop, Unknown};
use cp_ir::condition::ConditionId;

/// Address space only: pages are committed as they are used.
const STACK_BYTES: usize = 256 << 20;
/// All the questions of one specification may take this many timeouts.
const TOTAL_TIMEOUTS: u32 = 15;
/// How long Z3 may overrun a limit before its thread is abandoned.
const GRACE: Duration = Duration::from_secs(2);
const LONGEST_TIMEOUT: Duration = Duration::from_secs(30 * 24 * 3600);

type Job = Box<dyn FnOnce() + Send>;
/// While Z3 runs: when to give up on it, and on which conditions.
type Watch = Arc<Mutex<Option<(Instant, Vec<ConditionId>)>>>;

/// Threads that wait for work. Each keeps its Z3 context, which is slow to make.
static IDLE: Mutex<Vec<Sender<Job>>> = Mutex::new(Vec::new());

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Counts the time spent in Z3. It decides only when to give up, never an answer.
pub(super) struct Clock {
    timeout: Duration,
    question: Vec<ConditionId>,
    on_question: Duration,
    in_total: Duration,
    watch: Watch,
}

impl Clock {
    pub(super) fn start_question(&mut self, conditions: &[ConditionId]) {
        self.question.clear();
        self.question.extend_from_slice(conditions);
        self.on_question = Duration::ZERO;
    }

    /// Runs `attempt` with the time it may take: `wanted`, or what is left.
    pub(super) fn run<T>(
        &mut self,
        wanted: Duration,
        attempt: impl FnOnce(Duration) -> T,
    ) -> Result<T, Unknown> {
        let total = self.timeout * TOTAL_TIMEOUTS;
        if self.on_question >= self.timeout {
            return Err(Unknown(no_answer(self.timeout)));
        } else if self.in_total >= total {
            return Err(Unknown(format!(
                "the specification has used its {total:?} of solver time"
            )));
        }
        let left = (self.timeout - self.on_question).min(total - self.in_total);
        let start = Instant::now();
        *lock(&self.watch) = Some((start + left + GRACE, self.question.clone()));
        let result = attempt(wanted.min(left));
        *lock(&self.watch) = None;
        self.on_question += start.elapsed();
        self.in_total += start.elapsed();
        Ok(result)
    }
}

fn no_answer(timeout: Duration) -> String {
    format!("no answer within {timeout:?}")
}

pub(super) fn supervise<T: Send + 'static>(
    timeout: Duration,
    work: impl FnOnce(Clock) -> T + Send + 'static,
) -> Result<T, Stop> {
    let (timeout, watch) = (timeout.min(LONGEST_TIMEOUT), Watch::default());
    let clock = Clock {
        timeout,
        question: Vec::new(),
        on_question: Duration::ZERO,
        in_total: Duration::ZERO,
        watch: Arc::clone(&watch),
    };
    let idle = lock(&IDLE).pop();
    let worker = idle.map_or_else(spawn, Ok)?;
    let (reply, outcome) = mpsc::channel();
    let job = move || drop(reply.send(panic::catch_unwind(AssertUnwindSafe(|| work(clock)))));
    // If this fails, the reply's sender is dropped, which the loop reports.
    drop(worker.send(Box::new(job)));
    loop {
        match outcome.recv_timeout(Duration::from_millis(100)) {
            Ok(Ok(result)) => {
                lock(&IDLE).push(worker);
                return Ok(result);
            }
            Ok(Err(payload)) => {
                let text = payload.downcast_ref::<String>().map(String::as_str);
                let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
                return Err(Stop::Internal(text.unwrap_or("a panic").to_owned()));
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Stop::Internal("the solver's thread ended".into()));
            }
            Err(RecvTimeoutError::Timeout) => {
                if let Some((_, conditions)) =
                    lock(&watch).take_if(|(deadline, _)| *deadline < Instant::now())
                {
                    return Err(Stop::Undecided {
                        conditions,
                        reason: no_answer(timeout),
                    });
                }
            }
        }
    }
}

fn spawn() -> Result<Sender<Job>, Stop> {
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_WORKER.get() {
                previous(info);
            }
        }));
    });
    let (sender, jobs) = mpsc::channel::<Job>();
    let serve = move || {
        IS_WORKER.set(true);
        jobs.into_iter().for_each(|job| job());
    };
    match thread::Builder::new()
        .name("cp-solver".into())
        .stack_size(STACK_BYTES)
        .spawn(serve)
    {
        Ok(_) => Ok(sender),
        Err(error) => Err(Stop::Internal(format!(
            "cannot start the solver's thread: {error}"
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_an_internal_stop() {
        let result = supervise(GRACE, |_| panic!("lost {}", 1));
        assert!(matches!(result, Err(Stop::Internal(text)) if text == "lost 1"));
    }

    #[test]
    fn an_attempt_that_ignores_its_limit_is_abandoned() {
        let (_keep_waiting, never) = mpsc::channel::<()>();
        let result = supervise(Duration::from_millis(1), move |mut clock| {
            clock.start_question(&[ConditionId(7)]);
            clock.run(GRACE, |_| never.recv()).is_ok()
        });
        assert!(
            matches!(result, Err(Stop::Undecided { conditions, .. }) if conditions == [ConditionId(7)])
        );
    }
}
