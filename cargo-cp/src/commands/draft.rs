//! `cargo cp draft`

use std::fs;
use std::path::Path;

use cp_engine::locked::{Document, FOLDER};
use cp_lang::finding::Level;
use itertools::Itertools;

use crate::console::{self, Console, counted};
use crate::diagnostic::Diagnostic;
use crate::draft::{self, Catalog, Entry, Home, Package};
use crate::error::{Error, Result};
use crate::files;
use crate::progress::Progress;
use crate::table::Table;

#[derive(clap::Args)]
pub struct Args {
    /// Rust paths of functions, methods, types, modules or crates, such as `my_crate::billing`
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<String>,

    /// Replace the file that `--output` names. That file also picks the package
    #[arg(long)]
    force: bool,

    /// Skip the private functions of a module or a crate
    #[arg(long)]
    only_public: bool,
}

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let output = console.output().map(Path::to_owned);
    if let Some(path) = output.as_ref().filter(|it| it.is_file() && !args.force) {
        let message = format!("{} exists already", path.display());
        return Err(Error::new(message).help("name another file, or replace it with `--force`"));
    }
    let first = args.paths[0]
        .trim_start_matches("::")
        .split("::")
        .next()
        .unwrap_or_default();
    let package = Package::find(output.as_deref(), &first.replace('-', "_"))?;
    let catalog = Catalog::of(
        &package,
        &args.paths,
        !args.only_public,
        &taken_names(&package, output.as_deref()),
    )?;
    for job in &catalog.jobs {
        console.protect(&job.file);
    }
    console.check_output()?;
    let progress = Progress::start("the draft");
    let entries = draft::draft_all(catalog.jobs, &progress.stages());
    drop(progress);

    let (text, failure) = draft::write(&entries, &package, &args.paths);
    for reason in catalog.unread.iter().unique() {
        console.report(Diagnostic::new(
            Level::Note,
            "unread",
            format!("some functions may be missing: {reason}"),
        ));
    }
    if let Some(why) = failure {
        console.report(
            Diagnostic::new(Level::Warning, "unformatted", "the draft is not formatted").help(why),
        );
    }
    if text.is_empty() {
        console.say(table(&entries));
        console.report(Diagnostic::new(
            Level::Error,
            "nothing-drafted",
            "no function could be drafted, so nothing is written",
        ));
        return Ok(());
    }
    if let Some(folder) = output
        .as_deref()
        .and_then(Path::parent)
        .filter(|it| it.ends_with("tests"))
    {
        // A package without tests is what this command is for. Any other failure shows in writing.
        let _ = fs::create_dir(folder);
    }
    console.emit(&text)?;
    let tests = package.folder.join("tests");
    if let Some(path) = &output
        && !files::identity(path).starts_with(files::identity(&tests))
        && entries.iter().any(is_public)
    {
        let message = format!("Cargo does not look for tests at {}", path.display());
        let help = format!("move the file into {}", files::shown(&tests).display());
        console.report(Diagnostic::new(Level::Warning, "misplaced", message).help(help));
    }
    console.say(table(&entries));
    console.say(next_steps(&entries, &package, output.as_deref()));
    Ok(())
}

/// The locked suites that belong to another file than `output`.
fn taken_names(package: &Package, output: Option<&Path>) -> Vec<String> {
    let output = output.map(files::identity);
    let name = |file: fs::DirEntry| {
        let source = Document::read(&file.path())
            .ok()
            .map(|it| files::identity(&package.folder.join(it.source)));
        Some(file.path().file_stem()?.to_str()?.to_owned())
            .filter(|_| source.is_none() || source != output)
    };
    let files = fs::read_dir(package.folder.join(FOLDER))
        .into_iter()
        .flatten();
    files.flatten().filter_map(name).collect()
}

fn table(entries: &[Entry]) -> String {
    let mut table = Table::new(["function", "result", "budget", "remark"]);
    for Entry { job, result } in entries {
        let (verdict, cases, remark) = match result {
            Ok(drafted) => {
                let untraced = &drafted.draft.untraced;
                let lines = untraced.first().map(|first| match untraced.len() {
                    1 => format!("untraced: {first}"),
                    count => format!("untraced: {first} and {} more", count - 1),
                });
                let private = matches!(job.home, Ok(Home::Module(..)))
                    .then(|| format!("paste into {}", job.place.0));
                let verdict = if untraced.is_empty() {
                    "drafted"
                } else {
                    "partly traced"
                };
                (
                    verdict,
                    drafted.draft.cases().to_string(),
                    lines.into_iter().chain(private).join("; "),
                )
            }
            Err(reason) => ("left out", String::new(), reason.clone()),
        };
        table.row([job.title.as_str(), verdict, &cases, &remark]);
    }
    let drafts = entries
        .iter()
        .filter_map(|it| it.result.as_ref().ok())
        .collect_vec();
    format!(
        "{}\ndrafted {} of {}, with up to {}",
        table.render(console::width_of(std::io::stderr())),
        drafts.len(),
        counted(entries.len(), "function"),
        counted(drafts.iter().map(|it| it.draft.cases()).sum(), "case"),
    )
}

fn is_private(entry: &Entry) -> bool {
    entry.result.is_ok() && matches!(entry.job.home, Ok(Home::Module(..)))
}

fn is_public(entry: &Entry) -> bool {
    entry.result.is_ok() && !is_private(entry)
}

fn next_steps(entries: &[Entry], package: &Package, output: Option<&Path>) -> String {
    // Until it is published, the runtime is beside the source that this program was built from.
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("cp-runtime");
    let runtime = if beside.is_dir() {
        &beside
    } else {
        Path::new("CHECKOUT/cp-runtime")
    };
    let add = format!("cargo add --dev cp-runtime --features snapshot --path {runtime:?}");
    let steps = [
        (
            output.is_none() && entries.iter().any(is_public),
            "# save the draft in tests/, or draft again with `--output tests/NAME.rs`",
        ),
        (
            entries.iter().any(is_private),
            "# paste each `mod drafted` where its comment says",
        ),
        (!package.has_runtime(), &add),
        (true, "cargo cp lock"),
        (
            true,
            "cargo insta test --review    # after `cargo install cargo-insta`; or `INSTA_UPDATE=always cargo test`",
        ),
    ];
    let steps = steps
        .iter()
        .filter(|it| it.0)
        .map(|it| format!("\n  {}", it.1));
    format!("\nnext:{}", String::from_iter(steps))
}
