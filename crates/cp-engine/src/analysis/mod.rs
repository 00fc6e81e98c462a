//! Questions that only `cargo cp` asks. No answer here changes a suite.
//!
//! Each function verifies the specification first. It has a result exactly when none of its
//! findings is an error. `on_stage` is told what the work has come to, from another thread.

mod compare;
mod criteria;
mod explain;
mod notes;
mod overview;
mod pairs;

use std::sync::Arc;

use cp_lang::finding::Finding;
use cp_lang::options::Generator;

pub use self::criteria::{Compared, GENERATORS};
pub use self::explain::Explanation;
pub use self::overview::{Curve, MOST_PAIRS, Overview};
pub use self::pairs::InfeasiblePair;
use crate::generate::with_session;
use crate::spec::{Cell, Spec};
use crate::suite::Case;

/// An input that has the distinct choices `cells`, or why there is none.
pub fn explain(spec: &Arc<Spec>, cells: &[Cell]) -> (Option<Explanation>, Vec<Finding>) {
    let cells = cells.to_vec();
    with_session(spec, move |session, _| explain::explain(session, &cells))
}

/// The notes that come of comparing selectors with conditions.
pub fn notes(spec: &Arc<Spec>) -> (Option<Vec<Finding>>, Vec<Finding>) {
    with_session(spec, |session, _| notes::notes(session))
}

/// The sizes of suites under the specification's criterion and, unless `only_own`, the named ones.
pub fn compare(
    spec: &Arc<Spec>,
    only_own: bool,
    generators: &[Generator],
    on_stage: impl Fn(&str) + Send + 'static,
) -> (Option<Vec<Compared>>, Vec<Finding>) {
    let generators = generators.to_vec();
    with_session(spec, move |session, _| {
        criteria::compare_criteria(session, only_own, &generators, &on_stage)
    })
}

/// The infeasible pairs, the growth of coverage over `cases`, and the cost of each criterion.
pub fn overview(
    spec: &Arc<Spec>,
    cases: &[Case],
    on_stage: impl Fn(&str) + Send + 'static,
) -> (Option<Overview>, Vec<Finding>) {
    let cases = cases.to_vec();
    with_session(spec, move |session, _| {
        overview::overview(session, &cases, &on_stage)
    })
}
