//! What a reader's answers rest on, and whether that still stands.
//!
//! Most edits are to the body of a function that no answer came from. So a file is proved unchanged
//! in three steps, each dearer than the last: by its time, by its bytes, and by its skeleton, which
//! is its text without the bodies of functions, together with the bodies that were parsed.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::files::{File, Stamp, hash};
use crate::reader::Reader;
use crate::text::outline::{Entry, Kind, Outline};
use crate::text::scan::MAX_NESTING;

/// What a [`Reader`]'s answers rest on. Store it beside a cached result.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// A hash of the test's module and of how its crate is built.
    context: u64,
    /// Each with its proof, unless it could not be read.
    files: Vec<(PathBuf, Option<Proof>)>,
}

cp_message::message!(struct Record { context, files });

#[derive(Clone, Debug, PartialEq)]
struct Proof {
    stamp: Stamp,
    text: u64,
    skeleton: u64,
    /// The position of each parsed function among the file's, and the hash of its body.
    bodies: Vec<(usize, u64)>,
}

cp_message::message!(struct Proof { stamp, text, skeleton, bodies });

/// The hashes of a file, which all readers in a process share.
pub struct Hashes {
    text: u64,
    skeleton: u64,
    /// Those with a body, in the order of the text.
    functions: Vec<Arc<Entry>>,
}

impl Record {
    /// The files that were read or looked for.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|(path, _)| path.as_path())
    }
}

impl Reader {
    /// What the answers so far rest on.
    pub fn record(&self) -> Record {
        let prove = |(path, read): (PathBuf, Option<(Stamp, Arc<File>)>)| {
            (path, read.map(|(stamp, file)| Proof::of(stamp, &file)))
        };
        let files: Vec<_> = self.files.all().into_iter().map(prove).collect();
        let context = if files.is_empty() { 0 } else { self.context() };
        Record { context, files }
    }

    /// Whether the questions asked for `record` would get the same answers now. Outlines only the
    /// files that lead to the test and those that have changed. If not, the answers may still be
    /// the same.
    pub fn is_current(&self, record: &Record) -> bool {
        let stands = |(path, proof): &(PathBuf, Option<Proof>)| match (Stamp::of(path), proof) {
            (None, None) => true,
            (Some(now), Some(proof)) => {
                proof.has_same_text(now, path)
                    || (self.files.read(path)).is_ok_and(|file| proof.has_same_items(&file))
            }
            _ => false,
        };
        record.files.is_empty()
            || record.context == self.context() && record.files.iter().all(stands)
    }
}

impl Proof {
    fn of(stamp: Stamp, file: &File) -> Self {
        let hashes = Hashes::of(file);
        let parsed = (hashes.functions.iter().enumerate())
            .filter(|(_, function)| function.is_parsed.load(Ordering::Relaxed));
        Self {
            stamp,
            text: hashes.text,
            skeleton: hashes.skeleton,
            bodies: parsed
                .map(|(position, function)| (position, body_hash(file, function)))
                .collect(),
        }
    }

    fn has_same_text(&self, now: Stamp, path: &Path) -> bool {
        now.proves_unchanged(self.stamp)
            || now.size == self.stamp.size
                && fs::read(path).is_ok_and(|bytes| hash(&bytes) == self.text)
    }

    fn has_same_items(&self, file: &File) -> bool {
        let hashes = Hashes::of(file);
        let is_same = |&(position, body): &(usize, u64)| {
            (hashes.functions.get(position))
                .is_some_and(|function| body_hash(file, function) == body)
        };
        hashes.skeleton == self.skeleton && self.bodies.iter().all(is_same)
    }
}

impl Hashes {
    fn of(file: &File) -> &Self {
        file.hashes.get_or_init(|| {
            let mut functions = Vec::new();
            collect_functions(&file.outline, &file.text, 0, &mut functions);
            let (mut skeleton, mut start) = (String::new(), 0);
            for body in functions
                .iter()
                .filter_map(|function| function.body.as_ref())
            {
                skeleton += &file.text[start..body.start];
                start = body.end;
            }
            skeleton += &file.text[start..];
            Self {
                text: hash(file.text.as_bytes()),
                skeleton: hash(skeleton.as_bytes()),
                functions,
            }
        })
    }
}

fn collect_functions(outline: &Outline, text: &str, depth: usize, found: &mut Vec<Arc<Entry>>) {
    for entry in &outline.entries {
        match entry.kind {
            // The last brackets of a function without a body are its parameters.
            Kind::Function if entry.body.is_some() && text[..entry.range.end].ends_with('}') => {
                found.push(Arc::clone(entry));
            }
            Kind::Module | Kind::Impl | Kind::Trait if depth < MAX_NESTING => {
                collect_functions(entry.members(text), text, depth + 1, found);
            }
            _ => {}
        }
    }
}

fn body_hash(file: &File, function: &Entry) -> u64 {
    hash(file.text[function.range.clone()].as_bytes())
}
