//! `cargo cp report`

use std::path::PathBuf;

use cp_lang::finding::Level;

use crate::console::Console;
use crate::discover;
use crate::error::{Error, Result};
use crate::flags::Selection;
use crate::locate::Results;
use crate::report::{self, Subject};

#[derive(clap::Args)]
#[command(
    after_help = "Without `--output`, it goes to stdout, or from a terminal to cp-report.html."
)]
pub struct Args {
    /// Show what failed and why, from the saved output of `cargo test` or `cargo nextest run`
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,

    #[command(flatten)]
    selection: Selection,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    console.spare_terminal("cp-report.html");
    let results = (args.results.as_ref())
        .map(|path| Results::read(path, console))
        .transpose()?;
    console.hold();
    let specifications = discover::specifications(&args.selection, console)?;
    let unread = console.release();
    for diagnostic in &unread {
        console.report(diagnostic.clone());
    }
    let mut subjects = Vec::new();
    for specification in specifications {
        let mut subject = Subject::study(specification);
        if let Some(results) = &results {
            subject.locate(results, console);
        }
        for finding in subject.findings.iter().filter(|it| it.level != Level::Note) {
            console.report(finding.clone());
        }
        subjects.push(subject);
    }
    if let Some(file) = &args.results
        && !console.has_failed()
        && !subjects.iter().any(Subject::has_results)
    {
        let message = format!("{} has no result for these specifications", file.display());
        let help = "save the output of a run that includes their tests, with `--no-fail-fast`";
        return Err(Error::new(message).help(help));
    }
    console.emit(&report::page(&subjects, &unread))?;
    if let Some(file) = console.output() {
        console.say(format!("wrote {}", file.display()));
    }
    Ok(())
}
