//! The way from a specification to the engine.

use std::sync::Arc;

use cp_engine::call::Outcomes;
use cp_engine::locked::{self, Document, Meaning};
use cp_engine::resolve::resolve;
use cp_engine::spec::Spec;
use cp_engine::suite::Suite;
use cp_lang::finding::{Finding, Level};

use super::{Source, Specification};
use crate::locked_file::LockedFile;
use crate::progress::{Progress, Stages};

/// The engine's answer. There is a result exactly when no finding is an error.
pub struct Solved<T> {
    pub result: Option<(Arc<Spec>, T)>,
    pub findings: Vec<Finding>,
}

impl Specification {
    /// Runs every check that needs no solver.
    pub fn resolve(&mut self) -> Solved<()> {
        let mut findings = match &self.source {
            Source::Rust(test) => test.parsed.findings.clone(),
            Source::Model(model) => model.findings.clone(),
        };
        let mut result = None;
        if !findings.iter().any(Finding::is_error) {
            match resolve(self.declaration_mut()) {
                Ok(spec) => result = Some((Arc::new(spec), ())),
                Err(errors) => findings.extend(errors),
            }
        }
        Solved { result, findings }
    }

    /// Resolves the specification, and puts a question to the engine, showing progress.
    pub fn solve<T>(
        &mut self,
        question: impl FnOnce(&Arc<Spec>, Stages) -> (Option<T>, Vec<Finding>),
    ) -> Solved<T> {
        let progress = Progress::start(&self.name());
        let Solved {
            result,
            mut findings,
        } = self.resolve();
        let result = result.and_then(|(spec, ())| {
            let (value, more) = question(&spec, progress.stages());
            findings.extend(more);
            Some((spec, value?))
        });
        Solved { result, findings }
    }

    /// The suite that the macro expands to. Every command that shows one gets it here.
    pub fn suite(&mut self) -> Solved<Suite> {
        let mut solved = self.replay_or_generate();
        let outcomes =
            (solved.result.as_ref()).map(|(_, suite)| Outcomes::new(self.declaration(), suite));
        if let Some(Err(errors)) = outcomes {
            solved.findings.extend(errors);
            solved.result = None;
        }
        solved
    }

    fn replay_or_generate(&mut self) -> Solved<Suite> {
        if !self.is_overridden
            && let Some(file) = self.locked_file()
        {
            return self.replay(file);
        }
        self.solve(|spec, stages| {
            stages.enter("generating cases");
            let outcome = cp_engine::generate_from(spec);
            (outcome.suite, outcome.findings)
        })
    }

    /// `None` if the specification is not locked.
    pub fn locked_file(&mut self) -> Option<Result<LockedFile, Box<Finding>>> {
        let test = self.rust()?;
        let settings = test.parsed.settings.locked.clone()?;
        let package = test.manifest_dir.clone();
        let place = locked::Place::of(self.declaration_mut(), &settings);
        Some(place.and_then(|place| LockedFile::new(place, package)))
    }

    fn replay(&mut self, file: Result<LockedFile, Box<Finding>>) -> Solved<Suite> {
        let Solved {
            result,
            mut findings,
        } = self.resolve();
        let result = result.and_then(|(spec, ())| {
            let replayed = file.and_then(|file| {
                let meaning = Meaning::of(self.declaration());
                (Document::read(&file.path()).and_then(|document| document.replay(&spec, &meaning)))
                    .map_err(|problem| file.finding(&problem).into())
            });
            let (suite, warnings) = replayed.map_err(|error| findings.push(*error)).ok()?;
            findings.extend(warnings);
            Some((spec, suite))
        });
        Solved { result, findings }
    }

    /// The suite, and with its findings the notes that the macro does not give.
    pub fn suite_with_notes(&mut self) -> Solved<Suite> {
        let mut solved = self.suite();
        if solved.result.is_some() {
            let Solved { result, findings } = self.solve(|spec, stages| {
                stages.enter("comparing selectors with conditions");
                cp_engine::analysis::notes(spec)
            });
            solved
                .findings
                .extend(result.into_iter().flat_map(|(_, notes)| notes));
            add_doubts(&mut solved.findings, &findings);
            // The suite stands, even if a question that only a note needs was too hard.
            for mut error in findings.into_iter().filter(Finding::is_error) {
                error.level = Level::Note;
                error
                    .message
                    .insert_str(0, "selectors were not compared with conditions: ");
                solved.findings.push(error);
            }
        }
        solved
    }
}

/// Adds the conflicts that `later` questions left unproven. They are notes, as no build warns of them.
pub fn add_doubts(findings: &mut Vec<Finding>, later: &[Finding]) {
    for doubt in later.iter().filter(|it| it.code == "bounded-verdict") {
        if findings.iter().all(|known| known.message != doubt.message) {
            findings.push(Finding {
                level: Level::Note,
                ..doubt.clone()
            });
        }
    }
}
