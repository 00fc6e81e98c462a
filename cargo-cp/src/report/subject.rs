//! All that a report says about one specification.

use std::sync::Arc;

use cp_engine::analysis::InfeasiblePair;
use cp_engine::session::{Halt, Session};
use cp_engine::spec::{Frame, Spec};
use cp_engine::suite::{Case, Kind, Suite};
use cp_lang::finding::Finding;
use cp_lang::options::Criterion;

use crate::comparison::{self, MOST_TUPLES_UNASKED, Row};
use crate::console::Console;
use crate::diagnostic::Diagnostic;
use crate::locate::{Located, Results};
use crate::progress::Stages;
use crate::specification::{Solved, Specification, add_doubts};

/// A browser draws a larger matrix too slowly.
pub const MOST_PAIRS: u128 = 250_000;

/// Infeasible pairs whose reason is looked for.
const EXPLAINED: usize = 1_000;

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
    pub analysis: Result<Analysis, String>,
    /// `None` unless results were given.
    pub located: Option<Located>,
}

pub struct Analysis {
    /// `None` beyond [`MOST_PAIRS`].
    pub infeasible: Option<Vec<InfeasiblePair>>,
    pub curves: Vec<Curve>,
    pub criteria: Vec<Row>,
}

/// How the suite, case by case, comes to meet a criterion.
pub struct Curve {
    pub criterion: Criterion,
    pub required: u64,
    /// By the first 0, 1, 2, .. cases.
    pub covered: Vec<u64>,
}

impl Subject {
    pub fn study(mut specification: Specification) -> Self {
        let Solved {
            result,
            mut findings,
        } = specification.suite_with_notes();
        let generated = result.map(|(spec, suite)| {
            let cases = suite.cases.clone();
            let solved =
                specification.solve(move |session, _, stages| analyse(session, &cases, stages));
            add_doubts(&mut findings, &solved.findings);
            let halt = solved.findings.into_iter().find(Finding::is_error);
            let analysis = solved.result.map(|(_, analysis)| analysis);
            Generated {
                spec,
                suite,
                analysis: analysis.ok_or_else(|| halt.map(|it| it.message).unwrap_or_default()),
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

fn analyse(session: &mut Session<'_>, cases: &[Case], stages: &Stages) -> Result<Analysis, Halt> {
    let spec = session.spec;
    let ordinary = cases.iter().filter(|case| case.kind == Kind::Ordinary);
    let frames: Vec<Frame> = ordinary.map(|case| case.frame.clone()).collect();

    stages.enter("explaining infeasible pairs");
    let infeasible = (spec.tuple_count(2) <= MOST_PAIRS)
        .then(|| cp_engine::analysis::infeasible_pairs(session, &frames, EXPLAINED))
        .transpose()?;

    stages.enter("counting coverage");
    let mut curves = Vec::new();
    for criterion in charted(spec) {
        let recount =
            cp_engine::recount::recount(session, &spec.interactions(criterion), &frames, 0)?;
        let mut gains = recount.gains.into_iter();
        let mut covered = vec![0];
        for (index, case) in cases.iter().enumerate() {
            let gain = (case.kind == Kind::Ordinary).then(|| gains.next());
            covered.push(covered[index] + gain.flatten().unwrap_or(0));
        }
        curves.push(Curve {
            criterion,
            required: recount.coverage.required,
            covered,
        });
    }

    Ok(Analysis {
        infeasible,
        curves,
        criteria: comparison::compare(session, false, &comparison::GENERATORS, stages)?,
    })
}

/// Strengths 1 to 3 where they differ and are quick to count, and the specification's own.
fn charted(spec: &Spec) -> Vec<Criterion> {
    let own = spec.options.criterion;
    let mut criteria: Vec<Criterion> = (1..=spec.categories.len().clamp(1, 3))
        .filter(|&strength| spec.tuple_count(strength) <= MOST_TUPLES_UNASKED)
        .map(Criterion::Strength)
        .collect();
    if matches!(own, Criterion::Strength(_)) && !criteria.contains(&own) {
        criteria.push(own);
    }
    criteria
}
