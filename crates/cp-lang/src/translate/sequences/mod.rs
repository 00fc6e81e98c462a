//! Strings, sequences and iterators.

pub(super) mod adaptors;
#[cfg(feature = "regex")]
mod automaton;
pub(super) mod building;
pub(super) mod changing;
pub(super) mod comparing;
mod consumers;
mod folding;
pub(super) mod items;
pub(super) mod parsing;
mod positions;
pub(super) mod recoding;
pub(super) mod regex;
mod searching;
pub(super) mod slices;
mod splitting;
pub(super) mod stepping;
pub(super) mod strings;
pub(super) mod text;
