//! Why a question about the source has no certain answer.

use std::fmt;
use std::path::PathBuf;

pub type Result<T> = std::result::Result<T, Unreadable>;

/// A line of a file, counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: PathBuf,
    pub line: usize,
}

/// Something that cannot be read. The caller adds what was being read, and the way round.
#[derive(Clone, Debug)]
pub struct Unreadable {
    pub cause: Cause,
    /// A clause, such as "`cfg(loom)` cannot be settled".
    pub reason: String,
    /// What blocks, if it has a place in the source.
    pub location: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A macro makes it, or may.
    Macro,
    /// A `cfg` cannot be settled.
    Cfg,
    /// A name has several meanings.
    Ambiguous,
    /// A file, a crate or the test's own module is not found, or is not valid Rust.
    Source,
    /// One of the limits in the crate's documentation.
    Limit,
}

impl Unreadable {
    pub(crate) fn new(cause: Cause, reason: impl Into<String>) -> Self {
        Self {
            cause,
            reason: reason.into(),
            location: None,
        }
    }

    /// Keeps a location that it already has, which is closer to the cause.
    pub(crate) fn at(mut self, location: Location) -> Self {
        self.location.get_or_insert(location);
        self
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let here = std::env::current_dir().unwrap_or_default();
        let file = self.file.strip_prefix(here).unwrap_or(&self.file);
        write!(f, "{}:{}", file.display(), self.line)
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            Some(location) => write!(f, "{} ({location})", self.reason),
            None => f.write_str(&self.reason),
        }
    }
}

impl std::error::Error for Unreadable {}
