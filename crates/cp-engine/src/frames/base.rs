//! Frames that stay as near to the base frame as they can.

use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::{Cell, Formula, Frame, cells_of};

/// The valid frame of ordinary choices that holds `cells` and differs least from the base frame.
pub(crate) fn nearest_frame(
    session: &mut Session<'_>,
    cells: &[Cell],
) -> Result<Option<Frame>, Halt> {
    let bases = session.bases()?;
    let unchanged = |(column, choice): (usize, &Option<usize>)| match *choice {
        Some(value) => Formula::Is(Cell { column, value }),
        None => session.spec.left_out(column),
    };
    let newly_filled = cells_of(&bases.choices).filter(|cell| bases.frame[cell.column].is_none());
    let tiers = [
        bases.frame.iter().enumerate().map(unchanged).collect(),
        newly_filled.map(Formula::Is).collect(),
    ];
    session.best(Validity::Ordinary, cells, &tiers)
}

/// The frame with `cells` whose other choices are as nominal as they can be: no error, no
/// category left out that could be filled, singles only where forced, the most base choices.
pub fn nominal_frame(
    session: &mut Session<'_>,
    validity: Validity,
    cells: &[Cell],
) -> Result<Option<Frame>, Halt> {
    let tiers = nominal_preferences(session, validity)?;
    session.best(validity, cells, &tiers)
}

pub(crate) fn nominal_preferences(
    session: &mut Session<'_>,
    validity: Validity,
) -> Result<[Vec<Formula>; 4], Halt> {
    let spec = session.spec;
    let [errors, singles] = spec.prefer_ordinary();
    let fillable = (0..spec.categories.len())
        .filter(|&column| validity == Validity::Partial && spec.categories[column].lists.is_none());
    let filled = fillable
        .filter_map(|column| spec.formula(Fact::Filled(column)))
        .collect();
    let bases = cells_of(&session.bases()?.choices)
        .map(Formula::Is)
        .collect();
    Ok([errors, filled, singles, bases])
}
