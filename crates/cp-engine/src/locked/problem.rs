//! Why a file cannot be replayed, and what to do about it.

use super::Place;
use cp_lang::finding::{Finding, Site};
use cp_lang::suggest;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    Missing,
    Unreadable(String),
    /// The line of the first merge marker.
    Conflicted(usize),
    Newer(u64),
    Damaged(String),
    /// The changes to the specification.
    Stale(Vec<String>),
    /// The specification is the same, but the cases are not what `lock` wrote.
    Edited(String),
    /// Names the other function that claims the file.
    Shared(String),
}

impl Problem {
    pub fn finding(&self, place: &Place, site: Site) -> Finding {
        const SHOWN: usize = 4;
        let (code, state, help) = match self {
            Problem::Missing => (
                "lock-missing",
                "does not exist".to_owned(),
                "run `cargo cp lock`, and commit the file; if the function was renamed, rename its file instead",
            ),
            Problem::Unreadable(cause) => (
                "lock-unreadable",
                format!("cannot be read: {cause}"),
                "make it a readable file, or remove it and run `cargo cp lock`",
            ),
            Problem::Conflicted(line) => (
                "lock-conflict",
                format!("has merge markers, from line {line}"),
                "run `cargo cp lock`, which keeps the valid cases of both sides",
            ),
            Problem::Newer(version) => (
                "lock-newer",
                format!("has format version {version}, and this release reads version 1"),
                "update cp-runtime and cargo-cp, or start again with `cargo cp lock --fresh`",
            ),
            Problem::Damaged(cause) => (
                "lock-damaged",
                format!("is damaged: {cause}"),
                "restore it from version control, or start again with `cargo cp lock --fresh`",
            ),
            Problem::Stale(changes) => {
                let mut shown: Vec<String> = changes.iter().take(SHOWN).cloned().collect();
                let more = changes.len() - shown.len();
                shown.extend((more > 0).then(|| format!("{more} more")));
                (
                    "lock-stale",
                    format!("is stale: {}", suggest::list(shown)),
                    "run `cargo cp lock`, which keeps every case that is still valid",
                )
            }
            Problem::Edited(cause) => (
                "lock-edited",
                format!("does not fit the specification: {cause}"),
                "undo the edit, or run `cargo cp lock`, which keeps every case that is still valid",
            ),
            Problem::Shared(other) => (
                "lock-shared",
                format!("is also the file of {other}"),
                "give one of them a file of its own with `locked = \"name\"`, and run `cargo cp lock`",
            ),
        };
        Finding::error(code, site, format!("`{place}` {state}")).help(help)
    }
}
