//! Rows with a running account of what each covers alone, and of the gaps, which none covers.
//!
//! Each tuple keeps the count of its rows, and the XOR of their numbers. A tuple in rows 5 and 6
//! has 2 and `5 ^ 6`. When row 5 gives it up, it has 1 and 6: without a search, row 6 is known to
//! hold it alone, and a change to one of those cells of row 6 now costs the tuple's weight.

use super::tuples::Tuples;
use crate::{Cell, Row};

#[derive(Clone, Copy)]
struct Tally {
    /// How many rows hold the tuple.
    count: u32,
    /// The XOR of those rows, which names the row when there is one. With none, the tuple's
    /// place in the list of gaps.
    owner: u32,
    /// 0 for a tuple that need not be covered.
    weight: u32,
}

pub struct Coverage<'a> {
    pub tuples: &'a Tuples,
    pub width: usize,
    /// Row after row. A dropped row keeps its place.
    pub values: Box<[usize]>,
    /// For each cell of each row, the weight of the tuples through it that no other row holds.
    pub loss: Box<[i64]>,
    /// The rows that are not dropped, in order.
    pub live: Vec<usize>,
    /// For each column, the blocks that hold it.
    pub through: Box<[Box<[u32]>]>,
    tallies: Box<[Tally]>,
    /// The uncovered tuples. Each takes `gap_size` entries: its number, its width, and a column
    /// and a value for each cell.
    pub gaps: Vec<u32>,
    pub gap_size: usize,
    pub gap_count: usize,
}

impl<'a> Coverage<'a> {
    /// The tuples that `rows` hold become the ones to cover.
    pub fn new(tuples: &'a Tuples, rows: &[Row]) -> Self {
        let width = tuples.columns.len();
        let mut coverage = Self {
            tuples,
            width,
            values: rows.concat().into(),
            loss: vec![0; rows.len() * width].into(),
            live: (0..rows.len()).collect(),
            through: Box::default(),
            tallies: vec![
                Tally {
                    count: 0,
                    owner: 0,
                    weight: 0
                };
                tuples.count
            ]
            .into(),
            gaps: Vec::new(),
            gap_size: 2 + 2 * tuples.max_width,
            gap_count: 0,
        };
        let mut through = vec![Vec::new(); width].into_boxed_slice();
        let mut block = 0;
        while block < tuples.blocks.len() {
            coverage.tally(block, rows.len());
            let (mut at, end) = (block + 2, tuples.next(block));
            while at < end {
                through[tuples.blocks[at] as usize].push(block as u32);
                at += 2;
            }
            block = end;
        }
        coverage.through = through.into_iter().map(Vec::into_boxed_slice).collect();
        coverage
    }

    fn tally(&mut self, block: usize, rows: usize) {
        let (blocks, shapes) = (&*self.tuples.blocks, &*self.tuples.columns);
        let (end, mut row) = (self.tuples.next(block), 0);
        while row < rows {
            let (mut tuple, mut at) = (blocks[block + 1] as usize, block + 2);
            let mut required = true;
            while at < end {
                let value = self.values[row * self.width + blocks[at] as usize];
                required &= value < shapes[blocks[at] as usize].values;
                tuple += value * blocks[at + 1] as usize;
                at += 2;
            }
            if required {
                let tally = &mut self.tallies[tuple];
                tally.count += 1;
                tally.owner ^= row as u32;
                tally.weight = 1;
            }
            row += 1;
        }
        let (mut tuple, last) = self.tuples.span(block);
        while tuple < last {
            if self.tallies[tuple].count == 1 {
                self.charge(block, self.tallies[tuple].owner as usize, 1);
            }
            tuple += 1;
        }
    }

    pub fn row(&self, row: usize) -> &[usize] {
        &self.values[row * self.width..(row + 1) * self.width]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [usize] {
        &mut self.values[row * self.width..(row + 1) * self.width]
    }

    /// Writes the cells of the gap at `place` in the list. Returns how many there are.
    pub fn read_gap(&self, place: usize, cells: &mut [Cell]) -> usize {
        let (gaps, start): (&[u32], _) = (&self.gaps, place * self.gap_size);
        let mut at = gaps[start + 1] as usize;
        while at > 0 {
            cells[at - 1] = Cell {
                column: gaps[start + 2 * at] as usize,
                value: gaps[start + 2 * at + 1] as usize,
            };
            at -= 1;
        }
        gaps[start + 1] as usize
    }

    /// Makes tuples of heavier values count for slightly more. `weights` go by column and value.
    pub fn favour(&mut self, weights: &[Vec<u32>]) {
        let mut cells = self.tuples.cell_buffer();
        self.loss.fill(0);
        let mut block = 0;
        while block < self.tuples.blocks.len() {
            let (first, end) = self.tuples.span(block);
            for tuple in first..end {
                let Tally {
                    count,
                    owner,
                    weight,
                } = self.tallies[tuple];
                if weight == 0 {
                    continue;
                }
                let width = self.tuples.decode(block, tuple, &mut cells);
                let bonus = cells[..width]
                    .iter()
                    .map(|cell| weights[cell.column][cell.value].min(1 << 10));
                self.tallies[tuple].weight = (1 << 30) + bonus.sum::<u32>();
                if count == 1 {
                    self.charge(block, owner as usize, self.tallies[tuple].weight.into());
                }
            }
            block = self.tuples.next(block);
        }
    }

    /// Drops each row after the `seeds` that holds no tuple alone.
    pub fn drop_redundant(&mut self, seeds: usize) {
        for row in self.live.clone().into_iter().skip(seeds).rev() {
            if self.row_loss(row) == 0 {
                self.drop_row(row);
            }
        }
    }

    /// Drops the row after the `seeds` that holds the least alone.
    pub fn drop_cheapest(&mut self, seeds: usize) {
        if let Some(&row) = self.live[seeds..]
            .iter()
            .min_by_key(|&&row| self.row_loss(row))
        {
            self.drop_row(row);
        }
    }

    pub fn rows(&self) -> Vec<Row> {
        self.live
            .iter()
            .map(|&row| self.row(row).to_vec())
            .collect()
    }

    pub fn weight(&self, tuple: usize) -> i64 {
        self.tallies[tuple].weight as i64
    }

    /// Makes every gap count for more from now on.
    pub fn raise_gaps(&mut self) {
        let gaps: &[u32] = &self.gaps;
        let mut start = self.gap_count * self.gap_size;
        while start > 0 {
            start -= self.gap_size;
            let weight = &mut self.tallies[gaps[start] as usize].weight;
            *weight += (*weight < u32::MAX) as u32;
        }
    }

    pub fn row_loss(&self, row: usize) -> i64 {
        let (mut at, end, mut sum) = (row * self.width, (row + 1) * self.width, 0);
        while at < end {
            sum += self.loss[at];
            at += 1;
        }
        sum
    }

    pub fn drop_row(&mut self, row: usize) {
        self.live
            .remove(self.live.partition_point(|&other| other < row));
        let (blocks, mut block) = (&*self.tuples.blocks, 0);
        let size = blocks.len();
        while block < size {
            let (mut tuple, mut at) = (blocks[block + 1] as usize, block + 2);
            let end = at + 2 * blocks[block] as usize;
            while at < end {
                tuple +=
                    self.values[row * self.width + blocks[at] as usize] * blocks[at + 1] as usize;
                at += 2;
            }
            let tally = &mut self.tallies[tuple];
            if tally.weight != 0 {
                tally.count -= 1;
                tally.owner ^= row as u32;
                if tally.count < 2 {
                    self.after_losing_holder(block, tuple, row);
                }
            }
            block = end;
        }
    }

    pub fn set(&mut self, row: usize, cell: Cell) {
        let (blocks, start) = (&*self.tuples.blocks, row * self.width);
        let old = self.values[start + cell.column];
        let mut index = self.through[cell.column].len();
        while index > 0 {
            index -= 1;
            let block = self.through[cell.column][index] as usize;
            let (mut rest, mut at) = (blocks[block + 1] as usize, block + 2);
            let (end, mut stride) = (at + 2 * blocks[block] as usize, 0);
            while at < end {
                if blocks[at] as usize == cell.column {
                    stride = blocks[at + 1] as usize;
                } else {
                    rest += self.values[start + blocks[at] as usize] * blocks[at + 1] as usize;
                }
                at += 2;
            }
            let tally = &mut self.tallies[rest + old * stride];
            if tally.weight != 0 {
                tally.count -= 1;
                tally.owner ^= row as u32;
                if tally.count < 2 {
                    self.after_losing_holder(block, rest + old * stride, row);
                }
            }
            let tuple = rest + cell.value * stride;
            if self.tallies[tuple].weight != 0 {
                if self.tallies[tuple].count < 2 {
                    self.before_gaining_holder(block, tuple, row);
                }
                self.tallies[tuple].count += 1;
                self.tallies[tuple].owner ^= row as u32;
            }
        }
        self.values[start + cell.column] = cell.value;
    }

    /// The weight that would become covered, less the weight that would not be any more, if `row`
    /// became `target`. They differ in the columns `changed`.
    pub fn profit(&self, row: usize, target: &[usize], changed: &[usize]) -> i64 {
        let (blocks, values) = (&*self.tuples.blocks, self.row(row));
        let mut profit = 0;
        for &column in changed {
            let through = &*self.through[column];
            let mut index = through.len();
            while index > 0 {
                index -= 1;
                let block = through[index] as usize;
                let (mut old, mut at) = (blocks[block + 1] as usize, block + 2);
                let (mut new, end) = (old, at + 2 * blocks[block] as usize);
                while at < end {
                    let other = blocks[at] as usize;
                    // A block with several changes counts under its lowest changed column.
                    if other < column && values[other] != target[other] {
                        break;
                    }
                    old += values[other] * blocks[at + 1] as usize;
                    new += target[other] * blocks[at + 1] as usize;
                    at += 2;
                }
                if at == end && self.tallies[old].count == 1 {
                    profit -= self.tallies[old].weight as i64;
                }
                if at == end && self.tallies[new].count == 0 {
                    profit += self.tallies[new].weight as i64;
                }
            }
        }
        profit
    }

    /// Like `profit` without visiting blocks, but a lost tuple counts once for each changed cell.
    pub fn least_profit(&self, row: usize, target: &[usize], changed: &[usize]) -> i64 {
        let lost: i64 = changed
            .iter()
            .map(|column| self.loss[row * self.width + column])
            .sum();
        let gaps: &[u32] = &self.gaps;
        let (mut start, mut gained) = (self.gap_count * self.gap_size, 0);
        while start > 0 {
            start -= self.gap_size;
            let mut at = start + 2 * gaps[start + 1] as usize;
            while at > start && target[gaps[at] as usize] == gaps[at + 1] as usize {
                at -= 2;
            }
            if at == start {
                gained += self.weight(gaps[start] as usize);
            }
        }
        gained - lost
    }

    /// `row` has left `tuple` to one row or to none.
    fn after_losing_holder(&mut self, block: usize, tuple: usize, row: usize) {
        let Tally {
            count,
            owner,
            weight,
        } = self.tallies[tuple];
        if count == 1 {
            return self.charge(block, owner as usize, weight as i64);
        }
        self.charge(block, row, -(weight as i64));
        self.tallies[tuple].owner = self.gap_count as u32;
        let start = self.gap_count * self.gap_size;
        self.gap_count += 1;
        if self.gaps.len() == start {
            self.gaps.resize(start + self.gap_size, 0);
        }
        let (blocks, gaps): (&[u32], &mut [u32]) = (&self.tuples.blocks, &mut self.gaps);
        (gaps[start], gaps[start + 1]) = (tuple as u32, blocks[block]);
        let mut at = 2 * blocks[block] as usize;
        while at > 0 {
            gaps[start + at] = blocks[block + at];
            gaps[start + at + 1] =
                self.values[row * self.width + blocks[block + at] as usize] as u32;
            at -= 2;
        }
    }

    /// `row` is about to join one row or none in holding `tuple`.
    fn before_gaining_holder(&mut self, block: usize, tuple: usize, row: usize) {
        let Tally {
            count,
            owner,
            weight,
        } = self.tallies[tuple];
        if count == 1 {
            return self.charge(block, owner as usize, -(weight as i64));
        }
        self.charge(block, row, weight as i64);
        self.gap_count -= 1;
        let gaps: &mut [u32] = &mut self.gaps;
        let (from, to) = (
            self.gap_count * self.gap_size,
            owner as usize * self.gap_size,
        );
        let mut at = 0;
        while at < self.gap_size {
            gaps[to + at] = gaps[from + at];
            at += 1;
        }
        self.tallies[gaps[to] as usize].owner = owner;
        self.tallies[tuple].owner = 0;
    }

    fn charge(&mut self, block: usize, row: usize, amount: i64) {
        let blocks = &*self.tuples.blocks;
        let mut at = block + 2 * blocks[block] as usize;
        while at > block {
            self.loss[row * self.width + blocks[at] as usize] += amount;
            at -= 2;
        }
    }

    /// The most tuples to cover in any one block.
    pub fn fullest_block(&self) -> usize {
        let (mut block, mut most) = (0, 0);
        while block < self.tuples.blocks.len() {
            let ((mut tuple, end), mut required) = (self.tuples.span(block), 0);
            while tuple < end {
                required += (self.tallies[tuple].weight != 0) as usize;
                tuple += 1;
            }
            most = most.max(required);
            block = self.tuples.next(block);
        }
        most
    }
}
