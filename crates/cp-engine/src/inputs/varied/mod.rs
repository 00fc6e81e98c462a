//! `inputs = varied`, and the `thorough` criterion that is built on it.

mod edges;
mod filling;
mod near_base;
mod workbench;

use super::Unnamed;
use crate::frames::Planned;
use crate::session::{Halt, Session};
use crate::suite::Case;
use crate::vary::Style;
use workbench::{Purpose, Workbench};

/// A readable input for each frame, and then a case for each edge.
pub(super) fn varied_cases(
    session: &mut Session<'_>,
    kept: &[Case],
    planned: Vec<Planned>,
) -> Result<Vec<Unnamed>, Halt> {
    let mut bench = start(session, kept, planned)?;
    session.exploring(|session| {
        let limit = session.spec.options.max_cases.saturating_add(1);
        edges::add_edges(session, &mut bench, limit)
    })?;
    Ok(bench.into_cases(session.spec))
}

/// Spends the budget on pairs, edges, pairs and triples in their most usual frames, and more inputs.
pub(super) fn thorough_cases(
    session: &mut Session<'_>,
    kept: &[Case],
    planned: Vec<Planned>,
) -> Result<Vec<Unnamed>, Halt> {
    let limit = session.spec.options.thorough_cases();
    let mut bench = start(session, kept, planned)?;
    session.exploring(|session| {
        edges::add_edges(session, &mut bench, limit)?;
        let mut near = near_base::NearBase::new(session)?;
        near.add_pairs(session, &mut bench, limit)?;
        while near.size() <= 3 && near.step(session, &mut bench, limit)? {}
        filling::fill(session, &mut bench, &mut near, limit)
    })?;
    Ok(bench.into_cases(session.spec))
}

fn start<'a>(
    session: &mut Session<'a>,
    kept: &[Case],
    planned: Vec<Planned>,
) -> Result<Workbench<'a>, Halt> {
    let mut bench = Workbench::new(session, kept)?;
    for Planned { frame, kind } in planned {
        let input = bench.solve(session, &frame, &[], Style::Readable)?;
        bench.add(frame, kind, input, Purpose::Frame);
    }
    Ok(bench)
}
