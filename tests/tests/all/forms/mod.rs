//! Ordered choices, outcomes, examples and conditional choices.

use std::process::Command;

use cp_tests::Run;

mod conditional;
mod examples;
mod ordered;
mod outcomes;
mod pasting;

const CRITERIA: [&str; 10] = [
    "each_choice",
    "base_choice",
    "pairwise",
    "three_way",
    "all_combinations",
    "thorough, budget = 90",
    "pairwise, generator = ipog",
    "pairwise, inputs = boundaries",
    "pairwise, inputs = varied",
    "each_choice, inputs = random(2)",
];

/// Runs this binary's tests of `function`, a path below this module.
fn run(function: &str, flags: &[&str]) -> Run {
    let mut binary = Command::new(std::env::current_exe().unwrap());
    let filter = format!("forms::{function}::");
    Run::of(binary.arg(filter).args(flags).arg("--color=never"))
}
