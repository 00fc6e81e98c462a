//! Runs the engine with the Z3 worker that this build has, and sees that no worker stays behind.

use std::sync::{Arc, LazyLock, Once};

use cp_engine::Outcome;
use cp_engine::spec::Spec;

#[allow(unsafe_code)]
unsafe extern "C" {
    safe fn atexit(callback: extern "C" fn()) -> i32;
}

extern "C" fn stop_workers() {
    cp_solve::stop_workers();
}

pub(crate) fn generate(spec: &Arc<Spec>) -> Outcome {
    #[cfg(feature = "z3")]
    cp_solve::set_worker_program(cp_worker::command);
    let outcome = cp_engine::generate_from(spec);
    if is_compiler() {
        // One worker serves the whole crate. It would end with the compiler anyway, but where
        // nothing adopts orphans, as in many containers, it would stay as a zombie.
        static AT_EXIT: Once = Once::new();
        AT_EXIT.call_once(|| _ = atexit(stop_workers));
    } else {
        stop_workers();
    }
    outcome
}

/// Otherwise the macro runs in an editor's server, which lives long and may unload it.
pub(crate) fn is_compiler() -> bool {
    static ANSWER: LazyLock<bool> =
        LazyLock::new(|| std::env::args_os().any(|argument| argument == "--crate-name"));
    *ANSWER
}
