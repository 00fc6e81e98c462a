//! The worker process: the only code that links Z3. It speaks [`cp_ir::protocol`] on its standard
//! streams, and its parent kills it when a query takes too long.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface.

// docs.rs builds the macro to document its users. Code that never names Z3 links without it.
#[cfg(not(documenting))]
mod server;

/// The directory of Z3's shared library, if the system's loader may not look there.
pub const LIBRARY_DIRECTORY: Option<&str> = option_env!("CP_Z3_DIRECTORY");

/// If this process was started as a worker, serves until the parent ends, and never returns.
pub fn serve_if_worker() {
    let argument = std::env::args_os().nth(1);
    if argument.is_some_and(|argument| argument == cp_ir::protocol::WORKER_ARGUMENT) {
        #[cfg(not(documenting))]
        server::serve();
    }
}
