//! The fewest cases that make existing ones a whole suite. Those are examples, or come from a file.

mod platforms;

use std::collections::HashSet;

use cp_lang::declaration::Role;
use cp_lang::finding::Finding;
use cp_lang::options::Options;

use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame, Spec, cells_of};
use crate::suite::{Case, Coverage, Kind, Suite};
use crate::{frames, inputs};

impl Spec {
    /// Whether all cases are generated at once: there is no example and no conditional choice.
    pub(crate) fn starts_from_nothing(&self) -> bool {
        self.examples.is_empty() && self.platform_groups().is_empty()
    }
}

/// A suite of only the new cases, with the coverage of those and `existing` together.
pub fn complete(
    session: &mut Session<'_>,
    options: &Options,
    existing: &[Case],
    findings: &mut Vec<Finding>,
) -> Result<Suite, Halt> {
    let spec = session.spec;
    if spec.is_table {
        return Ok(Suite {
            cases: Vec::new(),
            coverage: Coverage::default(),
            lower_bound: 0,
            enums: Vec::new(),
        });
    }
    let counted = existing.iter().filter(|case| spec.counts(&case.name));
    let counted: Vec<Case> = counted.cloned().collect();
    let mut suite = if spec.platform_groups().is_empty() {
        missing_cases(session, options, None, &counted, findings)?
    } else {
        platforms::complete(session, options, counted, findings)?
    };
    let mut taken: HashSet<String> = existing.iter().map(|case| case.name.clone()).collect();
    taken.extend(
        spec.examples
            .iter()
            .map(|example| example.name.text.clone()),
    );
    for case in &mut suite.cases {
        let (stem, mut number) = (case.name.clone(), 1);
        while !taken.insert(case.name.clone()) {
            number += 1;
            case.name = format!("{stem}__{number}");
        }
    }
    Ok(suite)
}

/// Their names may be taken. `thorough` spends up to `size` cases in all, if that is given.
fn missing_cases(
    session: &mut Session<'_>,
    options: &Options,
    size: Option<usize>,
    existing: &[Case],
    findings: &mut Vec<Finding>,
) -> Result<Suite, Halt> {
    let spec = session.spec;
    let mut distinct = HashSet::new();
    let mut held: Vec<&Frame> = existing.iter().map(|case| &case.frame).collect();
    held.retain(|frame| distinct.insert(*frame));
    let seeds = held
        .iter()
        .filter(|frame| counts_toward_coverage(spec, frame));
    let seeds: Vec<Vec<Cell>> = seeds.map(|frame| cells_of(frame).collect()).collect();
    let mut frames = frames::select(session, options, &seeds, findings)?;
    let mut present: HashSet<Cell> = held.iter().flat_map(|frame| cells_of(frame)).collect();
    frames.planned.retain(|planned| {
        let novel = cells_of(&planned.frame)
            .filter(|&cell| present.insert(cell))
            .count();
        match planned.kind {
            _ if distinct.contains(&planned.frame) => false,
            Kind::Leftover => novel > 0,
            _ if counts_toward_coverage(spec, &planned.frame) => true,
            _ => {
                let wanted = purpose(spec, &planned.frame);
                held.iter().all(|frame| purpose(spec, frame) != wanted)
            }
        }
    });
    let options = Options {
        budget: size.or(options.budget),
        ..options.clone()
    };
    inputs::suite_after(session, &options, existing, frames)
}

/// The choices that a frame is in the suite for: its errors, or else its single choices.
pub fn purpose(spec: &Spec, frame: &Frame) -> Vec<Cell> {
    let role = |cell: &Cell| spec.choice(*cell).role;
    let mut special: Vec<Cell> = cells_of(frame)
        .filter(|it| role(it) != Role::Ordinary)
        .collect();
    if special.iter().any(|cell| role(cell).is_error()) {
        special.retain(|cell| role(cell).is_error());
    }
    special
}

/// True of ordinary frames, and of those that combine an `#[error(combined)]` with ordinary choices.
pub fn counts_toward_coverage(spec: &Spec, frame: &Frame) -> bool {
    let roles = cells_of(frame).map(|cell| spec.choice(cell).role);
    match Vec::from_iter(roles.filter(|&role| role != Role::Ordinary))[..] {
        [] | [Role::CombinedError] => spec.obeys_selectors(frame, Validity::Valid),
        _ => false,
    }
}
