//! Gives each edge a case of its own, in the most usual frame that can be on it.

use std::collections::BTreeMap;

use super::workbench::{Entry, Found, Purpose, Workbench};
use crate::inputs::constraints::{constraints_of, hides_an_error};
use crate::inputs::goals::{Goal, GoalFinder, Origin, frame_for};
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame, Spec, selects};
use crate::vary::Style;
use cp_ir::term::Term;
use cp_solve::Solver;

/// How many cases are asked to take an edge for which there is no room.
const HOSTS_TRIED: usize = 6;
/// How many edges one case takes, where edges would use much of the budget.
const MOST_IN_ONE_CASE: usize = 3;

pub(super) fn add_edges(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    limit: usize,
) -> Result<(), Halt> {
    let spec = session.spec;
    let base = session.bases()?.frame.clone();
    let mut witnesses = BTreeMap::new();
    let mut unrolled = session.with_assumptions(&spec.conditions_of(spec.cells()));
    unrolled.retain(|&id| spec.conditions.get(id).beyond != Term::FALSE);
    let mut finder = GoalFinder {
        drafts: &[],
        unrolled: &unrolled,
        edges_of: Solver::wide_edges,
        shortcut: &mut |session, goal| {
            let Some((frame, found)) = near_the_base(session, bench, &base, goal)? else {
                return Ok(None);
            };
            // A goal beside a selector may have the same conditions in another frame.
            witnesses.insert((goal.conditions.clone(), frame.clone()), found);
            Ok(Some(frame))
        },
    };
    let mut goals = finder.find(session)?;
    goals.sort_by_key(|goal| (goal.origin == Origin::Limit, goal.is_extra));
    bench.goals = goals;
    let is_crowded = bench.goals.len() > limit / 6;
    // An edge that an edit has brought must get a case, however many are kept.
    let kept = bench
        .entries
        .iter()
        .filter(|it| it.purpose == Purpose::Kept)
        .count();
    let limit = if bench.has_budget {
        limit
    } else {
        (limit + kept).min(spec.options.max_cases.max(limit))
    };
    for index in 0..bench.goals.len() {
        if bench.goals[index].frame.is_none() {
            bench.goals[index].frame = frame_for(session, &bench.goals[index])?;
        }
        let goal = &bench.goals[index];
        let Some(usual) = goal.frame.clone() else {
            continue;
        };
        if !goal.is_searched && hides_an_error(session, &usual, &goal.conditions)? {
            continue;
        }
        let (edges, levelled) = (goal.conditions.clone(), bench.switches.levelled(&usual));
        let is_alike = |entry: &Entry| bench.switches.levelled(&entry.frame) == levelled;
        let alike: Vec<usize> = (0..bench.entries.len())
            .filter(|&it| {
                let entry = &bench.entries[it];
                (entry.purpose == Purpose::Kept || is_alike(entry))
                    && goal.suits(spec, &entry.frame)
            })
            .collect();
        let is_there = |&&it: &&usize| {
            edges
                .iter()
                .all(|&edge| session.solver.holds(edge, &bench.entries[it].found.values))
        };
        if let Some(&there) = alike.iter().find(is_there) {
            bench.entries[there].edges.extend(edges);
        } else if is_crowded && join_another_edge(session, bench, index, &alike)? {
        } else if bench.entries.len() < limit {
            let turned = bench.switches.turned(spec, &usual, &[], &mut bench.chance);
            let is_turned = turned != usual && bench.goals[index].suits(spec, &turned);
            let style = bench.style_of_edge(&usual);
            let found = if is_turned {
                bench.search(session, &turned, &edges, style)?
            } else {
                None
            };
            let (frame, found) = match (found, witnesses.remove(&(edges.clone(), usual.clone()))) {
                (Some(found), _) => (turned, found),
                (None, Some(found)) => (usual, found),
                // Another edge with the same conditions has taken the input that was found.
                (None, None) if bench.goals[index].is_searched => continue,
                (None, None) => (usual.clone(), bench.solve(session, &usual, &edges, style)?),
            };
            let kind = spec.kind_of(&frame);
            bench.add(frame, kind, found, Purpose::Edge(index));
        } else {
            share_a_case(session, bench, index)?;
        }
    }
    Ok(())
}

/// Looks natively for an input on the edge that has the base choice in all but the edge's own
/// category, and returns it with its frame. Most edges have one, and the solver is far slower.
/// Where the solver is not to be asked, any choice will do in the end.
fn near_the_base(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    base: &Frame,
    goal: &Goal,
) -> Result<Option<(Frame, Found)>, Halt> {
    let spec = session.spec;
    let own = match goal.origin {
        Origin::Choice(cell) => Some(cell.column),
        Origin::Assumption | Origin::Border | Origin::Limit => None,
    };
    let found = with_any_choice(session, bench, base, goal, own.as_slice())?;
    if found.is_some() || !goal.is_searched {
        return Ok(found);
    }
    let is_solved =
        |&column: &usize| base[column].is_some() && spec.categories[column].lists.is_none();
    let all = Vec::from_iter((0..base.len()).filter(is_solved));
    match all == own.as_slice() {
        true => Ok(None),
        false => with_any_choice(session, bench, base, goal, &all),
    }
}

/// An input on the edge, and its frame, which is `base` but for the categories `free`.
fn with_any_choice(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    base: &Frame,
    goal: &Goal,
    free: &[usize],
) -> Result<Option<(Frame, Found)>, Halt> {
    const TRIES: usize = 2;
    let spec = session.spec;
    let mut special = None;
    for _ in 0..TRIES {
        let style = bench.style_of_edge(base);
        let Some(found) = bench.search_except(session, base, free, &goal.conditions, style)? else {
            return Ok(None);
        };
        let mut frame = base.clone();
        for &column in free {
            let holds = |cell: &Cell| {
                spec.choice(*cell)
                    .condition
                    .is_some_and(|id| spec.conditions.holds(id, &found.values))
            };
            frame[column] = spec.cells_in(column).find(holds).map(|cell| cell.value);
        }
        // A frame that leaves out other categories than the base asks more of its input.
        let is_as_full = frame
            .iter()
            .zip(base)
            .all(|(it, base)| it.is_some() == base.is_some());
        if !is_as_full
            || !selects(&goal.relevance, &frame)
            || !spec.obeys_selectors(&frame, Validity::Valid)
            || spec.special_cells(&frame).count() > 1 && free.len() > 1
        {
            return Ok(None);
        } else if spec.special_cells(&frame).next().is_none() {
            return Ok(Some((frame, found)));
        }
        special = Some((frame, found));
    }
    // An edge inside a text is mostly a character that makes the error. For numbers it is cheap to
    // have the solver show that no ordinary frame can be on the edge.
    Ok(special.filter(|_| goal.is_inside || goal.is_searched))
}

/// Puts an edge into one of `hosts` that is there for an edge of other parameters.
fn join_another_edge(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    goal: usize,
    hosts: &[usize],
) -> Result<bool, Halt> {
    let goal = &bench.goals[goal];
    let is_apart = |other: &Goal| {
        (other.origin == Origin::Limit) == (goal.origin == Origin::Limit)
            && !other
                .parameters
                .iter()
                .any(|it| goal.parameters.contains(it))
    };
    let has_room = |&&host: &&usize| {
        let entry = &bench.entries[host];
        let on_it: Vec<&Goal> = (bench.goals.iter())
            .filter(|it| it.conditions.iter().all(|edge| entry.edges.contains(edge)))
            .collect();
        let mut places: Vec<&[usize]> = on_it.iter().map(|it| &it.parameters[..]).collect();
        places.sort_unstable();
        places.dedup();
        matches!(entry.purpose, Purpose::Edge(_))
            && places.len() < MOST_IN_ONE_CASE
            && on_it.into_iter().all(is_apart)
    };
    let Some(&host) = hosts.iter().find(has_room) else {
        return Ok(false);
    };
    let (frame, edges) = (
        bench.entries[host].frame.clone(),
        [&bench.entries[host].edges[..], &goal.conditions].concat(),
    );
    let found = bench.search(session, &frame, &edges, Style::Readable)?;
    let Some(found) = found.filter(|found| bench.is_new(&frame, found)) else {
        return Ok(false);
    };
    bench.replace(host, found, edges);
    Ok(true)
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
        // The host may be on such an edge already.
        let is_held = |it: &Goal| it.is_searched && edges.contains(&it.conditions[0]);
        let found = if bench.goals.iter().any(is_held) {
            bench.search(session, &frame, &edges, Style::Readable)?
        } else {
            let all = constraints_of(session, &frame, edges.clone())?.all();
            match session.is_satisfiable(&all)? && !hides_an_error(session, &frame, &edges)? {
                true => Some(bench.solve(session, &frame, &edges, Style::Readable)?),
                false => None,
            }
        };
        if let Some(found) = found.filter(|found| bench.is_new(&frame, found)) {
            bench.replace(index, found, edges);
            break;
        }
    }
    Ok(())
}

/// A guess that spares hopeless searches: `frame` agrees with the edge's own on the categories that place it.
pub(super) fn may_reach(spec: &Spec, goal: &Goal, frame: &Frame) -> bool {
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
