//! Puts several combinations into one near-base frame, where the budget has no frame for each.
//!
//! A frame that differs from the base in `a1 b1 c1` holds three pairs, with one more unusual choice
//! beside each. That tests more than giving one pair a frame to itself and dropping two.

use crate::spec::Cell;

/// How many open combinations are looked at to pick a choice.
const VOTERS: usize = 300;
/// A frame gets at most this many more choices than a combination has.
const MOST_ADDED: usize = 2;

/// How many choices a frame needs, so that `frames` hold `count` combinations of `size` choices.
pub(crate) fn choices_per_frame(size: usize, count: usize, frames: usize) -> usize {
    // One more choice gives `size + 1` combinations, and two more give this many. Not all are new.
    let held = [1, size + 1, (size + 1) * (size + 2) / 2];
    let is_enough =
        |&added: &usize| count * if added == 0 { 3 } else { 4 } <= held[added] * frames * 3;
    size + (0..MOST_ADDED).find(is_enough).unwrap_or(MOST_ADDED)
}

/// The choices that would complete some `open` combination if added to `cells`, the best first.
pub(crate) fn completing_choices(cells: &[Cell], open: &[Vec<Cell>]) -> Vec<Cell> {
    let mut votes: Vec<(Cell, usize)> = Vec::new();
    for combination in open.iter().rev().take(VOTERS) {
        let mut missing = combination.iter().filter(|cell| !cells.contains(cell));
        let (Some(&cell), None) = (missing.next(), missing.next()) else {
            continue;
        };
        match votes.iter_mut().find(|(known, _)| *known == cell) {
            Some((_, count)) => *count += 1,
            None if cells.iter().all(|other| other.column != cell.column) => votes.push((cell, 1)),
            None => {}
        }
    }
    votes.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    votes.into_iter().map(|(cell, _)| cell).collect()
}
