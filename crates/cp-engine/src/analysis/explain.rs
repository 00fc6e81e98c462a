//! An input that has some choices, or why there is none.

use crate::conflict::why_not;
use crate::frames::nominal_frame;
use crate::inputs::simplest_inputs;
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::{Cell, Frame};
use crate::suite::Input;

pub enum Explanation {
    /// The most nominal frame that holds the choices.
    Possible { frame: Frame, inputs: Vec<Input> },
    Impossible {
        /// Without any one of these it would be possible. Empty for two choices of one category.
        facts: Vec<Fact>,
        /// An input that satisfies the choices' conditions, if those are not the obstacle.
        reached_by: Option<String>,
    },
}

/// `cells` must be distinct.
pub fn explain(session: &mut Session<'_>, cells: &[Cell]) -> Result<Explanation, Halt> {
    let spec = session.spec;
    let has_rival = |cell: &Cell| {
        cells
            .iter()
            .any(|other| other.column == cell.column && other != cell)
    };
    if cells.iter().any(has_rival) {
        return Ok(Explanation::Impossible {
            facts: Vec::new(),
            reached_by: None,
        });
    }
    // As in a suite, an error's frame may leave out what cannot be filled.
    let has_error = cells.iter().any(|&cell| spec.choice(cell).role.is_error());
    let validity = if has_error {
        Validity::Partial
    } else {
        Validity::Valid
    };
    if let Some(frame) = nominal_frame(session, validity, cells)? {
        let inputs = simplest_inputs(session, &frame)?;
        return Ok(Explanation::Possible { frame, inputs });
    }
    let facts = why_not(session, validity, cells)?;
    let conditions = spec.conditions_of(cells.iter().copied());
    let mut reached_by = None;
    if !spec.parameters_of(&conditions).is_empty() && session.is_satisfiable(&conditions)? {
        reached_by = Some(spec.show_input(&session.simplest(&conditions)?, &conditions));
    }
    Ok(Explanation::Impossible { facts, reached_by })
}
