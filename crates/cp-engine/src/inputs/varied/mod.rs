//! `inputs = varied`, and the `thorough` criterion that is built on it.

mod edges;
mod filling;
mod later;
mod near_base;
mod special_pairs;
mod switches;
mod workbench;

use super::Unnamed;
use crate::frames::Planned;
use crate::session::{Halt, Session};
use crate::suite::{Case, Kind};
use crate::vary::Style;
use cp_lang::options::Options;
use switches::Switches;
use workbench::{Purpose, Workbench};

/// Under `thorough`, the inputs of later ordinary frames are of any size and shape.
const READABLE_FRAMES: usize = 32;
/// Likewise for the later edges of one frame.
const READABLE_EDGES: usize = 12;

/// A readable input for each frame, and then a case for each edge.
pub(super) fn varied_cases(
    session: &mut Session<'_>,
    kept: &[Case],
    planned: Vec<Planned>,
) -> Result<Vec<Unnamed>, Halt> {
    let mut bench = Workbench::new(session, kept)?;
    add_planned(session, &mut bench, planned, usize::MAX)?;
    session.exploring(|session| {
        let limit = session.spec.options.max_cases.saturating_add(1);
        edges::add_edges(session, &mut bench, limit)
    })?;
    Ok(bench.into_cases(session.spec))
}

/// Spends the budget on pairs, edges, pairs and triples in their most usual frames, and more inputs.
pub(super) fn thorough_cases(
    session: &mut Session<'_>,
    options: &Options,
    kept: &[Case],
    planned: Vec<Planned>,
) -> Result<Vec<Unnamed>, Halt> {
    let limit = options.thorough_cases();
    let mut bench = Workbench::new(session, kept)?;
    bench.has_budget = options.budget.is_some();
    bench.readable_edges = READABLE_EDGES;
    bench.switches = Switches::of(session.spec);
    add_planned(session, &mut bench, planned, READABLE_FRAMES)?;
    session.exploring(|session| {
        edges::add_edges(session, &mut bench, limit)?;
        let mut near = near_base::NearBase::new(session)?;
        near.add_pairs(session, &mut bench, limit)?;
        near.add_triples(session, &mut bench, limit)?;
        filling::fill(session, &mut bench, &mut near, limit)
    })?;
    Ok(bench.into_cases(session.spec))
}

/// Gives each frame its first input. Those of special frames and of the first ordinary ones are readable.
fn add_planned(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    planned: Vec<Planned>,
    readable: usize,
) -> Result<(), Halt> {
    for (index, Planned { frame, kind }) in planned.into_iter().enumerate() {
        let is_readable = index < readable || kind != Kind::Ordinary;
        let style = if is_readable {
            Style::Readable
        } else {
            Style::Wide
        };
        let found = bench.solve(session, &frame, &[], style)?;
        bench.add(frame, kind, found, Purpose::Frame);
    }
    Ok(())
}

/// A readable input for each of some feasible frames. One that stands twice gets two.
#[cfg(feature = "cli")]
pub(crate) fn varied_inputs(
    session: &mut Session<'_>,
    frames: &[&crate::spec::Frame],
) -> Result<Vec<Vec<crate::suite::Input>>, Halt> {
    let mut bench = Workbench::new(session, &[])?;
    let input = |frame: &&_| Ok(bench.solve(session, frame, &[], Style::Readable)?.inputs);
    frames.iter().map(input).collect()
}
