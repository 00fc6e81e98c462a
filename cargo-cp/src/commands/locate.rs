//! `cargo cp locate`

use std::path::PathBuf;
use std::rc::Rc;

use cp_lang::finding::Level;
use itertools::Itertools;
use serde::Serialize;

use crate::console::Console;
use crate::diagnostic::Diagnostic;
use crate::discover::Target;
use crate::error::{Error, Result};
use crate::flags::{Selection, TextOrJson};
use crate::locate::{Located, Results, Runner, TestStatus};
use crate::specification::Specification;
use crate::{discover, json};

#[derive(clap::Args)]
pub struct Args {
    /// Read the saved output of `cargo test` or `cargo nextest run`, and run nothing
    #[arg(long, value_name = "FILE", conflicts_with = "cargo")]
    results: Option<PathBuf>,

    /// The leading combinations as text, or all of them as JSON
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,

    #[command(flatten)]
    selection: Selection,

    /// Passed on to `cargo test`, such as `--release` or `--features NAME`
    #[arg(last = true, value_name = "CARGO_ARGS")]
    cargo: Vec<String>,
}

#[derive(Serialize)]
struct Document {
    specifications: Vec<Located>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let saved = (args.results.as_ref())
        .map(|path| Results::read(path, console))
        .transpose()?;
    let found = discover::specifications(&args.selection, console)?;
    let targets: Vec<Option<Rc<Target>>> = match saved {
        Some(_) => vec![None; found.len()],
        None => (found.iter().map(|one| runnable(one).map(Some))).try_collect()?,
    };
    let mut built: Option<(&Rc<Target>, Runner<'_>)> = None;
    let (mut specifications, mut absent) = (Vec::new(), Vec::new());
    for (mut specification, target) in found.into_iter().zip(&targets) {
        let solved = specification.suite();
        let Some((spec, suite)) = specification.report(solved, console) else {
            continue;
        };
        let name = specification.name();
        let mut fresh = Results::default();
        if let Some(target) = target {
            let runner = match built.take() {
                Some((known, runner)) if Rc::ptr_eq(known, target) => runner,
                _ => Runner::build(target, &args.cargo)?,
            };
            fresh = runner.run(&name)?;
            built = Some((target, runner));
        }
        let results = saved.as_ref().unwrap_or(&fresh);
        let located = Located::new(&specification, &spec, &suite, results, console);
        if located.count(TestStatus::Failed) > 0 || located.is_cut_short {
            console.fail();
        }
        if located.has_results() {
            specifications.push(located);
        } else if !located.is_cut_short {
            absent.push(format!("`{name}`"));
        }
    }
    if !absent.is_empty() {
        let message = format!("there is no result for {}", absent.join(", "));
        let help = match saved {
            Some(_) => "save the output of a run that includes its tests, with `--no-fail-fast`",
            None => {
                "if a `cfg` leaves its tests out, pass what it needs, as in `-- --features NAME`"
            }
        };
        if specifications.is_empty() {
            return Err(Error::new(message).help(help));
        }
        console.report(Diagnostic::new(Level::Warning, "no-results", message).help(help));
    }
    console.emit(&match args.format {
        TextOrJson::Json => json::document(Document { specifications }),
        TextOrJson::Text => (specifications.iter())
            .map(|located| located.text(console.width()))
            .join("\n"),
    })
}

fn runnable(specification: &Specification) -> Result<Rc<Target>> {
    let name = specification.name();
    let Some(test) = specification.rust() else {
        return Err(
            Error::new(format!("`{name}` is a model, and has no tests to run"))
                .help("make it a test with `cargo cp import`"),
        );
    };
    if specification.is_overridden {
        return Err(Error::new(format!(
            "flags cannot change the tests that `{name}` compiles to"
        ))
        .help("set the option in `#[cp_test(..)]` instead"));
    }
    test.target.clone().ok_or_else(|| {
        Error::new(format!("no Cargo target includes `{name}`"))
            .help("declare its file with `mod`, or give its results with `--results FILE`")
    })
}
