//! The pairs of ordinary choices that no suite can cover.

use std::collections::HashSet;

use crate::conflict::why_not;
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::{Cell, Frame, cells_of};

pub struct InfeasiblePair {
    pub cells: [Cell; 2],
    /// A minimal conflict, if one was looked for.
    pub facts: Option<Vec<Fact>>,
}

/// `frames` are valid frames of ordinary choices, whose pairs need no question. Finding a conflict
/// costs far more than a question, so only the first `explained` pairs get one.
pub fn infeasible_pairs(
    session: &mut Session<'_>,
    frames: &[Frame],
    explained: usize,
) -> Result<Vec<InfeasiblePair>, Halt> {
    let spec = session.spec;
    let cells: Vec<Cell> = spec
        .cells()
        .filter(|&cell| spec.choice(cell).is_ordinary())
        .collect();
    let mut pairs = Vec::new();
    for &first in &cells {
        let holders = frames
            .iter()
            .filter(|frame| frame[first.column] == Some(first.value));
        let partners: HashSet<Cell> = holders.flat_map(|frame| cells_of(frame)).collect();
        for &second in cells.iter().filter(|cell| cell.column > first.column) {
            let cells = [first, second];
            if !partners.contains(&second) && !session.allows(Validity::Ordinary, &cells)? {
                let facts =
                    (pairs.len() < explained).then(|| why_not(session, Validity::Ordinary, &cells));
                pairs.push(InfeasiblePair {
                    cells,
                    facts: facts.transpose()?,
                });
            }
        }
    }
    Ok(pairs)
}
