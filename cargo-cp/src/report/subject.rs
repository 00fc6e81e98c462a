//! All that a report says about one specification.

use std::sync::Arc;

use cp_engine::analysis::{self, Overview};
use cp_engine::spec::Spec;
use cp_engine::suite::Suite;
use cp_lang::finding::Finding;

use crate::console::Console;
use crate::diagnostic::Diagnostic;
use crate::locate::{Located, Results};
use crate::specification::{Solved, Specification, add_doubts};

pub struct Subject {
    pub specification: Specification,
    pub findings: Vec<Diagnostic>,
    /// `None` after an error.
    pub generated: Option<Generated>,
}

pub struct Generated {
    pub spec: Arc<Spec>,
    pub suite: Suite,
    /// The suite stands even if these questions are too hard. The error says why they were.
    pub analysis: Result<Overview, String>,
    /// `None` unless results were given.
    pub located: Option<Located>,
}

impl Subject {
    pub fn study(mut specification: Specification) -> Self {
        let Solved {
            result,
            mut findings,
        } = specification.suite_with_notes();
        let generated = result.map(|(spec, suite)| {
            let solved = specification.solve(|spec, stages| {
                analysis::overview(spec, &suite.cases, move |stage| stages.enter(stage))
            });
            add_doubts(&mut findings, &solved.findings);
            let error = solved.findings.into_iter().find(Finding::is_error);
            let analysis = solved.result.map(|(_, analysis)| analysis);
            Generated {
                spec,
                suite,
                analysis: analysis.ok_or_else(|| error.map(|it| it.message).unwrap_or_default()),
                located: None,
            }
        });
        let findings = findings
            .iter()
            .map(|it| specification.diagnostic(it))
            .collect();
        Self {
            specification,
            findings,
            generated,
        }
    }

    /// Adds what `results` say, and any doubt about them to the findings.
    pub fn locate(&mut self, results: &Results, console: &mut Console) {
        if let Some(generated) = &mut self.generated {
            console.hold();
            let (spec, suite) = (&generated.spec, &generated.suite);
            let located = Located::new(&self.specification, spec, suite, results, console);
            generated.located = Some(located);
            self.findings.extend(console.release());
        }
    }

    pub fn has_results(&self) -> bool {
        let located = self.generated.as_ref().and_then(|it| it.located.as_ref());
        located.is_some_and(Located::has_results)
    }
}
