//! Suites that are committed as files, and replayed without a solver.
//!
//! Version 1 of the format, which `docs/regression-suites.md` describes, must load for ever. So a
//! file names everything it refers to, and shares no encoding with the rest of the engine.

mod canonical;
mod document;
mod forms;
mod json;
mod meaning;
mod place;
mod problem;
mod replay;
mod snapshot;
mod stored;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use canonical::canonical;
pub use document::{Document, read_text};
pub use forms::key_of;
pub use json::Json;
pub use meaning::Meaning;
pub use place::{FOLDER, Place};
pub use problem::Problem;
#[cfg(feature = "cli")]
pub(crate) use replay::Known;
pub use replay::outcome;
pub use snapshot::{snapshot_heading, snapshot_name};
pub use stored::StoredCase;
pub use values::Decoder;
