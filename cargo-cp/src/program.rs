//! Starts and ends the program, which also serves as its own Z3 worker.

use std::process::{Command, ExitCode};
use std::{env, thread};

/// Parsers recurse on the user's expressions, and some systems give the main thread only 1 MiB.
const STACK_BYTES: usize = 256 << 20;

pub fn main() -> ExitCode {
    cp_z3::serve_if_worker();
    cp_solve::set_worker_program(|| {
        Command::new(env::current_exe().unwrap_or_else(|_| "cargo-cp".into()))
    });
    let run = || crate::commands::run(env::args_os());
    let status = match thread::Builder::new().stack_size(STACK_BYTES).spawn(run) {
        Ok(thread) => thread.join().unwrap_or(ExitCode::from(101)),
        Err(_) => run(),
    };
    cp_solve::stop_workers();
    status
}
