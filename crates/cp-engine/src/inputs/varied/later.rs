//! The inputs that follow the first, readable ones. Some are put on edges too, as a fault at an
//! edge may show only with some other choice.

use super::edges::may_reach;
use super::workbench::{Found, Purpose, Workbench};
use crate::inputs::goals::Origin;
use crate::session::{Halt, Session};
use crate::spec::{Frame, cells_of};
use crate::suite::Kind;
use crate::vary::Style;
use cp_ir::condition::ConditionId;

/// How often in 100 a parameter is put on one of its edges.
const SHARE_ON_EDGES: usize = 22;
/// Likewise for the edges of a choice that sets the frame apart from the base frame.
const SHARE_ON_OWN_EDGES: usize = 60;

/// An input of `frame` by native search.
pub(super) fn later_input(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    frame: &Frame,
) -> Result<Option<Found>, Halt> {
    let style = style_for(session.spec.kind_of(frame));
    let mut edges = some_edges(session, bench, frame)?;
    while !edges.is_empty() {
        if let Some(found) = bench.search(session, frame, &edges.concat(), style)?
            && bench.is_new(frame, &found)
        {
            return Ok(Some(found));
        }
        edges.truncate(edges.len() / 2);
    }
    bench.search(session, frame, &[], style)
}

fn style_for(kind: Kind) -> Style {
    match kind {
        Kind::Error => Style::NearMiss,
        Kind::Ordinary | Kind::Single | Kind::Leftover => Style::Wide,
    }
}

/// Edges of different parameters that `frame` may be able to reach.
fn some_edges(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    frame: &Frame,
) -> Result<Vec<Vec<ConditionId>>, Halt> {
    let (spec, bases) = (session.spec, session.bases()?);
    let unusual = cells_of(frame).filter(|cell| bases.choices[cell.column] != Some(cell.value));
    let own = spec.parameters_of(&spec.conditions_of(unusual));
    let is_error = spec.kind_of(frame) == Kind::Error;
    let (mut edges, mut taken) = (Vec::new(), Vec::new());
    let mut parameters = spec.solved_parameters();
    bench.chance.shuffle(&mut parameters);
    for parameter in parameters {
        let is_scalar = !bench.is_collection(parameter);
        let share = match own.contains(&parameter) && is_scalar && spec.parameters.len() > 2 {
            true => SHARE_ON_OWN_EDGES,
            // An edge inside a text is at its first character, and an error is best tried all along it.
            false if is_error && !is_scalar => SHARE_ON_EDGES / 3,
            false => SHARE_ON_EDGES,
        };
        if taken.contains(&parameter) || !bench.chance.percent(share) {
            continue;
        }
        let mut fitting: Vec<usize> = (0..bench.goals.len()).collect();
        fitting.retain(|&index| {
            let goal = &bench.goals[index];
            goal.parameters.contains(&parameter)
                && !goal.parameters.iter().any(|it| taken.contains(it))
                && may_reach(spec, goal, frame)
                && goal.suits(spec, frame)
        });
        if fitting.is_empty() {
            continue;
        }
        // Of two, the one where a comparison changes its answer, and then the less used.
        let two = [*bench.chance.pick(&fitting), *bench.chance.pick(&fitting)];
        let rank = |&index: &usize| {
            let goal = &bench.goals[index];
            (goal.is_extra || goal.origin == Origin::Limit, goal.uses)
        };
        let chosen = std::cmp::min_by_key(two[0], two[1], rank);
        let goal = &mut bench.goals[chosen];
        goal.uses += 1;
        taken.extend(&goal.parameters);
        edges.push(goal.conditions.clone());
    }
    Ok(edges)
}

/// Whether `frame` has a case now. Native search decides, so a feasible one may be missed.
pub(super) fn add_if_found(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    frame: &Frame,
) -> Result<bool, Halt> {
    if bench.entries_of(frame).is_empty() {
        let Some(found) = later_input(session, bench, frame)? else {
            return Ok(false);
        };
        bench.add(
            frame.clone(),
            session.spec.kind_of(frame),
            found,
            Purpose::Frame,
        );
    }
    Ok(true)
}

/// Gives a feasible frame a case, unless it has one.
pub(super) fn add_case(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    frame: &Frame,
) -> Result<(), Halt> {
    if !add_if_found(session, bench, frame)? {
        let kind = session.spec.kind_of(frame);
        let found = bench.solve(session, frame, &[], style_for(kind))?;
        bench.add(frame.clone(), kind, found, Purpose::Frame);
    }
    Ok(())
}
