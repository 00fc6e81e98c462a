//! The worker's three threads. One solves, one watches Z3's memory, and one reads queries, so that
//! the end of the parent is noticed even while Z3 is busy.

mod bits;
mod encode;
mod integers;
mod solvers;

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{panic, thread};

use cp_ir::protocol::{Query, Reply};
use solvers::Solvers;

/// Encoding and Z3 both recurse on formulas. Pages are committed only as they are used.
const STACK_BYTES: usize = 256 << 20;
const MEMORY_POLL: Duration = Duration::from_millis(50);

static MEMORY_LIMIT_BYTES: AtomicU64 = AtomicU64::new(u64::MAX);

// `process::exit` would run Z3's destructors beside the thread that still uses it.
#[allow(unsafe_code)]
unsafe extern "C" {
    safe fn _exit(status: i32) -> !;
}

pub(crate) fn serve() -> ! {
    panic::set_hook(Box::new(|panic| {
        let _ = writeln!(io::stderr(), "{panic}");
        _exit(101)
    }));
    let (queries, received) = mpsc::channel();
    let solver = thread::Builder::new().stack_size(STACK_BYTES);
    solver
        .spawn(move || answer(&received))
        .expect("the worker can start a thread");
    thread::spawn(watch_memory);
    for line in io::stdin().lines().map_while(Result::ok) {
        let _ = queries.send(line);
    }
    _exit(0)
}

fn answer(queries: &Receiver<String>) {
    z3::set_global_param("warning", "false");
    let mut solvers = Solvers::new();
    send(&Reply::Ready(z3::full_version().to_owned()));
    for line in queries {
        let query: Query = serde_json::from_str(&line).expect("the parent is of this version");
        MEMORY_LIMIT_BYTES.store(query.memory_limit_bytes, Ordering::Relaxed);
        send(&solvers.answer(query));
    }
}

/// Z3's own limits either abort without a word or are ignored by some of its tactics.
fn watch_memory() {
    // SAFETY: this only reads a counter, which Z3 guards with its own lock.
    #[allow(unsafe_code)]
    let allocated = || unsafe { z3_sys::Z3_get_estimated_alloc_size() };
    loop {
        thread::sleep(MEMORY_POLL);
        let limit = MEMORY_LIMIT_BYTES.load(Ordering::Relaxed);
        // Until the first query, Z3 may not have made that lock.
        if limit != u64::MAX && allocated() > limit {
            return send(&Reply::OutOfMemory);
        }
    }
}

fn send(reply: &Reply) {
    let mut line = serde_json::to_vec(reply).expect("a reply is plain data");
    line.push(b'\n');
    if io::stdout().write_all(&line).is_err() {
        _exit(0)
    }
}
