//! Lets each single or error choice meet each ordinary choice, one at a time.

use std::rc::Rc;

use super::later::{add_case, add_if_found};
use super::workbench::Workbench;
use crate::frames::near::overlaid;
use crate::frames::nominal_frame;
use crate::inputs::constraints::constraints_of;
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame};

/// A single or error choice's own frame, with that choice and an ordinary one that the frame lacks.
type SpecialPair = (Rc<Frame>, [Cell; 2]);

pub(super) fn special_pairs(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
) -> Result<Vec<SpecialPair>, Halt> {
    let spec = session.spec;
    let mut pairs = Vec::new();
    for special in spec
        .cells()
        .filter(|&cell| !spec.choice(cell).is_ordinary())
    {
        let Some(own) = nominal_frame(session, validity_of(session, special), &[special])? else {
            continue;
        };
        let own = Rc::new(own);
        let others = spec.cells().filter(|&cell| {
            spec.choice(cell).is_ordinary()
                && cell.column != special.column
                && own[cell.column] != Some(cell.value)
        });
        pairs.extend(others.map(|other| (Rc::clone(&own), [special, other])));
    }
    bench.chance.shuffle(&mut pairs);
    Ok(pairs)
}

fn validity_of(session: &Session<'_>, special: Cell) -> Validity {
    match session.spec.choice(special).role.is_error() {
        true => Validity::Partial,
        false => Validity::Valid,
    }
}

pub(super) fn add_special(
    session: &mut Session<'_>,
    bench: &mut Workbench<'_>,
    own: &Frame,
    cells: [Cell; 2],
) -> Result<(), Halt> {
    let spec = session.spec;
    let frame = overlaid(own, &cells);
    if spec.obeys_selectors(&frame, Validity::Valid)
        && frame.iter().all(Option::is_some)
        && add_if_found(session, bench, &frame)?
    {
        return Ok(());
    }
    let Some(frame) = nominal_frame(session, validity_of(session, cells[0]), &cells)? else {
        return Ok(());
    };
    // A category that is left out may hide a second error, which its input could not avoid.
    let (before, after) = (
        constraints_of(session, own, Vec::new())?,
        constraints_of(session, &frame, Vec::new())?,
    );
    let is_new_error = |cell: Cell| {
        let choice = spec.choice(cell);
        let is_unavoided = |column: Option<usize>, conditions: &[_]| match column {
            Some(value) => value == cell.value,
            None => choice.avoidance.is_some_and(|id| !conditions.contains(&id)),
        };
        choice.role.is_error()
            && is_unavoided(frame[cell.column], &after.conditions)
            && !is_unavoided(own[cell.column], &before.conditions)
    };
    if !spec.cells().any(is_new_error) {
        add_case(session, bench, &frame)?;
    }
    Ok(())
}
