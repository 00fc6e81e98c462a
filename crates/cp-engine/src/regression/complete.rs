//! The fewest cases that make existing ones a whole suite.

use std::collections::HashSet;

use cp_lang::declaration::Role;
use cp_lang::finding::Finding;
use cp_lang::options::Options;
use itertools::Itertools;

use super::fit::errors_of;
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame, Interaction, Spec, cells_of};
use crate::suite::{Case, Kind, Suite};
use crate::{frames, inputs};

/// A suite of only the new cases, with the coverage of those and `existing` together.
pub fn complete(
    session: &mut Session<'_>,
    options: &Options,
    existing: &[Case],
    findings: &mut Vec<Finding>,
) -> Result<Suite, Halt> {
    let spec = session.spec;
    let held: Vec<&Frame> = existing.iter().map(|case| &case.frame).unique().collect();
    let seeds = held
        .iter()
        .filter(|frame| counts_toward_coverage(spec, frame));
    let seeds: Vec<Vec<Cell>> = seeds.map(|frame| cells_of(frame).collect()).collect();
    let mut frames = frames::select(session, options, &seeds, findings)?;
    let mut present: HashSet<Cell> = held.iter().flat_map(|frame| cells_of(frame)).collect();
    let distinct: HashSet<&Frame> = held.iter().copied().collect();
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
    let mut suite = inputs::suite_after(session, options, existing, frames)?;
    let mut taken: HashSet<String> = existing.iter().map(|case| case.name.clone()).collect();
    for case in &mut suite.cases {
        let (stem, mut number) = (case.name.clone(), 1);
        while !taken.insert(case.name.clone()) {
            number += 1;
            case.name = format!("{stem}__{number}");
        }
    }
    Ok(suite)
}

/// The choices that a frame is in the suite for: its errors, or else its single choices.
pub fn purpose(spec: &Spec, frame: &Frame) -> Vec<Cell> {
    let errors = errors_of(spec, frame);
    if !errors.is_empty() {
        return errors;
    }
    let cells = cells_of(frame);
    cells
        .filter(|&cell| !spec.choice(cell).is_ordinary())
        .collect()
}

/// True of ordinary frames, and of those that combine an `#[error(combined)]` with ordinary choices.
pub fn counts_toward_coverage(spec: &Spec, frame: &Frame) -> bool {
    let special = cells_of(frame).map(|cell| spec.choice(cell).role);
    match special.filter(|&role| role != Role::Ordinary).collect_vec()[..] {
        [] | [Role::CombinedError] => spec.obeys_selectors(frame, Validity::Valid),
        _ => false,
    }
}

/// The combinations that a frame covers, from the smallest. Beside a combined error, only those with it.
pub fn combinations(spec: &Spec, interactions: &[Interaction], frame: &Frame) -> Vec<Vec<Cell>> {
    let purpose = purpose(spec, frame);
    if !counts_toward_coverage(spec, frame) {
        return Vec::from_iter((!purpose.is_empty()).then_some(purpose));
    }
    let mut all = Vec::new();
    for interaction in interactions {
        let cells = cells_of(frame).filter(|cell| interaction.columns.contains(&cell.column));
        let cells = cells.collect_vec();
        all.extend(
            (1..=interaction.strength).flat_map(|size| cells.iter().copied().combinations(size)),
        );
    }
    all.retain(|cells| purpose.iter().all(|error| cells.contains(error)));
    if interactions.len() > 1 {
        all = all.into_iter().unique().collect();
    }
    all
}

/// `month.february && day.d29`
pub fn show(spec: &Spec, cells: &[Cell]) -> String {
    cells.iter().map(|&cell| spec.path(cell)).join(" && ")
}
