//! Grows an array from one of algebra, where that promises fewer rows than the search has found.

use super::tuples::Tuples;
use super::{Problem, algebra};
use crate::{Cell, Error, Row};

/// For each unit of effort, the columns to solve for in layouts that break many rules.
const MENDING_STEPS: usize = 20_000;
/// A layout that breaks a rule for every so many of its cells has lost what made it small.
const CELLS_PER_BREAK: usize = 8;
/// With more costly columns than this, one row is put to the oracle before a layout is grown.
const MANY_COSTLY: usize = 48;

/// The smallest such array, if it has hardly more rows than `best`. These arrays shrink little, so
/// no other is worth a second search.
pub fn grow(
    problem: &mut Problem,
    tuples: &Tuples,
    best: usize,
) -> Result<Option<Vec<Row>>, Error> {
    let (mut most, mut smallest) = (best + best / 16 - 1, None);
    let mut steps = MENDING_STEPS.saturating_mul(problem.effort as usize);
    for layout in algebra::layouts(tuples, most) {
        if layout.len() <= most && is_worth_mending(problem, &layout, &mut steps)? {
            let rows = problem.grow(tuples, &layout)?;
            if rows.len() <= most {
                most = rows.len() - 1;
                smallest = Some(rows);
            }
        }
    }
    Ok(smallest)
}

/// Whether a layout keeps most rules, or else the feasibility work that it takes fits in `steps`.
fn is_worth_mending(
    problem: &mut Problem,
    layout: &[Vec<Cell>],
    steps: &mut usize,
) -> Result<bool, Error> {
    let (mut breaks, mut work) = (0, 0);
    for row in layout {
        let (count, columns) = problem.feasibility.breaks(row);
        (breaks, work) = (breaks + count, work + columns);
    }
    let costly = problem.costly.iter().filter(|&&costly| costly).count();
    if costly > MANY_COSTLY {
        // The first rows of a layout repeat one value, so the last is the more typical.
        let count = problem.conflicts_in(&layout[layout.len() - 1])? * layout.len();
        (breaks, work) = (breaks + count, work + count * costly);
    }
    let is_affordable = work <= *steps;
    *steps = steps.saturating_sub(work);
    let cells: usize = layout.iter().map(Vec::len).sum();
    Ok(is_affordable || breaks * CELLS_PER_BREAK < cells)
}
