//! Finds the simplest feasible value of a variable by best-first search, since a simpler float need
//! not be a smaller one.
//!
//! Ranges wait in a queue, ordered by their simplest value. In `0.25..=7.5` that is 1. If 1 is
//! infeasible, the two sides of it are halved, narrowed and queued, and the next try is 2, the
//! simplest of what is left.

use super::bounds::{middle, overlap, point};
use cp_ir::term::{Domain, Number, Range};

/// The simplest value in `range`, which is not empty, and the digits that a float was allowed.
pub(super) fn simplest_within(domain: Domain, range: Range, least_digits: u32) -> (u32, Number) {
    let value = match domain {
        Domain::Float(ty) if range.low < range.high => {
            return ty.simplest_within(range, least_digits);
        }
        Domain::Float(ty) => {
            return (
                ty.digits_and_exponent(range.low).0.max(least_digits),
                range.low,
            );
        }
        Domain::Char | Domain::CharUpTo(_) => (Domain::CHAR_CLASSES.into_iter())
            .find_map(|(first, last)| overlap(range, Range::new(first, last)))
            .map_or(range.low, |class| class.low),
        _ => Number::ZERO.max(range.low).min(range.high),
    };
    (least_digits, value)
}

/// Tries the values of `range` from the simplest up, as long as they are simpler than `known`.
///
/// `narrow` gives the part of a range that may be feasible, and of a single value only if it is.
/// After `patience` failures, the other values with as few digits are skipped.
pub(super) fn simplest_feasible<E>(
    domain: Domain,
    range: Range,
    known: Option<Number>,
    patience: usize,
    mut narrow: impl FnMut(Range) -> Result<Option<Range>, E>,
) -> Result<Option<Number>, E> {
    let entry = |range: Range, least_digits: u32| {
        let (digits, value) = simplest_within(domain, range, least_digits);
        ((digits, domain.rank(value)), value, range)
    };
    let limit = known.map(|known| entry(point(known), 0).0);
    let mut pending = vec![entry(range, 0)];
    let (mut level, mut failures) = (0, 0);
    while let Some(index) = (0..pending.len()).min_by_key(|&index| pending[index].0) {
        let (key, value, range) = pending.swap_remove(index);
        if limit.is_some_and(|limit| key >= limit) {
            break;
        } else if narrow(point(value))?.is_some() {
            return Ok(Some(value));
        }
        (level, failures) = (key.0, if key.0 == level { failures + 1 } else { 1 });
        let before = (range.low < value).then(|| Range::new(range.low, value - Number::ONE));
        let after = (value < range.high).then(|| Range::new(value + Number::ONE, range.high));
        for side in [before, after].into_iter().flatten() {
            if side.low == side.high {
                pending.push(entry(side, level));
                continue;
            }
            // Halving lets long infeasible stretches go at once.
            let cut = middle(side);
            for half in [
                Range::new(side.low, cut),
                Range::new(cut + Number::ONE, side.high),
            ] {
                let kept = match half.low == half.high {
                    true => Some(half),
                    false => narrow(half)?,
                };
                pending.extend(kept.map(|range| entry(range, level)));
            }
        }
        if failures >= patience && matches!(domain, Domain::Float(_)) {
            for skipped in pending.iter_mut().filter(|(key, ..)| key.0 == level) {
                *skipped = entry(skipped.2, level + 1);
            }
        }
    }
    Ok(known)
}
