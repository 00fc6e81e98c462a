//! Turns on the mutant that `MUTANT` names. With `REACHED=file` instead, it notes in that file which
//! mutants each test gets to, so that a mutant need only face those tests.

use std::cell::RefCell;
use std::io::Write;
use std::sync::atomic::{AtomicU32, Ordering};
use std::{env, fs, thread};

const UNREAD: u32 = u32::MAX;
const NOTING: u32 = u32::MAX - 1;

static MUTANT: AtomicU32 = AtomicU32::new(UNREAD);

thread_local! {
    static NOTED: RefCell<Vec<bool>> = RefCell::new(vec![false; 1 << 13]);
}

#[inline]
pub fn is_on(mutant: u32) -> bool {
    match MUTANT.load(Ordering::Relaxed) {
        UNREAD | NOTING => read_or_note(mutant),
        chosen => chosen == mutant,
    }
}

#[inline(never)]
fn read_or_note(mutant: u32) -> bool {
    // Another thread may have read the environment since the caller looked.
    if MUTANT.load(Ordering::Relaxed) != NOTING {
        let unset = env::var_os("REACHED").map_or(0, |_| NOTING);
        let chosen = env::var("MUTANT").map_or(unset, |it| it.parse().unwrap());
        MUTANT.store(chosen, Ordering::Relaxed);
        return is_on(mutant);
    }
    if !NOTED.with_borrow_mut(|noted| std::mem::replace(&mut noted[mutant as usize], true)) {
        let line = format!("{mutant} {}\n", thread::current().name().unwrap_or_default());
        let file = fs::File::options().append(true).open(env::var_os("REACHED").unwrap());
        file.unwrap().write_all(line.as_bytes()).unwrap();
    }
    false
}
