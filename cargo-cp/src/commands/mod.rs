//! The command line. Each command has a file with its `Args` and its `run`.

mod audit;
mod cases;
mod check;
mod compare;
mod completions;
mod draft;
mod explain;
mod export;
mod import;
mod locate;
mod lock;
mod report;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use cp_lang::finding::Level;

use crate::console::Console;
use crate::diagnostic::Diagnostic;
use crate::error::Result;

/// Check, inspect and compare category-partition specifications without building them.
#[derive(Parser)]
#[command(
    name = "cargo-cp",
    bin_name = "cargo cp",
    version,
    max_term_width = 100
)]
#[command(after_help = "Exit status: 0, 1 for findings, 2 for misuse.")]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Write the result to FILE instead of stdout
    #[arg(long, short, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Verify specifications, with rustc-style diagnostics
    Check(check::Args),
    /// Show the frames and inputs that the macro generates
    Cases(cases::Args),
    /// Count the cases for each criterion and generator, with a lower bound
    Compare(compare::Args),
    /// Show an input that has some choices, or the minimal reason why none does
    Explain(explain::Args),
    /// Write one HTML file that shows specifications, their cases and their coverage
    Report(report::Args),
    /// Print another tool's model as a `#[cp_test]` function
    Import(import::Args),
    /// Write a regression suite for existing functions, with categories from their branches
    Draft(draft::Args),
    /// Write, update or verify the committed suites of `locked` functions
    Lock(lock::Args),
    /// Print source files with their suites as plain `#[test]` functions, which need no dependency
    Export(export::Args),
    /// Run a suite and name the smallest combinations of choices that explain its failures
    Locate(locate::Args),
    /// Show what existing inputs cover, which are redundant, and the cases that complete them
    Audit(audit::Args),
    /// Print a script that completes `cargo-cp` commands in a shell
    Completions(completions::Args),
}

impl Command {
    fn run(self, console: &mut Console) -> Result<()> {
        match self {
            Command::Check(args) => check::run(&args, console),
            Command::Cases(args) => cases::run(&args, console),
            Command::Compare(args) => compare::run(&args, console),
            Command::Explain(args) => explain::run(&args, console),
            Command::Report(args) => report::run(&args, console),
            Command::Import(args) => import::run(&args, console),
            Command::Draft(args) => draft::run(&args, console),
            Command::Lock(args) => lock::run(&args, console),
            Command::Export(args) => export::run(&args, console),
            Command::Locate(args) => locate::run(&args, console),
            Command::Audit(args) => audit::run(&args, console),
            Command::Completions(args) => completions::run(&args, console),
        }
    }
}

/// Runs `cargo-cp ARGUMENTS`, or `cargo-cp cp ARGUMENTS` as Cargo calls it.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut arguments: Vec<OsString> = arguments.into_iter().collect();
    if arguments.get(1).is_some_and(|first| first == "cp") {
        arguments.remove(1);
    }
    let cli = Cli::parse_from(crate::flags::respell_pict_options(arguments));
    let prints_rust = matches!(
        cli.command,
        Command::Import(_) | Command::Draft(_) | Command::Export(_)
    );
    let mut console = Console::new(cli.output, prints_rust);
    let Err(error) = cli.command.run(&mut console) else {
        return ExitCode::from(u8::from(console.has_failed()));
    };
    let mut diagnostic = Diagnostic::new(Level::Error, "", error.message);
    diagnostic.help = error.help;
    for held in console.release() {
        console.report(held);
    }
    console.say(diagnostic.render(None).trim_end());
    ExitCode::from(2)
}
