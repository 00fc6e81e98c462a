//! The automaton that compares a sum of positions and counts with zero.
//!
//! A position is the number of cells before its marker. So for `end - start - 3 < 0`, each cell adds
//! nothing while both markers are to come, and 1 once only `end` is. The total is kept exactly up
//! to 3, and then only as "above". That settles it, as it can only rise. In `end - start - width < 0`
//! it may fall again, and a total that had left the range is then lost.

use super::sum::{FAR, Relation};
use crate::regular::dfa::{Dfa, Inputs, MAYBE, Partition, Track};
use cp_ir::term::Term;

/// The greatest constant that is counted up to.
const MAX_CONSTANT: i128 = 320;
const MAX_PARTS: usize = 5;
/// With more, following a total that turns back would take too many states.
const MAX_PARTS_WITH_SLACK: usize = 3;

/// How far a total that has left the range may come back before it is lost: one character.
const SWAY: u32 = 4;

/// What is known of a total. It goes with a number: how far the total is above the lowest that is
/// kept, or how far it has come back since it left the range.
const EXACT: u32 = 0;
const ABOVE: u32 = 1;
const BELOW: u32 = 2;
const LOST: u32 = 3;

/// `positions` are markers and `counts` have a track of ticks, each with its factor. A total that can
/// turn back is followed `slack` beyond zero and the constant.
pub(super) fn counter(
    positions: &[(Term, i128)],
    counts: &[(Term, i128)],
    constant: i128,
    relation: Relation,
    slack: i128,
) -> Dfa {
    let factors = || positions.iter().chain(counts).map(|part| part.1);
    if factors().count() > MAX_PARTS {
        return Dfa::constant(MAYBE);
    }
    let is_steady = factors().all(|it| it > 0)
        || factors().all(|it| it < 0)
        || positions.len() == 2 && counts.is_empty() && factors().sum::<i128>() == 0;
    let slack = if factors().count() > MAX_PARTS_WITH_SLACK {
        0
    } else {
        slack
    };
    let (goal, slack) = match -constant {
        goal if goal.abs() > MAX_CONSTANT => (0, slack),
        goal => (goal, if is_steady { 0 } else { slack }),
    };
    let (lowest, highest) = match relation {
        Relation::MultipleOf(divisor) => (0, divisor - 1),
        _ => (goal.min(0) - slack, goal.max(0) + slack),
    };
    let ticks = |part: &(Term, i128)| (Track::Ticks(part.0), Partition::of_two_letters());
    let inputs = Inputs {
        markers: positions.iter().map(|part| part.0).collect(),
        tracks: counts.iter().map(ticks).collect(),
    };
    let (waiting, ticked) = (subset_sums(positions), subset_sums(counts));
    let (waiting, ticked, markers) = (&waiting[..], &ticked[..], positions.len());
    // A bit for each marker that is still to come, and what is known of the total.
    let step = &mut |state: &[u32], symbol: usize, after: &mut Vec<u32>| {
        if symbol < markers {
            return after.extend_from_slice(&[state[0] & !(1 << symbol), state[1], state[2]]);
        }
        let change = waiting[state[0] as usize] + ticked[symbol - markers];
        let number = state[2] as i128 + if state[1] == ABOVE { -change } else { change };
        let (kind, number) = match (state[1], relation) {
            (_, Relation::MultipleOf(divisor)) => (EXACT, number.rem_euclid(divisor)),
            (EXACT, _) if number > highest - lowest => (ABOVE, 0),
            (EXACT, _) if number < 0 => (BELOW, 0),
            (EXACT, _) => (EXACT, number),
            (kind, _) if kind == LOST || number > SWAY as i128 => (LOST, 0),
            (kind, _) => (kind, number.max(0)),
        };
        after.extend_from_slice(&[state[0], kind, number as u32]);
    };
    let judge = &|state: &[u32]| {
        let number = state[2] as i128;
        relation.of(match state[1] {
            EXACT => (lowest + number + constant, lowest + number + constant),
            ABOVE => (highest + 1 - number + constant, FAR),
            BELOW => (-FAR, lowest - 1 + number + constant),
            _ => (-FAR, FAR),
        })
    };
    Dfa::explore(
        inputs,
        &[(1 << markers) - 1, EXACT, -lowest as u32],
        step,
        judge,
    )
}

/// For each set of `parts`, given by its bits, the sum of their factors.
fn subset_sums(parts: &[(Term, i128)]) -> Vec<i128> {
    let mut sums = vec![0];
    for part in parts {
        sums.extend(sums.clone().iter().map(|sum| sum + part.1));
    }
    sums
}
