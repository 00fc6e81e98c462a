//! Says which of the mutants compiled into a judge is running. They are numbered from 1.

use std::sync::atomic::{AtomicU32, Ordering};

static MUTANT: AtomicU32 = AtomicU32::new(0);

pub fn turn_on(mutant: u32) {
    MUTANT.store(mutant, Ordering::Relaxed);
}

pub fn is_on(mutant: u32) -> bool {
    MUTANT.load(Ordering::Relaxed) == mutant
}
