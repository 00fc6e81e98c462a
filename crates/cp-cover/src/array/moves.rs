//! One move of a tabu search: choose a gap (an uncovered tuple), and change a row to hold it.
//!
//! For the gap `-10`, the rows `111` and `000` each lack one cell, so they are the candidates. `001`
//! lacks two, and is *distant*. A move's *profit* is the weight of the tuples that it covers, less
//! that of those it uncovers. If the best candidate would break a rule, it is *repaired*: other
//! cells change too. A changed cell is frozen for a few moves, so that they do not undo it.

use super::Problem;
use super::coverage::Coverage;
use crate::{Cell, Error};
use cp_random::Random;

/// What each piece of work counts for in a budget. Visiting one block is one step.
const MOVE_STEPS: u64 = 20;
const RULE_STEPS: u64 = 5;
const REPAIR_STEPS: u64 = 40;
const REPAIR_STEPS_PER_COLUMN: u64 = 12;
/// How many changes to costly columns one unit of effort may try.
const QUESTIONS: u64 = 400;
/// One move in this many also tries a row that lacks several cells of the gap.
const DISTANT_ODDS: usize = 16;
/// How many invalid one-cell changes a move tries to repair.
const MAX_REPAIRS: usize = 2;
/// Where at most one column in this many changes, few tuples hold two changes.
const SPARSE: usize = 16;

/// A row that lacks one cell of the gap.
#[derive(Clone, Copy)]
struct Candidate {
    row: usize,
    cell: Cell,
    profit: i64,
}

pub struct Mover<'a, 'b, 'c> {
    pub problem: &'a mut Problem<'b>,
    pub coverage: Coverage<'c>,
    /// Steps of work so far.
    pub spent: u64,
    /// How many changes to costly columns were tried.
    questions: u64,
    max_questions: u64,
    random: Random,
    moves: u64,
    /// For each cell of each row, the move before which it may not change again.
    frozen_until: Box<[u64]>,
    gap: Box<[Cell]>,
    candidates: Box<[Candidate]>,
    /// The rows that lack the fewest cells of the gap, of those that lack several.
    distant: Box<[usize]>,
    /// The best repaired row of this move, and the one being tried.
    chosen: Box<[usize]>,
    trial: Box<[usize]>,
    changed: Box<[usize]>,
}

impl<'a, 'b, 'c> Mover<'a, 'b, 'c> {
    pub fn new(problem: &'a mut Problem<'b>, coverage: Coverage<'c>) -> Self {
        let mut frozen_until = vec![0; coverage.values.len()];
        for (row, seed) in problem.request.seeds.iter().enumerate() {
            for cell in seed {
                frozen_until[row * coverage.width + cell.column] = u64::MAX;
            }
        }
        let rows = coverage.live.last().map_or(0, |last| last + 1);
        let blank = Candidate {
            row: 0,
            cell: Cell {
                column: 0,
                value: 0,
            },
            profit: 0,
        };
        let row: Box<[usize]> = vec![0; coverage.width].into();
        Self {
            spent: 0,
            questions: 0,
            max_questions: problem.allowance(QUESTIONS),
            random: Random(problem.request.seed),
            moves: 0,
            frozen_until: frozen_until.into(),
            gap: coverage.tuples.cell_buffer(),
            candidates: vec![blank; rows].into(),
            distant: vec![0; rows].into(),
            chosen: row.clone(),
            trial: row.clone(),
            changed: row,
            problem,
            coverage,
        }
    }

    pub fn may_ask(&self) -> bool {
        self.questions < self.max_questions
    }

    /// Closes a random gap in the most profitable way, unless that yields less than `floor`.
    pub fn step(&mut self, floor: i64) -> Result<(), Error> {
        self.moves += 1;
        let place = self.random.below(self.coverage.gap_count);
        let width = self.coverage.read_gap(place, &mut self.gap);
        let (mut near, far) = self.find_candidates(width);
        self.spent += MOVE_STEPS + self.coverage.live.len() as u64 / 2;
        let (mut best, mut repaired, mut repairs) = (floor - 1, None, 0);
        if far > 0 && (near == 0 || self.random.below(DISTANT_ODDS) == 0) {
            let row = self.distant[self.random.below(far)];
            if self.try_repair(row, width, &mut best)? {
                repaired = Some(row);
            }
        }
        while near > 0 {
            let Candidate { row, cell, profit } = self.take_best(near);
            near -= 1;
            if profit <= best {
                break;
            }
            self.spent += RULE_STEPS;
            self.questions += self.problem.costly[cell.column] as u64;
            let values = self.coverage.row_mut(row);
            if self
                .problem
                .feasibility
                .permits(values, cell, self.problem.oracle)?
            {
                self.set(row, cell);
                return Ok(());
            }
            repairs += 1;
            if repairs <= MAX_REPAIRS && self.try_repair(row, width, &mut best)? {
                repaired = Some(row);
            }
        }
        if let Some(row) = repaired {
            let mut column = 0;
            while column < self.coverage.width {
                let value = self.chosen[column];
                if value != self.coverage.values[row * self.coverage.width + column] {
                    self.set(row, Cell { column, value });
                }
                column += 1;
            }
        }
        Ok(())
    }

    fn set(&mut self, row: usize, cell: Cell) {
        self.spent += 2 * self.coverage.through[cell.column].len() as u64;
        self.coverage.set(row, cell);
        let rest = 2 + self.random.below(2) as u64;
        self.frozen_until[row * self.coverage.width + cell.column] = self.moves + rest;
    }

    /// Fills `candidates` and `distant` for a gap of `width` cells, and counts each.
    fn find_candidates(&mut self, width: usize) -> (usize, usize) {
        let live: &[usize] = &self.coverage.live;
        let (mut near, mut far, mut nearest, mut index) = (0, 0, width, live.len());
        while index > 0 {
            index -= 1;
            let row = live[index];
            let start = row * self.coverage.width;
            let (mut at, mut missing, mut last) = (0, 0, 0);
            while at < width {
                if self.coverage.values[start + self.gap[at].column] != self.gap[at].value {
                    missing += 1;
                    last = at;
                }
                at += 1;
            }
            let cell = self.gap[last];
            if self.frozen_until[start + cell.column] > self.moves || missing > nearest {
                continue;
            }
            if missing == 1 {
                let profit = -self.coverage.loss[start + cell.column];
                self.candidates[near] = Candidate { row, cell, profit };
                near += 1;
                continue;
            }
            if missing < nearest {
                (nearest, far) = (missing, 0);
            }
            self.distant[far] = row;
            far += 1;
        }
        self.add_gains(near, width);
        (near, far)
    }

    /// Credits each of the first `near` candidates with the gaps that it would close.
    fn add_gains(&mut self, near: usize, width: usize) {
        let coverage = &self.coverage;
        let reach = coverage.through[self.gap[0].column].len();
        if coverage.gap_count > near * reach {
            // Looking each candidate's new tuples up is cheaper than reading so many gaps.
            for candidate in &mut self.candidates[..near] {
                self.trial.copy_from_slice(coverage.row(candidate.row));
                self.trial[candidate.cell.column] = candidate.cell.value;
                candidate.profit =
                    coverage.profit(candidate.row, &self.trial, &[candidate.cell.column]);
            }
            self.spent += (near * reach) as u64;
            return;
        }
        let gaps: &[u32] = &coverage.gaps;
        let (mut start, last) = (0, coverage.gap_count * coverage.gap_size);
        let mut work = 2 * coverage.gap_count;
        while start < last {
            let (mut shared, end) = (start + 2, start + 2 + 2 * gaps[start + 1] as usize);
            while shared < end {
                let (column, value) = (gaps[shared] as usize, gaps[shared + 1] as usize);
                let mut own = width;
                while own > 0 && self.gap[own - 1].column != column {
                    own -= 1;
                }
                let mut index = if own > 0 && self.gap[own - 1].value == value {
                    near
                } else {
                    0
                };
                work += index;
                while index > 0 {
                    index -= 1;
                    if self.candidates[index].cell.column != column {
                        continue;
                    }
                    let (row, mut at) = (self.candidates[index].row * coverage.width, start + 2);
                    while at < end
                        && (at == shared
                            || coverage.values[row + gaps[at] as usize] == gaps[at + 1] as usize)
                    {
                        at += 2;
                    }
                    if at == end {
                        self.candidates[index].profit += coverage.weight(gaps[start] as usize);
                    }
                }
                shared += 2;
            }
            start += coverage.gap_size;
        }
        self.spent += work as u64 / 3;
    }

    /// Removes the most profitable of the first `near` candidates. Of equals, that is the one
    /// whose cell has been left alone the longest.
    fn take_best(&mut self, near: usize) -> Candidate {
        let (candidates, width) = (&mut *self.candidates, self.coverage.width);
        let (mut best, mut at) = (0, 1);
        while at < near {
            let (this, leader) = (&candidates[at], &candidates[best]);
            if this.profit > leader.profit
                || this.profit == leader.profit
                    && self.frozen_until[this.row * width + this.cell.column]
                        < self.frozen_until[leader.row * width + leader.cell.column]
            {
                best = at;
            }
            at += 1;
        }
        let taken = candidates[best];
        candidates[best] = candidates[near - 1];
        taken
    }

    /// Forces the gap into `row` with whatever other changes that needs. If this beats `best`, it
    /// becomes the chosen move.
    fn try_repair(&mut self, row: usize, width: usize, best: &mut i64) -> Result<bool, Error> {
        let (gap, values) = (&self.gap[..width], self.coverage.row(row));
        self.trial.copy_from_slice(values);
        self.questions += gap
            .iter()
            .filter(|cell| self.problem.costly[cell.column])
            .count() as u64;
        let turn = self.random.below(1 << 16);
        let solved =
            self.problem
                .feasibility
                .repair(&mut self.trial, gap, turn, self.problem.oracle)?;
        self.spent += REPAIR_STEPS + REPAIR_STEPS_PER_COLUMN * solved as u64;
        let (mut column, mut count, mut reach) = (0, 0, 0);
        while column < self.coverage.width {
            if self.trial[column] != values[column] {
                if self.frozen_until[row * self.coverage.width + column] > self.moves {
                    return Ok(false);
                }
                reach += self.coverage.through[column].len();
                self.changed[count] = column;
                count += 1;
            }
            column += 1;
        }
        let changed = &self.changed[..count];
        let profit = if count * SPARSE <= self.coverage.width && self.coverage.gap_count < reach {
            self.spent += self.coverage.gap_count as u64;
            self.coverage.least_profit(row, &self.trial, changed)
        } else {
            self.spent += reach as u64;
            self.coverage.profit(row, &self.trial, changed)
        };
        if profit <= *best {
            return Ok(false);
        }
        *best = profit;
        std::mem::swap(&mut self.trial, &mut self.chosen);
        Ok(true)
    }
}
