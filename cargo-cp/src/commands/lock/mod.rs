//! `cargo cp lock`

mod orphans;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use clap::value_parser;
use cp_engine::locked::{Document, FOLDER, Meaning, Problem};
use cp_engine::regression::{self, Change, Verb};
use cp_lang::finding::{Finding, Level};
use itertools::Itertools;

use crate::console::{Console, counted};
use crate::diagnostic::Diagnostic;
use crate::discover::{self, Discovery};
use crate::error::{Error, Result};
use crate::files;
use crate::flags::{Overrides, Selection};
use crate::locked_file::LockedFile;
use crate::specification::Specification;
use crate::table::printable;

#[derive(clap::Args)]
pub struct Args {
    /// Rust files or folders [default: the current workspace]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Only this function or module, such as `next_day` or `dates::next_day`
    #[arg(long = "test", value_name = "NAME")]
    tests: Vec<String>,

    /// Write nothing, and fail on a stale, missing or orphaned file
    #[arg(long, conflicts_with_all = ["fresh", "prune", "effort", "seed"])]
    check: bool,

    /// Keep no old case
    #[arg(long)]
    fresh: bool,

    /// Delete the files that no function replays
    #[arg(long, conflicts_with = "tests")]
    prune: bool,

    /// Search N times as long as a build does [default: 50 times the specification's effort]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1_000_000))]
    effort: Option<u32>,

    /// Start the search elsewhere, for other new cases
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

type Locked = (Specification, LockedFile);

pub fn run(args: &Args, console: &mut Console) -> Result<()> {
    let selection = Selection {
        paths: args.paths.clone(),
        tests: args.tests.clone(),
        overrides: Overrides {
            seed: args.seed,
            ..Overrides::default()
        },
        ..Selection::default()
    };
    let mut found = discover::search(&selection, console)?;
    let locked = locked_among(std::mem::take(&mut found.specifications), console);
    let is_complete = found.is_complete && !console.has_failed();
    let claimed: BTreeSet<PathBuf> = locked.iter().map(|(_, file)| file.path()).collect();
    let orphans = whole_packages(args, &found).flat_map(|package| orphans::find(package, &claimed));
    let orphans = orphans.collect_vec();
    if locked.is_empty() && orphans.is_empty() && !console.has_failed() {
        if !args.check && !args.prune {
            let help = "add `locked` to the arguments of a `#[cp_test(..)]`";
            return Err(Error::new("no locked function was found").help(help));
        }
        console.say("no locked function was found");
    }
    let mut report = String::new();
    for (mut specification, file) in without_shared(locked, console) {
        match lock_one(args, &mut specification, &file, console) {
            Ok(lines) => report.extend(lines),
            // What has been written so far must still be told.
            Err(error) => return console.emit(&report).and(Err(error)),
        }
    }
    let pruned = orphans.iter().try_for_each(|path| {
        report.extend(orphan(args, path, is_complete, console)?);
        Ok(())
    });
    console.emit(&report).and(pruned)
}

fn locked_among(specifications: Vec<Specification>, console: &mut Console) -> Vec<Locked> {
    let mut locked = Vec::new();
    for mut specification in specifications {
        match specification.locked_file() {
            Some(Ok(file)) => locked.push((specification, file)),
            Some(Err(finding)) => console.report(specification.diagnostic(&finding)),
            // Arguments that cannot be read may have been meant to lock it.
            None => (specification.rust().into_iter())
                .filter(|test| test.arguments.to_string().contains("lock"))
                .flat_map(|test| &test.parsed.findings)
                .for_each(|finding| console.report(specification.diagnostic(finding))),
        }
    }
    locked
}

/// Reports the functions that would share a file, and leaves all of them out.
fn without_shared(locked: Vec<Locked>, console: &mut Console) -> Vec<Locked> {
    let key = |file: &LockedFile| (file.package.clone(), file.place.key());
    let mut firsts = BTreeMap::new();
    let mut shared = BTreeSet::new();
    for (specification, file) in &locked {
        let name = format!("`{}` at {}", specification.name(), specification.place());
        if let Some(other) = firsts.insert(key(file), name) {
            console.report(specification.diagnostic(&file.finding(&Problem::Shared(other))));
            shared.insert(key(file));
        }
    }
    let locked = locked.into_iter();
    locked
        .filter(|(_, file)| !shared.contains(&key(file)))
        .collect()
}

/// The packages all of whose functions were searched for.
fn whole_packages<'a>(args: &'a Args, found: &'a Discovery) -> impl Iterator<Item = &'a Path> {
    let holds = |path: &PathBuf, package: &Path| {
        path.ends_with("Cargo.toml") || package.starts_with(files::identity(path))
    };
    let packages = found
        .targets
        .iter()
        .map(|target| target.manifest_dir.as_path());
    packages.unique().filter(move |package| {
        args.tests.is_empty()
            && (args.paths.is_empty() || args.paths.iter().any(|path| holds(path, package)))
    })
}

/// Returns what to tell the user, unless an error was reported.
fn lock_one(
    args: &Args,
    specification: &mut Specification,
    file: &LockedFile,
    console: &mut Console,
) -> Result<Option<String>> {
    let resolved = specification.resolve();
    let Some((spec, ())) = specification.report(resolved, console) else {
        return Ok(None);
    };
    let mut refuse = |finding: Finding| {
        console.report(specification.diagnostic(&finding));
        Ok(None)
    };
    let (path, source) = (file.path(), file.source(&specification.files[0].path));
    let stored = Document::read(&path);
    let is_narrowed = !args.paths.is_empty() || !args.tests.is_empty();
    let old = stored.as_ref().ok().filter(|_| is_narrowed);
    if let Some(owner) = old.and_then(|old| orphans::other_owner(file, old, specification)) {
        return refuse(file.finding(&Problem::Shared(owner)));
    }
    let meaning = Meaning::of(specification.declaration());
    let problem = match stored.and_then(|old| old.replay(&spec, &meaning).map(|_| old)) {
        _ if args.fresh => None,
        Ok(mut current) => {
            if !args.check && (&current.test, &current.source) != (&spec.name.text, &source) {
                (current.test, current.source) = (spec.name.text.clone(), source);
                write(&path, &current)?;
            }
            let cases = counted(current.cases.len(), "case");
            return Ok(Some(format!(
                "{}: up to date, {cases}\n",
                files::shown(&path).display()
            )));
        }
        Err(problem) if args.check => return refuse(file.finding(&problem)),
        Err(problem) => Some(problem),
    };
    let old = match problem.as_ref().map(|_| file.versions()).transpose() {
        Ok(old) => old.unwrap_or_default(),
        Err(problem) => return refuse(file.finding(&problem)),
    };
    let solved = specification.solve(|spec, stages| {
        stages.enter("searching for the smallest suite");
        regression::revise(spec, &meaning, &old, args.effort)
    });
    let findings = solved.findings.clone();
    let Some((_, revision)) = specification.report(solved, console) else {
        return Ok(None);
    };
    let mut document = Document::new(
        &spec,
        meaning.clone(),
        &revision.suite,
        revision.stored,
        &findings,
    );
    document.source = source;
    if let Err(problem) =
        Document::parse(&document.to_string()).and_then(|new| new.replay(&spec, &meaning))
    {
        let message = format!(
            "internal error: the new file would not load: {}",
            file.finding(&problem).message
        );
        return Err(Error::new(message).help("please report this with the specification"));
    }
    write(&path, &document)?;
    Ok(Some(summary(&path, problem.as_ref(), &revision.changes)))
}

fn write(path: &Path, document: &Document) -> Result<()> {
    let folder = path.parent().unwrap_or(Path::new(FOLDER));
    fs::create_dir_all(folder)
        .map_err(|error| Error::new(format!("cannot create {}: {error}", folder.display())))?;
    files::write_atomically(path, &document.to_string())
}

fn summary(path: &Path, problem: Option<&Problem>, changes: &[Change]) -> String {
    let verbs = [
        (Verb::Kept, "kept"),
        (Verb::Dropped, "dropped"),
        (Verb::Added, "added"),
    ];
    let with = |verb: Verb| changes.iter().filter(move |change| change.verb == verb);
    let counts = verbs.map(|(verb, word)| format!("{} {word}", with(verb).count()));
    let mut lines = vec![format!(
        "{}: {}",
        files::shown(path).display(),
        counts.join(", ")
    )];
    let causes = match problem {
        Some(Problem::Stale(causes)) => causes.clone(),
        Some(Problem::Edited(cause)) => vec![cause.clone()],
        Some(Problem::Conflicted(_)) => vec!["it had merge markers".to_owned()],
        _ => Vec::new(),
    };
    lines.extend(causes.iter().map(|cause| format!("  because {cause}")));
    for (verb, word) in verbs {
        lines.extend(with(verb).map(|Change { case, reason, .. }| {
            let colon = if reason.is_empty() { "" } else { ": " };
            format!("  {word:7} {case}{colon}{reason}")
        }));
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

fn orphan(
    args: &Args,
    path: &Path,
    is_complete: bool,
    console: &mut Console,
) -> Result<Option<String>> {
    let shown = files::shown(path);
    let shown = shown.display();
    if args.prune && is_complete {
        fs::remove_file(path)
            .map_err(|error| Error::new(format!("cannot delete {shown}: {error}")))?;
        return Ok(Some(format!(
            "{shown}: deleted, as no function replays it\n"
        )));
    }
    let help = if is_complete {
        "delete it with `cargo cp lock --prune`; if its function was renamed, rename the file"
    } else {
        "not every function could be read, so `--prune` leaves it: mend what is reported above, or delete it by hand"
    };
    let level = if args.check || args.prune {
        Level::Error
    } else {
        Level::Warning
    };
    let message = format!("no function replays `{shown}`");
    console.report(Diagnostic::new(level, "lock-orphan", message).help(help));
    Ok(None)
}
