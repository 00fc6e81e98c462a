//! Selects the frames of a suite.

use std::collections::HashSet;

use crate::session::{Halt, Session};
use crate::spec::{Cell, Frame};
use crate::suite::{Coverage, Kind};
use cp_lang::finding::Finding;
use cp_lang::options::{Criterion, Options};
use criterion::check_frames;
use criterion::ordinary_frames;
use special::add_special_frames;
use special::sort_seeds;

mod base;
mod criterion;
pub(crate) mod near;
pub(crate) mod packing;
mod special;

pub(crate) use base::{nominal_frame, nominal_preferences};

#[derive(Clone, Debug)]
pub struct Frames {
    /// Ordinary frames first. None appears twice.
    pub planned: Vec<Planned>,
    pub coverage: Coverage,
    /// No suite that meets the criterion has fewer frames.
    pub lower_bound: usize,
}

#[derive(Clone, Debug)]
pub struct Planned {
    pub frame: Frame,
    pub kind: Kind,
}

/// The frames for `options`, which need not be the specification's own. The ordinary ones
/// start with one for each of `kept`, which must be feasible sets of ordinary choices. Those
/// that also hold an `#[error(combined)]` choice start the frames of that error instead.
pub fn select(
    session: &mut Session<'_>,
    options: &Options,
    kept: &[Vec<Cell>],
    findings: &mut Vec<Finding>,
) -> Result<Frames, Halt> {
    let (mut seeds, mut planned_for_seeds) = sort_seeds(session, findings)?;
    let is_ordinary = |&cell: &Cell| session.spec.choice(cell).is_ordinary();
    let (kept, with_error): (Vec<_>, Vec<_>) =
        (kept.iter().cloned()).partition(|cells| cells.iter().all(is_ordinary));
    seeds.splice(0..0, kept);
    let ordinary = ordinary_frames(session, options, seeds)?;
    // Only `thorough` counts single and error frames against its budget, and so may cut more.
    let total_budget = options
        .budget
        .filter(|_| options.criterion == Criterion::Thorough);
    let mut coverage = Coverage::default();
    if total_budget.is_none() {
        coverage = check_frames(session, options, &ordinary.frames, findings)?;
    }

    let plan = |frame| Planned {
        frame,
        kind: Kind::Ordinary,
    };
    let mut planned: Vec<Planned> = ordinary.frames.into_iter().map(plan).collect();
    planned.append(&mut planned_for_seeds);
    let surplus = add_special_frames(session, options, &with_error, &mut planned, findings)?;
    let mut seen = HashSet::new();
    planned.retain(|planned| seen.insert(planned.frame.clone()));
    if let Some(budget) = total_budget {
        coverage = cut_to_budget(session, options, budget, &mut planned, findings)?;
    }
    let special = planned
        .iter()
        .filter(|planned| planned.kind != Kind::Ordinary)
        .count();
    if planned.len() > options.max_cases {
        return Err(session.too_many_cases(planned.len()));
    }
    let lower_bound = ordinary.lower_bound + special.saturating_sub(surplus);
    Ok(Frames {
        planned,
        coverage,
        lower_bound,
    })
}

/// Keeps a frame for each single and error choice if it can, and always the first ordinary frame.
fn cut_to_budget(
    session: &mut Session<'_>,
    options: &Options,
    budget: usize,
    planned: &mut Vec<Planned>,
    findings: &mut Vec<Finding>,
) -> Result<Coverage, Halt> {
    let ordinary = planned.partition_point(|planned| planned.kind == Kind::Ordinary);
    let kept = budget
        .saturating_sub(planned.len() - ordinary)
        .max(1)
        .min(ordinary);
    planned.drain(kept..ordinary);
    if planned.len() > budget {
        let message = format!(
            "`budget = {budget}` leaves out {} of the cases for single and error choices",
            planned.len() - budget
        );
        let help = "raise the budget, or accept this with `#[allow(deprecated)]` on the function";
        findings.push(Finding::warning("budget", session.spec.name.site, message).help(help));
        planned.truncate(budget);
    }
    let frames: Vec<Frame> = planned[..kept].iter().map(|it| it.frame.clone()).collect();
    check_frames(session, options, &frames, findings)
}
