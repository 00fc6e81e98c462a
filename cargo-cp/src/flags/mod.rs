//! The flags that several commands share.

mod reading;

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::value_parser;
use cp_lang::options::{Criterion, Generator, Options};

pub use self::reading::{Reading, respell_pict_options};

/// Which specifications a command works on.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Selection {
    /// Rust files, folders or other tools' models [default: the current workspace]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Only this function, module or target, such as `next_day` or `dates::next_day`. May be repeated
    #[arg(long = "test", value_name = "NAME")]
    pub tests: Vec<String>,

    #[command(flatten)]
    pub overrides: Overrides,

    #[command(flatten)]
    pub reading: Reading,
}

impl Selection {
    pub fn read_options(&self) -> cp_formats::ReadOptions {
        self.reading
            .options(self.overrides.strength.map(usize::from))
    }
}

/// Replacements for the arguments of `#[cp_test(..)]`, with the same ranges.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
pub struct Overrides {
    /// Use this criterion instead of the specification's
    #[arg(long, value_name = "NAME", value_parser = criterion(), help_heading = GENERATION)]
    pub criterion: Option<Criterion>,

    /// Cover every combination of up to N choices
    #[arg(long, value_name = "N", conflicts_with = "criterion", value_parser = value_parser!(u16).range(1..=1_000), help_heading = GENERATION)]
    pub strength: Option<u16>,

    /// Local search for a small suite, or one fast pass
    #[arg(long, value_name = "NAME", value_parser = generator(), help_heading = GENERATION)]
    pub generator: Option<Generator>,

    /// Search N times as long as by default
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1_000_000), help_heading = GENERATION)]
    pub effort: Option<u32>,

    /// Start the search elsewhere, for another suite
    #[arg(long, value_name = "N", help_heading = GENERATION)]
    pub seed: Option<u64>,
}

const GENERATION: &str = "Generation";

impl Overrides {
    pub fn criterion(&self) -> Option<Criterion> {
        let strength = self
            .strength
            .map(|strength| Criterion::Strength(strength.into()));
        strength.or(self.criterion)
    }

    pub fn apply(&self, options: &mut Options) {
        options.criterion = self.criterion().unwrap_or(options.criterion);
        options.generator = self.generator.unwrap_or(options.generator);
        options.effort = self.effort.unwrap_or(options.effort);
        options.seed = self.seed.unwrap_or(options.seed);
    }
}

/// For a command whose answer is either read or parsed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum TextOrJson {
    #[default]
    #[value(alias = "table")]
    Text,
    Json,
}

pub fn generator_name(generator: Generator) -> &'static str {
    match generator {
        Generator::Search => "search",
        Generator::Ipog => "ipog",
    }
}

fn generator() -> impl TypedValueParser<Value = Generator> {
    let all = [Generator::Search, Generator::Ipog];
    PossibleValuesParser::new(all.map(generator_name)).map(move |name| {
        if name == generator_name(all[0]) {
            all[0]
        } else {
            all[1]
        }
    })
}

fn criterion() -> impl TypedValueParser<Value = Criterion> {
    let names =
        Criterion::NAMED.map(|(name, _)| PossibleValue::new(name).alias(name.replace('_', "-")));
    PossibleValuesParser::new(names)
        .try_map(|name| Criterion::from_name(&name.replace('-', "_")).ok_or("unknown criterion"))
}
