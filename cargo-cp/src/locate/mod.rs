//! Names the combinations of choices that explain a suite's failures.

mod results;
mod runner;
mod search;
mod text;

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use cp_engine::spec::{Cell, Spec, cells_of};
use cp_engine::suite::Suite;
use cp_lang::finding::Level;
use cp_lang::options::Inputs;
use fixedbitset::FixedBitSet as Cases;
use serde::Serialize;

pub use self::results::{Results, TestStatus};
pub use self::runner::Runner;
use self::search::{Evidence, Group};
use crate::console::{Console, counted};
use crate::diagnostic::Diagnostic;
use crate::json::Object;
use crate::specification::Specification;

/// What the results say of one specification.
#[derive(Serialize)]
pub struct Located {
    pub name: String,
    /// One for each case of the suite.
    #[serde(skip)]
    pub statuses: Vec<TestStatus>,
    cases: Object<TestStatus>,
    /// Each explains the most failures that those before it leave.
    pub suspects: Vec<Suspect>,
    /// Combinations that also occur only in failing cases, but that no failure needs.
    pub weaker: Vec<Candidate>,
    pub unexplained: Vec<Unexplained>,
    /// The size of combination up to which the search was complete, if it had to stop.
    pub complete_to: Option<usize>,
    /// Whether cases lack a result because the process ended.
    #[serde(skip)]
    pub is_cut_short: bool,
    #[serde(skip)]
    has_simplest_inputs: bool,
}

#[derive(Serialize)]
pub struct Suspect {
    /// Smallest first. If there are several, the results cannot separate them.
    pub candidates: Vec<Candidate>,
    /// The failing cases that no earlier suspect explains.
    pub cases: Vec<String>,
    /// What else all the failures of the first candidate hold, so that the cause may need it too.
    pub also_held: Vec<String>,
}

#[derive(Serialize)]
pub struct Candidate {
    pub choices: Vec<String>,
    pub failed: usize,
    /// Passing cases that hold it beside a choice that can mask it.
    pub masked: usize,
}

#[derive(Serialize)]
pub struct Unexplained {
    pub case: String,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    NothingPassed,
    SameChoicesPassed,
    SearchLimit,
}

impl Located {
    /// Warns if `results` are not those of this suite.
    pub fn new(
        specification: &Specification,
        spec: &Spec,
        suite: &Suite,
        results: &Results,
        console: &mut Console,
    ) -> Self {
        let name = specification.name();
        let target = specification.rust().and_then(|test| test.target.as_deref());
        let names = || suite.cases.iter().map(|case| case.name.as_str());
        let statuses: Vec<TestStatus> = names()
            .map(|case| results.status(target, &format!("{name}::{case}")))
            .collect();

        let known: HashSet<&str> = names().collect();
        let mut unknown = results.tests_in(target, &name);
        unknown.retain(|test| !known.contains(test));
        if let Some(first) = unknown.first() {
            let count = counted(unknown.len(), "test");
            let message =
                format!("the results have {count} that `{name}` lacks, such as `{first}`");
            let help = "run the tests again, and use `cargo cp` and `cp-runtime` of one version";
            let warning = Diagnostic::new(Level::Warning, "stale-results", message);
            console.report(warning.at(specification.place()).help(help));
        }
        let is_cut_short = results.is_cut_short(target) && statuses.contains(&TestStatus::NotRun);
        if is_cut_short {
            let message = format!("the process ended before all tests of `{name}` had run");
            let help = "run `cargo cp locate` without `--results`, which goes on past such a test";
            let warning = Diagnostic::new(Level::Warning, "ended-early", message);
            console.report(warning.at(specification.place()).help(help));
        }

        let categories = &specification.declaration().categories;
        let can_mask = |cell: Cell| {
            let marks = &categories[cell.column].choices[cell.value].marks;
            !spec.choice(cell).is_ordinary() || marks.should_panic.is_some()
        };
        let evidence = evidence(suite, &statuses, can_mask);
        let mut located = Self {
            name,
            cases: names().zip(statuses.iter().copied()).collect(),
            statuses,
            suspects: Vec::new(),
            weaker: Vec::new(),
            unexplained: Vec::new(),
            complete_to: None,
            is_cut_short,
            has_simplest_inputs: spec.options.effective_inputs() == Inputs::Simplest,
        };
        located.rank(spec, suite, &evidence);
        located
    }

    pub fn count(&self, status: TestStatus) -> usize {
        let all = self.statuses.iter();
        all.filter(|&&known| known == status).count()
    }

    pub fn has_results(&self) -> bool {
        self.count(TestStatus::NotRun) < self.statuses.len()
    }

    fn rank(&mut self, spec: &Spec, suite: &Suite, evidence: &Evidence) {
        let found = evidence.search();
        self.complete_to = found.complete_to;
        let masked = |cells: &[Cell]| evidence.holding(cells, &evidence.passed).count_ones(..);
        let candidate = |(cells, cases): &(Vec<Cell>, Cases)| Candidate {
            choices: cells.iter().map(|&cell| spec.path(cell)).collect(),
            failed: cases.count_ones(..),
            masked: masked(cells),
        };
        let mut rest = found.combinations;
        rest.sort_by_cached_key(|(cells, cases)| {
            (cells.len(), Reverse(cases.count_ones(..)), masked(cells))
        });
        let mut open = cases_where(&self.statuses, |_, status| status == TestStatus::Failed);
        while let Some((cells, cases)) = (rest.iter())
            .filter(|(_, cases)| !cases.is_disjoint(&open))
            .min_by_key(|(_, cases)| Reverse(cases.intersection_count(&open)))
        {
            let also_held = (evidence.holders.iter())
                .filter(|(cell, holders)| !cells.contains(cell) && cases.is_subset(holders))
                .map(|(&cell, _)| spec.path(cell))
                .collect();
            let explained = cases & &open;
            let tied = rest.extract_if(.., |(_, cases)| explained.is_subset(cases));
            self.suspects.push(Suspect {
                candidates: tied.map(|found| candidate(&found)).collect(),
                cases: (explained.ones())
                    .map(|index| suite.cases[index].name.clone())
                    .collect(),
                also_held,
            });
            open.difference_with(&explained);
        }
        self.weaker = rest.iter().map(candidate).collect();
        self.weaker.sort_by_key(|weak| Reverse(weak.failed));

        for group in &evidence.groups {
            for case in (group.failed.intersection(&open)).map(|index| &suite.cases[index]) {
                let cells: Vec<Cell> = cells_of(&case.frame).collect();
                let reason = if group.witnesses.is_clear() {
                    Reason::NothingPassed
                } else if evidence.holding(&cells, &group.witnesses).is_clear() {
                    Reason::SearchLimit
                } else {
                    Reason::SameChoicesPassed
                };
                let case = case.name.clone();
                self.unexplained.push(Unexplained { case, reason });
            }
        }
    }
}

fn evidence(suite: &Suite, statuses: &[TestStatus], can_mask: impl Fn(Cell) -> bool) -> Evidence {
    let none = || Cases::with_capacity(statuses.len());
    let mut holders: BTreeMap<Cell, Cases> = BTreeMap::new();
    let mut failures: BTreeMap<Vec<Cell>, Cases> = BTreeMap::new();
    let mut masks = Vec::new();
    for (index, case) in suite.cases.iter().enumerate() {
        for cell in cells_of(&case.frame) {
            holders.entry(cell).or_insert_with(none).insert(index);
        }
        let own: Vec<Cell> = (cells_of(&case.frame).filter(|&cell| can_mask(cell))).collect();
        if statuses[index] == TestStatus::Failed {
            failures
                .entry(own.clone())
                .or_insert_with(none)
                .insert(index);
        }
        masks.push(own);
    }
    let group = |(shared, failed): (Vec<Cell>, Cases)| Group {
        failed,
        witnesses: cases_where(statuses, |index, status| {
            status == TestStatus::Passed && masks[index].iter().all(|cell| shared.contains(cell))
        }),
    };
    Evidence {
        holders,
        passed: cases_where(statuses, |_, status| status == TestStatus::Passed),
        groups: failures.into_iter().map(group).collect(),
    }
}

fn cases_where(statuses: &[TestStatus], holds: impl Fn(usize, TestStatus) -> bool) -> Cases {
    let mut cases = Cases::with_capacity(statuses.len());
    cases.extend((0..statuses.len()).filter(|&index| holds(index, statuses[index])));
    cases
}
