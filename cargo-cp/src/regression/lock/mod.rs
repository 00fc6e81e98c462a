//! Brings a locked file up to date with its specification.

mod conflict;
mod extend;
pub mod orphans;
mod recall;
mod revise;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cp_engine::locked::{self, Document, Meaning, Place, Problem};
use cp_engine::spec::Spec;
use cp_engine::suite::Suite;
use cp_lang::finding::Finding;

pub use self::revise::{Change, Verb};
use super::EFFORT;
use crate::specification::{Solved, Specification};

/// The file of a locked function.
pub struct LockedFile {
    pub place: Place,
    pub package: PathBuf,
}

impl LockedFile {
    /// `None` if the specification is not locked.
    pub fn of(specification: &mut Specification) -> Option<Result<Self, Box<Finding>>> {
        let test = specification.rust()?;
        let (settings, package) = (
            test.parsed.settings.locked.clone()?,
            test.manifest_dir.clone(),
        );
        let place = Place::of(specification.declaration_mut(), &settings);
        Some(place.and_then(|place| match package {
            Some(package) => Ok(Self { place, package }),
            None => {
                let message = format!(
                    "`{place}` belongs beside a Cargo.toml, and there is none above this file"
                );
                let finding = Finding::error("lock-missing", place.site, message);
                Err(finding.help("move the file into a Cargo package").into())
            }
        }))
    }

    pub fn path(&self) -> PathBuf {
        self.place.path(&self.package)
    }

    pub fn finding(&self, problem: &Problem) -> Finding {
        problem.finding(&self.place, self.place.site)
    }

    /// How the file refers to a source file: the same on every machine.
    pub fn source(&self, file: &Path) -> String {
        let file = crate::files::identity(file);
        let depth = self
            .package
            .ancestors()
            .position(|folder| file.starts_with(folder));
        let common = depth.and_then(|depth| self.package.ancestors().nth(depth));
        let inner = common
            .and_then(|common| file.strip_prefix(common).ok())
            .unwrap_or(&file);
        let parts: Vec<_> = inner.iter().map(|part| part.to_string_lossy()).collect();
        "../".repeat(depth.unwrap_or(0)) + &parts.join("/")
    }

    /// What there is to keep cases from: nothing, the file, or both sides of a merge.
    pub fn versions(&self) -> Result<Vec<Document>, Problem> {
        let text = match locked::read_text(&self.path()) {
            Err(Problem::Missing) => return Ok(Vec::new()),
            text => text?,
        };
        match Document::parse(&text) {
            Err(Problem::Conflicted(_)) => conflict::sides(&text),
            document => Ok(vec![document?]),
        }
    }
}

/// What the macro makes of a locked function. `None` if the specification is not locked.
pub fn replay(specification: &mut Specification) -> Option<Solved<Suite>> {
    let file = LockedFile::of(specification)?;
    let Solved {
        result,
        mut findings,
    } = specification.resolve();
    let result = result.and_then(|(spec, ())| {
        let replayed = file.and_then(|file| {
            let meaning = Meaning::of(specification.declaration());
            (Document::read(&file.path()).and_then(|document| document.replay(&spec, &meaning)))
                .map_err(|problem| file.finding(&problem).into())
        });
        let (suite, warnings) = replayed.map_err(|error| findings.push(*error)).ok()?;
        findings.extend(warnings);
        Some((spec, suite))
    });
    Some(Solved { result, findings })
}

/// The new content of a file, and what became of each case.
pub struct Update {
    pub document: Document,
    pub changes: Vec<Change>,
}

/// Keeps what is still valid of `old`, and completes it. `effort` replaces the default.
pub fn update(
    specification: &mut Specification,
    spec: &Arc<Spec>,
    old: &[Document],
    effort: Option<u32>,
) -> Solved<Update> {
    let meaning = Meaning::of(specification.declaration());
    let mut options = spec.options.clone();
    options.effort = effort.unwrap_or(options.effort.saturating_mul(EFFORT));
    let (mut recalled, dropped) = recall::recall(spec, &meaning, old);
    let extended = extend::extend(spec, &options, &mut recalled);
    let Solved {
        result,
        mut findings,
    } = specification.solve(move |session, findings, stages| {
        stages.enter("searching for the smallest suite");
        revise::revise(session, &options, recalled, dropped, findings)
    });
    let result = result.and_then(|(spec, revision)| {
        extended.map_err(|errors| findings.extend(errors)).ok()?;
        let update = Update {
            document: Document::new(&spec, meaning, &revision.suite, revision.stored, &findings),
            changes: revision.changes,
        };
        Some((spec, update))
    });
    Solved { result, findings }
}
