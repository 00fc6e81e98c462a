//! `cargo cp check`

use cp_lang::finding::Level;
use serde::Serialize;

use crate::console::{Console, counted};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Result;
use crate::flags::{Selection, TextOrJson};
use crate::{discover, json};

#[derive(clap::Args)]
pub struct Args {
    /// Diagnostics on stderr, or JSON on stdout
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,

    /// Exit with status 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Checked {
    name: String,
    location: Place,
    /// `None` after an error.
    cases: Option<usize>,
}

#[derive(Serialize)]
struct Document {
    specifications: Vec<Checked>,
    findings: Vec<Diagnostic>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let is_data = args.format == TextOrJson::Json || console.output().is_some();
    if is_data {
        console.hold();
    }
    let mut specifications = Vec::new();
    for mut specification in discover::specifications(&args.selection, console)? {
        let solved = specification.suite_with_notes();
        let result = specification.report(solved, console);
        specifications.push(Checked {
            name: specification.name(),
            location: specification.place(),
            cases: result.map(|(_, suite)| suite.cases.len()),
        });
    }
    if args.deny_warnings && console.count(Level::Warning) > 0 {
        console.fail();
    }
    let summary = summary(specifications.len(), console);
    let findings = console.release();
    if args.format == TextOrJson::Json {
        console.emit(&json::document(Document {
            specifications,
            findings,
        }))?;
    } else if is_data {
        console.emit(
            &findings
                .iter()
                .map(|finding| finding.render_unstyled() + "\n")
                .collect::<String>(),
        )?;
    }
    console.say(summary);
    Ok(())
}

fn summary(checked: usize, console: &Console) -> String {
    let levels = [
        (Level::Error, "error"),
        (Level::Warning, "warning"),
        (Level::Note, "note"),
    ];
    let counts: Vec<String> = levels
        .into_iter()
        .filter(|&(level, _)| console.count(level) > 0)
        .map(|(level, noun)| counted(console.count(level), noun))
        .collect();
    let found = if counts.is_empty() {
        "no findings".to_owned()
    } else {
        counts.join(", ")
    };
    format!("checked {}: {found}", counted(checked, "specification"))
}
