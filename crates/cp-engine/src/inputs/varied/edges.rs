//! Gives each edge a case of its own, in the most usual frame that can be on it.

use super::workbench::{Entry, Found, Purpose, Workbench};
use crate::inputs::constraints::constraints_of;
use crate::inputs::goals::{Goal, Origin, find_goals, frame_for};
use crate::session::{Halt, Session};
use crate::spec::{Frame, Spec};
use crate::suite::Kind;
use crate::vary::Style;

/// How many cases are asked to take an edge for which there is no room.
const HOSTS_TRIED: usize = 6;
/// How many in 100 of the later inputs try to be on an edge too.
const SHARE_ON_EDGES: usize = 25;

pub(super) fn add_edges(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    limit: usize,
) -> Result<(), Halt> {
    let spec = session.spec;
    let mut goals = find_goals(session, &[])?;
    goals.sort_by_key(|goal| (goal.origin == Origin::Limit, goal.is_extra));
    bench.goals = goals;
    let limit = bench.limit_for_essentials(spec, limit);
    for index in 0..bench.goals.len() {
        if bench.goals[index].frame.is_none() {
            bench.goals[index].frame = frame_for(session, &bench.goals[index])?;
        }
        let goal = &bench.goals[index];
        let Some(frame) = goal.frame.clone() else {
            continue;
        };
        let edges = goal.conditions.clone();
        let is_there = |entry: &&mut Entry| {
            (entry.frame == frame
                || entry.purpose == Purpose::Kept && goal.suits(spec, &entry.frame))
                && edges
                    .iter()
                    .all(|&edge| session.solver.holds(edge, &entry.found.values))
        };
        if let Some(entry) = bench.entries.iter_mut().find(is_there) {
            entry.edges.extend(edges);
        } else if bench.entries.len() < limit {
            let found = bench.solve(session, &frame, &edges, Style::Readable)?;
            let kind = spec.kind_of(&frame);
            bench.add(frame, kind, found, Purpose::Edge(index));
        } else {
            share_a_case(session, bench, index)?;
        }
    }
    Ok(())
}

/// Moves an existing case onto an edge, and keeps it on those that it has.
fn share_a_case(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    goal: usize,
) -> Result<(), Halt> {
    let (spec, goal) = (session.spec, &bench.goals[goal]);
    let mut hosts: Vec<usize> = (0..bench.entries.len()).collect();
    hosts.retain(|&index| {
        let entry = &bench.entries[index];
        entry.purpose != Purpose::Kept
            && goal.suits(spec, &entry.frame)
            && may_reach(spec, goal, &entry.frame)
    });
    hosts.sort_by_key(|&index| (bench.entries[index].edges.len(), usize::MAX - index));
    let wanted = goal.conditions.clone();
    for index in hosts.into_iter().take(HOSTS_TRIED) {
        let (frame, edges) = (
            bench.entries[index].frame.clone(),
            [&bench.entries[index].edges[..], &wanted].concat(),
        );
        let all = constraints_of(session, &frame, edges.clone())?.all();
        if session.is_satisfiable(&all)? {
            let found = bench.solve(session, &frame, &edges, Style::Readable)?;
            if bench.is_new(&frame, &found) {
                (bench.entries[index].found, bench.entries[index].edges) = (found, edges);
                break;
            }
        }
    }
    Ok(())
}

/// An input of `frame` by native search. Some are on an edge, as a fault there may show only with
/// some other choice.
pub(super) fn later_input(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    frame: &Frame,
) -> Result<Option<Found>, Halt> {
    let spec = session.spec;
    let style = style_for(spec.kind_of(frame));
    if !bench.goals.is_empty() && bench.chance.percent(SHARE_ON_EDGES) {
        let mut drawn = (0..8).map(|_| bench.chance.pick(&bench.goals));
        let goal = drawn.find(|goal| goal.suits(spec, frame) && may_reach(spec, goal, frame));
        if let Some(edges) = goal.map(|goal| goal.conditions.clone())
            && let Some(found) = bench.search(session, frame, &edges, style)?
            && bench.is_new(frame, &found)
        {
            return Ok(Some(found));
        }
    }
    bench.search(session, frame, &[], style)
}

pub(super) fn style_for(kind: Kind) -> Style {
    match kind {
        Kind::Error => Style::NearMiss,
        Kind::Ordinary | Kind::Single | Kind::Leftover => Style::Wide,
    }
}

/// A guess that spares hopeless searches: `frame` agrees with the edge's own on the categories that place it.
fn may_reach(spec: &Spec, goal: &Goal, frame: &Frame) -> bool {
    let Some(own) = &goal.frame else {
        return false;
    };
    let is_about_it = |column: usize| match goal.origin {
        Origin::Choice(cell) => cell.column == column,
        Origin::Assumption | Origin::Border | Origin::Limit => {
            let mentioned = spec.parameters_of(&spec.conditions_of(spec.cells_in(column)));
            !mentioned.is_empty() && mentioned.iter().all(|it| goal.parameters.contains(it))
        }
    };
    (0..frame.len()).all(|column| frame[column] == own[column] || !is_about_it(column))
}
