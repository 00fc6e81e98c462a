//! What a report shows beside a suite.

use cp_lang::options::Criterion;

use super::criteria::{Compared, GENERATORS, MOST_TUPLES_UNASKED, compare_criteria};
use super::pairs::{InfeasiblePair, infeasible_pairs};
use crate::recount::recount;
use crate::session::{Halt, Session};
use crate::spec::{Frame, Spec};
use crate::suite::{Case, Kind};

/// A browser draws a larger matrix too slowly.
pub const MOST_PAIRS: u128 = 250_000;

/// Infeasible pairs whose reason is looked for.
const EXPLAINED: usize = 1_000;

pub struct Overview {
    /// `None` beyond [`MOST_PAIRS`].
    pub infeasible: Option<Vec<InfeasiblePair>>,
    pub curves: Vec<Curve>,
    /// With a size for each of [`GENERATORS`].
    pub criteria: Vec<Compared>,
}

/// How the suite, case by case, comes to meet a criterion.
pub struct Curve {
    pub criterion: Criterion,
    pub required: u64,
    /// By the first 0, 1, 2, .. cases.
    pub covered: Vec<u64>,
}

pub fn overview(
    session: &mut Session<'_>,
    cases: &[Case],
    on_stage: &dyn Fn(&str),
) -> Result<Overview, Halt> {
    let spec = session.spec;
    let ordinary = cases.iter().filter(|case| case.kind == Kind::Ordinary);
    let frames: Vec<Frame> = ordinary.map(|case| case.frame.clone()).collect();

    on_stage("explaining infeasible pairs");
    let infeasible = (spec.tuple_count(2) <= MOST_PAIRS)
        .then(|| infeasible_pairs(session, &frames, EXPLAINED))
        .transpose()?;

    on_stage("counting coverage");
    let mut curves = Vec::new();
    for criterion in charted(spec) {
        let recount = recount(session, &spec.interactions(criterion), &frames, 0)?;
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

    Ok(Overview {
        infeasible,
        curves,
        criteria: compare_criteria(session, false, &GENERATORS, on_stage)?,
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
