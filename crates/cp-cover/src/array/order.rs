//! Orders rows so that each adds the most coverage, by a lazy greedy choice.
//!
//! A heap holds each row's gain when it was last counted, say 5, 4 and 3. The first row is taken.
//! The second is counted again, has fallen to 2, and goes back. The third is still 3, and as gains
//! never rise, it is the best without counting any other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Problem;
use super::open::OpenBlocks;
use super::tuples::Tuples;
use crate::Row;

/// The seeds, then each time the row with the most new tuples, the heavier of equals first.
/// A row that adds nothing is left out.
pub fn by_coverage(problem: &Problem, tuples: &Tuples, mut rows: Vec<Row>) -> Vec<Row> {
    let mut gains = Gains::new(tuples, &rows);
    let seeds = problem.request.seeds.len();
    let mut ordered = Vec::with_capacity(rows.len());
    for row in &mut rows[..seeds] {
        gains.visit_new(row, true);
        ordered.push(std::mem::take(row));
    }
    // Gains only fall, so an entry that is still true at the top of the heap is the best.
    let mut waiting: BinaryHeap<_> = (seeds..rows.len())
        .map(|index| {
            (
                gains.gain[index],
                problem.weight(&rows[index]),
                Reverse(index),
            )
        })
        .collect();
    while let Some((promised, weight, Reverse(index))) = waiting.pop() {
        match gains.current(index, &rows[index]) {
            0 => {}
            gain if gain < promised => waiting.push((gain, weight, Reverse(index))),
            _ => {
                gains.visit_new(&rows[index], true);
                ordered.push(std::mem::take(&mut rows[index]));
            }
        }
    }
    ordered
}

/// How many tuples each row would add to the rows taken so far.
struct Gains<'a> {
    tuples: &'a Tuples,
    gain: Box<[usize]>,
    open: OpenBlocks<'a>,
    /// The words in a set of rows. 0 with so many rows that counting a gain afresh is cheaper
    /// than keeping them all up to date.
    words: usize,
    first_cell: Box<[usize]>,
    /// For each cell, the set of rows that hold it.
    holders: Box<[u64]>,
}

impl<'a> Gains<'a> {
    fn new(tuples: &'a Tuples, rows: &[Row]) -> Self {
        let words = Some(rows.len().div_ceil(64))
            .filter(|&words| words <= tuples.block_count)
            .unwrap_or(0);
        let mut first_cell = vec![0];
        for (index, column) in tuples.columns.iter().enumerate() {
            first_cell.push(first_cell[index] + column.size());
        }
        let mut holders = vec![0; first_cell[tuples.columns.len()] * words];
        for (index, row) in rows.iter().enumerate().take(64 * words) {
            for (column, value) in row.iter().enumerate() {
                holders[(first_cell[column] + value) * words + index / 64] |= 1 << (index % 64);
            }
        }
        let mut gains = Self {
            tuples,
            gain: Box::default(),
            open: OpenBlocks::new(tuples, tuples.ending.concat()),
            words,
            first_cell: first_cell.into(),
            holders: holders.into(),
        };
        gains.gain = rows
            .iter()
            .map(|row| tuples.block_count - gains.blocks_left_out(row))
            .collect();
        gains
    }

    fn blocks_left_out(&self, row: &[usize]) -> usize {
        let (blocks, shapes) = (&*self.tuples.blocks, &*self.tuples.columns);
        if row
            .iter()
            .zip(shapes)
            .all(|(&value, shape)| value < shape.values)
        {
            return 0;
        }
        let (mut block, mut count, size) = (0, 0, blocks.len());
        while block < size {
            let mut at = block + 2;
            block = at + 2 * blocks[block] as usize;
            while at < block && row[blocks[at] as usize] < shapes[blocks[at] as usize].values {
                at += 2;
            }
            count += (at < block) as usize;
        }
        count
    }

    fn current(&mut self, index: usize, row: &[usize]) -> usize {
        if self.words == 0 {
            self.gain[index] = self.visit_new(row, false);
        }
        self.gain[index]
    }

    /// Counts the tuples of `row` that are not covered, and covers them if `taking`.
    fn visit_new(&mut self, row: &[usize], taking: bool) -> usize {
        let (blocks, shapes) = (&*self.tuples.blocks, &*self.tuples.columns);
        let open = std::mem::take(&mut self.open.blocks);
        let (list, mut index, mut count): (&[u32], _, _) = (&open, open.len(), 0);
        while index > 0 {
            index -= 1;
            let block = list[index] as usize;
            let (mut tuple, mut at) = (blocks[block + 1] as usize, block + 2);
            let end = at + 2 * blocks[block] as usize;
            while at < end && row[blocks[at] as usize] < shapes[blocks[at] as usize].values {
                tuple += row[blocks[at] as usize] * blocks[at + 1] as usize;
                at += 2;
            }
            if at == end && !self.open.covered[tuple] {
                count += 1;
                if taking {
                    self.open.covered[tuple] = true;
                    self.discount(block + 2, end, row);
                }
            }
        }
        self.open.blocks = open;
        if taking {
            self.open.count_row();
        }
        count
    }

    /// Takes one from each row that agrees with `row` on the columns listed in `start..end`.
    fn discount(&mut self, start: usize, end: usize, row: &[usize]) {
        let mut word = 0;
        while word < self.words {
            let (mut common, mut at) = (u64::MAX, start);
            while at < end && common != 0 {
                let column = self.tuples.blocks[at] as usize;
                common &= self.holders[(self.first_cell[column] + row[column]) * self.words + word];
                at += 2;
            }
            while common != 0 {
                self.gain[word * 64 + common.trailing_zeros() as usize] -= 1;
                common &= common - 1;
            }
            word += 1;
        }
    }
}
