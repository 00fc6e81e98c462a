//! The command-line flags that say how to read a model.

use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Melba,
    Tsl,
    Pict,
    Acts,
    Casa,
}

#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "reading")]
pub struct Args {
    /// The format of another tool's model [default: detected from its content]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub from: Option<Format>,

    /// What separates values: a character, `tab` or `space` (/d) [default: ,]
    #[arg(long, value_name = "CHAR", value_parser = character, help_heading = PICT)]
    pub value_separator: Option<char>,

    /// What separates the names of one value (/a) [default: |]
    #[arg(long, value_name = "CHAR", value_parser = character, help_heading = PICT)]
    pub alias_separator: Option<char>,

    /// What marks a value as invalid (/n) [default: ~]
    #[arg(long, value_name = "CHAR", value_parser = character, help_heading = PICT)]
    pub negative_prefix: Option<char>,

    /// Rows, whole or partial, that the suite must hold (/e)
    #[arg(long, value_name = "FILE", help_heading = PICT)]
    pub seed_rows: Option<PathBuf>,

    /// Pick a random --seed, and report it (/r)
    #[arg(long, help_heading = PICT)]
    pub randomize: bool,

    /// Tell upper from lower case in names and values (/c)
    #[arg(long, help_heading = PICT)]
    pub case_sensitive: bool,

    /// The command's own `--strength` (/o), which may not exceed a PICT model's parameters.
    #[arg(skip)]
    pub strength: Option<usize>,
}

const PICT: &str = "PICT models";

impl Args {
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

fn character(text: &str) -> Result<char, String> {
    match text.to_ascii_lowercase().as_str() {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text
            .parse()
            .map_err(|_| "expected one character, `tab` or `space`".to_owned()),
    }
}

/// Short enough to type again.
pub(super) fn random_seed() -> u64 {
    RandomState::new().hash_one(()) % 1_000_000
}

/// Turns options in PICT's own spelling, such as `/o:3` and `/c`, into this command's flags.
pub fn respell_pict_options(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let respell = |argument: OsString| match argument.to_str().and_then(flag_for) {
        Some(flag) if !Path::new(&argument).exists() => flag.into(),
        _ => argument,
    };
    arguments.into_iter().map(respell).collect()
}

fn flag_for(argument: &str) -> Option<String> {
    let option = argument.strip_prefix(['/', '-'])?;
    let (letter, value) = match option.split_once(':') {
        Some((letter, value)) => (letter, Some(value)),
        None => (option, None),
    };
    Some(match (letter.to_ascii_lowercase().as_str(), value) {
        ("o", Some(max)) if max.eq_ignore_ascii_case("max") => {
            "--criterion=all_combinations".into()
        }
        ("o", Some(order)) => format!("--strength={order}"),
        ("d", Some(character)) => format!("--value-separator={character}"),
        ("a", Some(character)) => format!("--alias-separator={character}"),
        ("n", Some(character)) => format!("--negative-prefix={character}"),
        ("e", Some(file)) => format!("--seed-rows={file}"),
        ("r", Some(seed)) => format!("--seed={seed}"),
        ("r", None) => "--randomize".into(),
        ("c", None) => "--case-sensitive".into(),
        _ => return None,
    })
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
