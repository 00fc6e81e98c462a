//! The local searches: the fewest rows for full coverage, and the most coverage for a budget.
//!
//! `000 011 101 111 100 010` hold all pairs of three columns, and each row holds some pair alone.
//! Dropping `010` leaves one *gap*, the uncovered pair `-10`. Changing `111` to `110` closes it and
//! loses nothing, as other rows hold `1-1` and `-11`. Now `100` holds no pair alone, and goes too.
//!
//! A move may open other gaps. Gaps that stay open gain weight, which leads out of local optima.

use super::coverage::Coverage;
use super::moves::Mover;
use super::{Problem, bound};
use crate::{Error, Row};

/// The steps that one unit of effort buys without progress: so many per tuple, within limits
/// that keep small problems thorough and large ones quick.
const STEPS_PER_TUPLE: u64 = 1000;
const MIN_PATIENCE: u64 = 50_000;
const MAX_PATIENCE: u64 = 1_500_000;
const LEAST_STEPS_PER_TUPLE: u64 = 3;
/// However well it goes, a search ends after this many times its patience.
const MAX_ROUNDS: u64 = 4;

fn patience(coverage: &Coverage) -> u64 {
    let tuples = coverage.tuples.count as u64;
    (tuples * STEPS_PER_TUPLE)
        .clamp(MIN_PATIENCE, MAX_PATIENCE)
        .max(tuples * LEAST_STEPS_PER_TUPLE)
}

/// Drops a row and moves its tuples into the others, for as long as that succeeds.
/// Returns the last complete array, and may raise the problem's lower bound.
pub fn shrink(problem: &mut Problem, coverage: Coverage) -> Result<Vec<Row>, Error> {
    let seeds = problem.request.seeds.len();
    let unit = patience(&coverage);
    let patience = unit.saturating_mul(problem.effort.into());
    let limit = patience.saturating_mul(MAX_ROUNDS);
    let mut mover = Mover::new(problem, coverage);
    loop {
        mover.coverage.drop_redundant(seeds);
        let best = mover.coverage.rows();
        if best.len() <= seeds.max(mover.problem.lower_bound) {
            return Ok(best);
        }
        let deadline = mover.spent.saturating_add(patience).min(limit);
        // A proof that `best` is minimal is only worth looking for once the search struggles.
        let mut seek_bound_at = Some((mover.spent + unit / 16).min(deadline));
        mover.coverage.drop_cheapest(seeds);
        mover.spent +=
            (mover.coverage.tuples.block_count + best.len() * mover.coverage.width) as u64;
        while mover.coverage.gap_count > 0 {
            if seek_bound_at
                .take_if(|&mut when| mover.spent >= when)
                .is_some()
            {
                let proven = bound::clique(mover.problem, &mover.coverage, &best)?;
                mover.problem.lower_bound = proven.max(mover.problem.lower_bound);
            }
            if mover.spent >= deadline
                || !mover.may_ask()
                || best.len() <= mover.problem.lower_bound
            {
                return Ok(best);
            }
            let before = mover.coverage.gap_count;
            mover.step(i64::MIN + 1)?;
            if mover.coverage.gap_count >= before {
                mover.coverage.raise_gaps();
            }
        }
    }
}

/// Changes the rows of an incomplete array for as long as they come to cover more.
pub fn fill(problem: &mut Problem, coverage: Coverage) -> Result<Vec<Row>, Error> {
    let steps = patience(&coverage).saturating_mul(problem.effort.into());
    let mut mover = Mover::new(problem, coverage);
    while mover.coverage.gap_count > 0 && mover.spent < steps && mover.may_ask() {
        mover.step(0)?;
    }
    mover
        .coverage
        .drop_redundant(mover.problem.request.seeds.len());
    Ok(mover.coverage.rows())
}
