//! How to read a model. All but the format and the encoding are PICT's options.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Melba,
    Tsl,
    Pict,
    Acts,
    Casa,
}

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// `None` detects the format from the content.
    pub from: Option<Format>,
    /// Of a file that is not Unicode.
    pub encoding: Option<&'static crate::text::Encoding>,
    pub value_separator: Option<char>,
    pub alias_separator: Option<char>,
    /// What marks a value as invalid.
    pub negative_prefix: Option<char>,
    /// A file of rows, whole or partial, that the suite must hold.
    pub seed_rows: Option<PathBuf>,
    /// Picks a random seed, and reports it in a finding.
    pub randomize: bool,
    pub case_sensitive: bool,
    /// The strength that was asked for, which may not exceed a PICT model's parameters.
    pub strength: Option<usize>,
}

impl ReadOptions {
    /// A flag in use that only a PICT model heeds.
    pub(super) fn pict_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--value-separator", self.value_separator.is_some()),
            ("--alias-separator", self.alias_separator.is_some()),
            ("--negative-prefix", self.negative_prefix.is_some()),
            ("--seed-rows", self.seed_rows.is_some()),
            ("--case-sensitive", self.case_sensitive),
        ];
        flags
            .into_iter()
            .find_map(|(flag, used)| used.then_some(flag))
    }
}

/// Short enough to type again.
pub(super) fn random_seed() -> u64 {
    RandomState::new().hash_one(()) % 1_000_000
}

impl Format {
    /// What a file in this format looks like, for someone whose file does not.
    pub(super) fn outline(self) -> String {
        let outline = match self {
            Format::Melba => "a parameter starts with `Parameter(1): Size of type Integer`",
            Format::Tsl => "a category is a line like `Size:`, and a choice a line like `empty.`",
            Format::Pict => "a parameter is a line like `Size: 1, 2, 3`",
            Format::Acts => "under `[Parameter]`, a parameter is a line like `Size (int): 1, 2, 3`",
            Format::Casa => "a model is the strength, the number of parameters, then their sizes",
        };
        format!("{outline}; if this file is not {self}, name its format with `--from`")
    }
}

impl std::fmt::Display for Format {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Format::Melba => "Melba",
            Format::Tsl => "TSL",
            Format::Pict => "PICT",
            Format::Acts => "ACTS",
            Format::Casa => "CASA",
        })
    }
}
