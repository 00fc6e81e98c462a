//! `cargo cp`.

use std::process::ExitCode;

/// Parsers recurse on the user's expressions, and some systems give the main thread only 1 MiB.
const STACK_BYTES: usize = 256 << 20;

fn main() -> ExitCode {
    let run = || cargo_cp::run(std::env::args_os());
    match std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(run)
    {
        Ok(thread) => thread.join().unwrap_or(ExitCode::from(101)),
        Err(_) => run(),
    }
}
