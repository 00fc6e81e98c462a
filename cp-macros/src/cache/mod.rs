//! Keeps outcomes by content: in memory for an editor, and under the target directory for builds.
//!
//! Any trouble with the directory or a file only means that the suite is generated again.

mod disk;
mod location;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use cp_engine::Outcome;
use cp_engine::spec::Spec;
use cp_lang::declaration::Declaration;

use disk::Disk;

/// An editor's process lives long, and meets a new specification at each keystroke.
const MEMORY_BYTES: usize = 16 << 20;
const DISK_BYTES: u64 = 64 << 20;

pub(crate) fn generate(declaration: &mut Declaration) -> Outcome {
    static MEMORY: Mutex<Memory> = Mutex::new(Memory::new(MEMORY_BYTES));
    static DISK: LazyLock<Option<Disk>> = LazyLock::new(|| {
        let arguments: Vec<_> = std::env::args_os().collect();
        let directory = location::find(&arguments, Path::new(env!("OUT_DIR")))?;
        Some(Disk::new(directory, DISK_BYTES))
    });
    look_up(
        &MEMORY,
        DISK.as_ref(),
        declaration,
        crate::solving::generate,
    )
}

fn look_up(
    memory: &Mutex<Memory>,
    disk: Option<&Disk>,
    declaration: &mut Declaration,
    generate: impl FnOnce(&Arc<Spec>) -> Outcome,
) -> Outcome {
    let key = key_of(declaration);
    if let Some(outcome) = lock(memory).get(&key).and_then(decode) {
        return outcome;
    }
    if let Some(bytes) = disk.and_then(|disk| disk.read(&key))
        && let Some(outcome) = decode(&bytes)
    {
        lock(memory).insert(key, bytes);
        return outcome;
    }
    // These errors are quick to find, and point at sites that only this declaration has.
    let outcome = match cp_engine::resolve::resolve(declaration) {
        Ok(spec) => generate(&Arc::new(spec)),
        Err(findings) => {
            return Outcome {
                suite: None,
                findings,
            };
        }
    };
    let Ok(bytes) = serde_json::to_vec(&outcome) else {
        return outcome;
    };
    // A timeout may not happen again, so a failure is not kept for the next build.
    if let Some(disk) = disk.filter(|_| outcome.suite.is_some()) {
        disk.write(&key, &bytes);
    }
    lock(memory).insert(key, bytes);
    outcome
}

fn decode(bytes: &[u8]) -> Option<Outcome> {
    // As `str`, the text is checked once and not again for each string in it.
    serde_json::from_str(str::from_utf8(bytes).ok()?).ok()
}

fn key_of(declaration: &Declaration) -> String {
    [env!("CP_ENGINE_BUILD"), &declaration.fingerprint()].join(" ")
}

fn lock(memory: &Mutex<Memory>) -> MutexGuard<'_, Memory> {
    memory.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keys and encoded outcomes, the most recently used first.
struct Memory {
    entries: VecDeque<(String, Vec<u8>)>,
    bytes: usize,
    max_bytes: usize,
}

impl Memory {
    const fn new(max_bytes: usize) -> Self {
        Self {
            entries: VecDeque::new(),
            bytes: 0,
            max_bytes,
        }
    }

    fn get(&mut self, key: &str) -> Option<&[u8]> {
        let position = self.entries.iter().position(|(known, _)| known == key)?;
        let entry = self.entries.remove(position)?;
        self.entries.push_front(entry);
        Some(&self.entries[0].1)
    }

    fn insert(&mut self, key: String, outcome: Vec<u8>) {
        self.bytes += key.len() + outcome.len();
        self.entries.push_front((key, outcome));
        while self.bytes > self.max_bytes
            && self.entries.len() > 1
            && let Some((key, outcome)) = self.entries.pop_back()
        {
            self.bytes -= key.len() + outcome.len();
        }
    }
}
