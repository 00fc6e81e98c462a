//! The thread that solves: a compiler's stack is too small, and a panic must become an error.

use std::cell::Cell;
use std::sync::Once;
use std::{panic, thread};

use crate::Stop;

/// Address space only: pages are committed as they are used.
const STACK_BYTES: usize = 256 << 20;

thread_local! {
    static IS_SOLVING: Cell<bool> = const { Cell::new(false) };
}

/// Returns only when `work` has ended, so nothing runs on.
pub(crate) fn run<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Stop> {
    silence_panics();
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("cp-solver".into());
        let spawned = builder.stack_size(STACK_BYTES).spawn_scoped(scope, || {
            IS_SOLVING.set(true);
            work()
        });
        let solving = spawned.map_err(|error| {
            Stop::Internal(format!("cannot start the solver's thread: {error}"))
        })?;
        solving.join().map_err(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
            Stop::Internal(text.unwrap_or("a panic").to_owned())
        })
    })
}

fn silence_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_SOLVING.get() {
                previous(info);
            }
        }));
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_an_internal_stop() {
        let result = run(|| panic!("lost {}", 1));
        assert!(matches!(result, Err(Stop::Internal(text)) if text == "lost 1"));
    }
}
