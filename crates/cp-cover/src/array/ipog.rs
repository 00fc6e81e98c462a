//! IPOG, or in-parameter-order growth: adds one column at a time, first to the rows there are
//! (horizontal growth), then in new rows (vertical growth).
//!
//! For the pairs of three columns of 0 and 1, the first two columns give `00 01 10 11`. Each row
//! then takes the third value that covers most: `000 011 101 110`. If a rule forbids `110`, the
//! last row stays open as `11-`, and the two pairs that are left get the new rows `1-0` and `-10`.
//!
//! Only tuples that horizontal growth leaves uncovered are ever tested for feasibility.

use super::Problem;
use super::open::OpenBlocks;
use super::tuples::Tuples;
use crate::space::UNSET;
use crate::{Cell, Error, Row};

struct Draft {
    values: Box<[usize]>,
    /// A valid row that agrees with `values`, which proves that the draft can be completed.
    witness: Box<[usize]>,
}

struct Growth<'a, 'b> {
    problem: &'a mut Problem<'b>,
    tuples: &'a Tuples,
    drafts: Vec<Draft>,
    /// The coverage of the blocks that end with the column being added.
    open: OpenBlocks<'a>,
    start: Box<[usize]>,
}

/// Complete valid rows that cover every feasible tuple. They start with the seeds. Each row takes
/// as much of the same row of `layout` as is valid.
pub fn grow(
    problem: &mut Problem,
    tuples: &Tuples,
    layout: &[Vec<Cell>],
) -> Result<Vec<Row>, Error> {
    let Some(start) = problem.feasibility.any_row(problem.oracle)? else {
        return Ok(Vec::new());
    };
    let open = OpenBlocks::new(tuples, Vec::new());
    let mut growth = Growth {
        problem,
        tuples,
        drafts: Vec::new(),
        open,
        start: start.into(),
    };
    for seed in &growth.problem.request.seeds {
        growth.add_row(seed)?;
    }
    for (row, cells) in layout.iter().enumerate() {
        if row == growth.drafts.len() {
            growth.add_row(&[])?;
        }
        for &cell in cells {
            if growth.drafts[row].values[cell.column] == UNSET {
                growth.place(row, &[cell])?;
            }
        }
    }
    for (stage, &column) in tuples.order.iter().enumerate() {
        if !tuples.ending[column].is_empty() {
            growth.open.blocks.clone_from(&tuples.ending[column]);
            growth.grow_horizontally(column)?;
            growth.grow_vertically(&tuples.order[..=stage])?;
        }
    }
    growth.finish()
}

impl Growth<'_, '_> {
    fn add_row(&mut self, cells: &[Cell]) -> Result<(), Error> {
        let values = vec![UNSET; self.start.len()].into();
        self.drafts.push(Draft {
            values,
            witness: self.start.clone(),
        });
        self.place(self.drafts.len() - 1, cells)?;
        self.problem.check_draft_size(self.drafts.len())
    }

    /// Adds `cells` to a row if it can still be completed then.
    fn place(&mut self, row: usize, cells: &[Cell]) -> Result<bool, Error> {
        let Draft { values, witness } = &mut self.drafts[row];
        let fits = self
            .problem
            .feasibility
            .extend(values, witness, cells, self.problem.oracle)?;
        if fits {
            for cell in cells {
                values[cell.column] = cell.value;
            }
        }
        Ok(fits)
    }

    /// Writes to `firsts` the tuple that `row` would hold with value 0 in the new column, for each
    /// open block that it otherwise fills. Returns how many there are.
    fn prefixes(&self, row: usize, firsts: &mut [usize]) -> usize {
        let (blocks, values) = (&*self.tuples.blocks, &*self.drafts[row].values);
        let (ending, shapes): (&[u32], _) = (&self.open.blocks, &*self.tuples.columns);
        let (mut found, mut index) = (0, ending.len());
        while index > 0 {
            index -= 1;
            let block = ending[index] as usize;
            let (mut at, last) = (block + 2, block + 2 * blocks[block] as usize);
            let mut tuple = blocks[block + 1] as usize;
            while at < last && values[blocks[at] as usize] < shapes[blocks[at] as usize].values {
                tuple += values[blocks[at] as usize] * blocks[at + 1] as usize;
                at += 2;
            }
            firsts[found] = tuple;
            found += (at == last) as usize;
        }
        found
    }

    fn mark(&mut self, firsts: &[usize], value: usize) {
        let mut at = firsts.len();
        while at > 0 && value != UNSET {
            at -= 1;
            self.open.covered[firsts[at] + value] = true;
        }
    }

    /// Gives each row the value of `column` that covers most. A row that gains nothing stays open.
    fn grow_horizontally(&mut self, column: usize) -> Result<(), Error> {
        let size = self.tuples.columns[column].values;
        let mut firsts = vec![0; self.tuples.ending[column].len()].into_boxed_slice();
        let mut uses = vec![0usize; size].into_boxed_slice();
        let mut gains = uses.clone();
        let weights: Box<[u32]> = self.problem.weights[column].as_slice().into();
        let mut rows: Vec<usize> = (0..self.drafts.len()).collect();
        if !self.problem.request.weights.is_empty() {
            // The first rows to choose get the heaviest values, which so come together.
            rows.sort_by_cached_key(|&row| !self.problem.weight(&self.drafts[row].values));
        }
        rows.sort_by_key(|&row| self.drafts[row].values[column] == UNSET);
        for row in rows {
            let found = self.prefixes(row, &mut firsts);
            let unset = self.drafts[row].values[column] == UNSET;
            let mut value = 0;
            while value < size {
                let (mut gain, mut at) = (0, if unset { found } else { 0 });
                while at > 0 {
                    at -= 1;
                    gain += !self.open.covered[firsts[at] + value] as usize;
                }
                gains[value] = gain;
                value += 1;
            }
            loop {
                let (mut best, mut step) = (row % size, 1);
                while step < size {
                    let value = (row + step) % size;
                    if gains[value] > gains[best]
                        || gains[value] == gains[best]
                            && (weights[value], uses[best]) > (weights[best], uses[value])
                    {
                        best = value;
                    }
                    step += 1;
                }
                if gains[best] == 0 {
                    break;
                }
                if self.place(
                    row,
                    &[Cell {
                        column,
                        value: best,
                    }],
                )? {
                    uses[best] += 1;
                    break;
                }
                gains[best] = 0;
            }
            self.mark(&firsts[..found], self.drafts[row].values[column]);
            self.open.count_row();
        }
        Ok(())
    }

    /// Covers what is left of the blocks that end with the last of `columns`.
    fn grow_vertically(&mut self, columns: &[usize]) -> Result<(), Error> {
        let (tuples, column) = (self.tuples, columns[columns.len() - 1]);
        let has_room = |draft: &Draft| columns.iter().any(|&column| draft.values[column] == UNSET);
        let mut roomy: Vec<usize> = (0..self.drafts.len())
            .filter(|&r| has_room(&self.drafts[r]))
            .collect();
        let mut firsts = vec![0; tuples.ending[column].len()].into_boxed_slice();
        let mut buffer = tuples.cell_buffer();
        for block in self.open.blocks.clone() {
            let (mut next, end) = tuples.span(block as usize);
            while next < end {
                next += 1;
                if self.open.covered[next - 1] {
                    continue;
                }
                let width = tuples.decode(block as usize, next - 1, &mut buffer);
                let cells = &buffer[..width];
                if width == 0
                    || !self
                        .problem
                        .feasibility
                        .allows(cells, self.problem.oracle)?
                {
                    continue;
                }
                let host = match self.host(&roomy, cells)? {
                    Some(host) => host,
                    None => {
                        roomy.push(self.drafts.len());
                        self.add_row(cells)?;
                        roomy.len() - 1
                    }
                };
                let row = roomy[host];
                let found = self.prefixes(row, &mut firsts);
                self.mark(&firsts[..found], self.drafts[row].values[column]);
                if !has_room(&self.drafts[row]) {
                    roomy.remove(host);
                }
            }
        }
        Ok(())
    }

    /// Puts `cells` into the one of the `roomy` rows that has most of them already and can take
    /// the rest, and returns its place in the list.
    fn host(&mut self, roomy: &[usize], cells: &[Cell]) -> Result<Option<usize>, Error> {
        let mut hosts = Vec::new();
        let drafts: &[Draft] = &self.drafts;
        let (mut index, end, width) = (0, roomy.len(), cells.len());
        while index < end {
            let values = &drafts[roomy[index]].values;
            let (mut at, mut missing) = (width, 0);
            while at > 0 {
                let value = values[cells[at - 1].column];
                if value == UNSET {
                    missing += 1;
                } else if value != cells[at - 1].value {
                    break;
                }
                at -= 1;
            }
            if at == 0 {
                hosts.push((missing, index));
            }
            index += 1;
        }
        hosts.sort_unstable();
        for (_, index) in hosts {
            if self.place(roomy[index], cells)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Fills the open cells, taking the values in rotation so that rows differ.
    fn finish(mut self) -> Result<Vec<Row>, Error> {
        for row in 0..self.drafts.len() {
            for (column, shape) in self.tuples.columns.iter().enumerate() {
                let mut step = 0;
                while self.drafts[row].values[column] == UNSET {
                    let value = if step < shape.values {
                        (row + step) % shape.values
                    } else {
                        step
                    };

                    self.place(row, &[Cell { column, value }])?;
                    step += 1;
                }
            }
        }
        Ok(self
            .drafts
            .into_iter()
            .map(|draft| draft.values.into_vec())
            .collect())
    }
}
