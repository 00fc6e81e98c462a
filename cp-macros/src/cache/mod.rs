//! Keeps outcomes by content: in memory for an editor, and under the target directory for builds.
//!
//! Any trouble with the directory or a file only means that the suite is generated again.
//!
//! An outcome that rests on source is used while that source stands. After an edit, the conditions
//! are translated again, and solved again only if a definition that they reach has changed.

mod disk;
mod location;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use cp_engine::Outcome;
use cp_engine::spec::Spec;
use cp_ir::hash::stable_hash;
use cp_lang::Definitions;
use cp_lang::declaration::Declaration;
use cp_source::{Reader, Record};

use crate::own_code::OwnCode;
use disk::Disk;

/// An editor's process lives long, and meets a new specification at each keystroke.
const MEMORY_BYTES: usize = 16 << 20;
const DISK_BYTES: u64 = 64 << 20;

struct Entry {
    outcome: Outcome,
    own_code: OwnCode,
    /// If source was read: which, and the [`digest`] of what was made of it.
    source: Option<(Record, u64)>,
}

cp_message::message!(struct Entry { outcome, own_code, source });

/// With `needs_types`, the declaration's types are read even where the suite is known.
pub(crate) fn generate(declaration: &mut Declaration, needs_types: bool) -> (Outcome, OwnCode) {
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
        needs_types,
        crate::solving::generate,
    )
}

fn look_up(
    memory: &Mutex<Memory>,
    disk: Option<&Disk>,
    declaration: &mut Declaration,
    needs_types: bool,
    generate: impl FnOnce(&Arc<Spec>) -> Outcome,
) -> (Outcome, OwnCode) {
    let fetch = |key: &str| {
        if let Some(entry) = lock(memory).get(key).and_then(decode) {
            return Some(entry);
        }
        let bytes = disk?.read(key)?;
        let entry = decode(&bytes)?;
        lock(memory).insert(key.to_owned(), bytes);
        Some(entry)
    };
    let definitions = declaration.definitions.clone();
    let (key, reader) = (key_of(declaration), definitions.reader());
    // In another file, the same specification may name other things.
    let local_key = format!("{key} {:?}", reader.and_then(Reader::test_file));
    let is_current = |entry: &Entry| match (&entry.source, reader) {
        (Some((record, _)), Some(reader)) => reader.is_current(record),
        (source, _) => source.is_none(),
    };
    // The check for a forgotten variant names its enum through the types, too.
    let suffices = |entry: &Entry| {
        let has_enums = (entry.outcome.suite.iter()).any(|suite| !suite.enums.is_empty());
        entry.own_code.inputs.is_empty() || !(needs_types || has_enums)
    };
    let earlier = match fetch(&key).or_else(|| fetch(&local_key)) {
        Some(entry) if suffices(&entry) && is_current(&entry) => {
            return (entry.outcome, entry.own_code);
        }
        earlier => earlier,
    };
    let unsolved = |findings| {
        (
            Outcome {
                suite: None,
                findings,
            },
            OwnCode::default(),
        )
    };
    let spec = match cp_engine::resolve::resolve(declaration) {
        _ if definitions.is_provisional() => return unsolved(Vec::new()),
        Ok(spec) => Arc::new(spec),
        // These errors are quick to find, and point at sites that only this declaration has.
        Err(findings) => return unsolved(findings),
    };
    let reader = reader.filter(|_| definitions.is_open());
    let digest = reader.map(|_| digest(&definitions, &spec));
    let outcome = earlier
        .filter(|entry| entry.source.as_ref().map(|(_, digest)| *digest) == digest)
        .map_or_else(|| generate(&spec), |entry| entry.outcome);
    let entry = Entry {
        own_code: OwnCode::of(declaration, outcome.suite.as_ref()),
        source: reader.map(Reader::record).zip(digest),
        outcome,
    };
    if let Ok(bytes) = serde_json::to_vec(&entry) {
        let key = if reader.is_some() { local_key } else { key };
        // A timeout may not happen again, so a failure is not kept for the next build.
        if let Some(disk) = disk.filter(|_| entry.outcome.suite.is_some()) {
            disk.write(&key, &bytes);
        }
        lock(memory).insert(key, bytes);
    }
    (entry.outcome, entry.own_code)
}

/// The terms count too, as an edited `use` may lead from one reached definition to another.
fn digest(definitions: &Definitions, spec: &Spec) -> u64 {
    stable_hash(&format!("{:?} {:?}", definitions.texts(), spec.conditions))
}

fn decode(bytes: &[u8]) -> Option<Entry> {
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
