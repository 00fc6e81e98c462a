//! The base frame: the most usual one, after which cases are named.

use super::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::Frame;

pub(crate) struct Bases {
    pub(crate) frame: Frame,
    /// Each category's base choice, also where the base frame leaves the category out.
    pub(crate) choices: Frame,
}

pub(super) fn find(session: &mut Session<'_>) -> Result<Bases, Halt> {
    let spec = session.spec;
    let declared = spec.cells().filter(|&cell| spec.choice(cell).base);
    let [errors, singles] = spec.prefer_ordinary();
    let tiers = [
        declared
            .filter_map(|cell| spec.formula(Fact::Base(cell)))
            .collect(),
        errors,
        singles,
    ];
    let frame = session
        .best(Validity::Valid, &[], &tiers)?
        .ok_or_else(|| session.fault("there is no base frame"))?;
    let mut choices = Vec::new();
    for (column, category) in spec.categories.iter().enumerate() {
        let held = frame[column].filter(|&value| category.choices[value].is_ordinary());
        choices.push(match category.declared_base().or(held) {
            Some(base) => Some(base),
            None => first_that_fits(session, column)?,
        });
    }
    Ok(Bases { frame, choices })
}

fn first_that_fits(session: &mut Session<'_>, column: usize) -> Result<Option<usize>, Halt> {
    let mut cells: Vec<_> = session.spec.cells_in(column).collect();
    cells.sort_by_key(|&cell| session.spec.choice(cell).platforms.is_some());
    for cell in cells {
        if session.allows(Validity::Ordinary, &[cell])? {
            return Ok(Some(cell.value));
        }
    }
    Ok(None)
}
