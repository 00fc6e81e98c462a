//! A time limit that does without Z3's timer. Once that has fired, Z3 4.8.12 may hand it to a
//! tactic of the same check, which then waits for itself for ever.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use ::z3::{Context, SatResult, Solver};

/// A tactic may clear an interrupt as it starts, so they are repeated.
const REPEAT: Duration = Duration::from_millis(10);

/// Gives nothing if the check was interrupted, which leaves the thread's context unfit for use.
pub(super) fn check_within(solver: &Solver, limit: Duration) -> Option<SatResult> {
    let context = Context::thread_local();
    let handle = context.handle();
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let watch = move || {
            let (mut wait, mut has_rung) = (limit, false);
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                handle.interrupt();
                (wait, has_rung) = (REPEAT, true);
            }
            has_rung
        };
        let alarm = thread::Builder::new().spawn_scoped(scope, watch).ok()?;
        let result = solver.check();
        drop(running);
        (!alarm.join().ok()?).then_some(result)
    })
}
