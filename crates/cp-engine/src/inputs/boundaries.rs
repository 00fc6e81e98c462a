//! `inputs = boundaries`: puts an input on each edge, in an existing frame if one has room.

use std::collections::BTreeSet;

use super::constraints::{Constraints, constraints_of, hides_an_error, solve, values_of};
use super::goals::{Goal, GoalFinder, Origin, can_take, frame_for};
use super::{Unnamed, edge_names};
use crate::frames::Planned;
use crate::session::{Halt, Session};
use crate::spec::Frame;
use crate::suite::{Case, Input, Kind};
use cp_solve::Solver;

/// How many edges each case tries to repeat, which keeps the work linear in the number of cases.
const REPEATS_TRIED: usize = 48;

/// A case in the making.
pub(super) struct Draft {
    pub(super) frame: Frame,
    kind: Kind,
    pub(super) constraints: Constraints,
    /// The parameters of the edge that it was added for.
    added_for: Option<Vec<usize>>,
}

pub(super) fn boundary_cases(
    session: &mut Session<'_>,
    kept: &[Case],
    planned: Vec<Planned>,
) -> Result<Vec<Unnamed>, Halt> {
    let mut drafts = Vec::new();
    for Planned { frame, kind } in planned {
        drafts.push(Draft {
            constraints: constraints_of(session, &frame, Vec::new())?,
            frame,
            kind,
            added_for: None,
        });
    }
    session.exploring(|session| {
        let mut finder = GoalFinder {
            drafts: &drafts,
            edges_of: Solver::edges,
            shortcut: &mut |_, _| Ok(None),
            unrolled: &[],
        };
        let mut goals = finder.find(session)?;
        drop_reached(session, &mut goals, kept)?;
        goals.sort_by_key(|goal| (goal.origin == Origin::Limit, goal.candidates));
        for goal in &goals {
            place(session, goal, &mut drafts)?;
        }
        goals.retain(|goal| matches!(goal.origin, Origin::Choice(_) | Origin::Assumption));
        drafts
            .iter_mut()
            .try_for_each(|draft| repeat_edges(session, draft, &mut goals))
    })?;
    let mut cases = Vec::new();
    let mut tried: BTreeSet<Vec<Input>> = kept.iter().map(|case| case.inputs.clone()).collect();
    for Draft {
        frame,
        kind,
        constraints,
        added_for,
    } in drafts
    {
        let inputs = solve(session, &constraints)?;
        // Frames that leave categories out can lead to the same inputs.
        if !tried.insert(inputs.clone()) && added_for.is_some() {
            continue;
        }
        let suffix =
            added_for.map(|parameters| edge_names::suffix(session.spec, &parameters, &inputs));
        cases.push(Unnamed {
            frame,
            kind,
            inputs,
            is_extra: suffix.is_some(),
            suffix,
        });
    }
    Ok(cases)
}

fn drop_reached(
    session: &mut Session<'_>,
    goals: &mut Vec<Goal>,
    kept: &[Case],
) -> Result<(), Halt> {
    for case in kept {
        let values = values_of(session, &case.inputs)?;
        goals.retain(|goal| {
            !(goal.suits(session.spec, &case.frame)
                && (goal.conditions.iter()).all(|&edge| session.solver.holds(edge, &values)))
        });
    }
    Ok(())
}

/// Prefers a case that is on the edge already, and then the one with the fewest edges.
fn place(session: &mut Session<'_>, goal: &Goal, drafts: &mut Vec<Draft>) -> Result<(), Halt> {
    let mut order: Vec<usize> = (0..drafts.len()).collect();
    order.sort_by_cached_key(|&index| {
        let edges = &drafts[index].constraints.derived;
        let is_there =
            |&wanted| (edges.iter()).any(|&edge| session.solver.share_a_place(edge, wanted));
        (
            !goal.conditions.iter().all(is_there),
            drafts[index].added_for.is_some(),
            edges.len(),
        )
    });
    for index in order {
        if can_take(session, &drafts[index], goal)? {
            drafts[index].constraints.derived.extend(&goal.conditions);
            return Ok(());
        }
    }
    if drafts.len() >= session.spec.options.max_cases {
        return Err(session.too_many_cases(drafts.len() + 1));
    }
    if let Some(frame) = frame_for(session, goal)?
        && !hides_an_error(session, &frame, &goal.conditions)?
    {
        let constraints = constraints_of(session, &frame, goal.conditions.clone())?;
        drafts.push(Draft {
            kind: session.spec.kind_of(&frame),
            frame,
            constraints,
            added_for: Some(goal.parameters.clone()),
        });
    }
    Ok(())
}

/// A fault at an edge may show only with some other choice. So a case with parameters to spare
/// also takes edges that other cases have, the least repeated first. That adds no case.
fn repeat_edges(
    session: &mut Session<'_>,
    draft: &mut Draft,
    goals: &mut [Goal],
) -> Result<(), Halt> {
    if draft.kind != Kind::Ordinary {
        return Ok(());
    }
    goals.sort_by_key(|goal| goal.uses);
    let mut tried = 0;
    for goal in goals
        .iter_mut()
        .filter(|goal| goal.unavoidable.is_empty())
        .take(REPEATS_TRIED)
    {
        tried += 1;
        let is_there = |edge| draft.constraints.derived.contains(edge);
        if !goal.conditions.iter().all(is_there) && can_take(session, draft, goal)? {
            draft.constraints.derived.extend(&goal.conditions);
            goal.uses += 1;
        }
    }
    goals.rotate_left(if tried == REPEATS_TRIED { tried } else { 0 });
    Ok(())
}
