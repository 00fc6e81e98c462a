//! Every valid row, as the product of each part's rows.

use super::Feasibility;
use crate::space::UNSET;
use crate::{Cell, Error, Oracle, Row};
use cp_random::Random;

/// A part is refused unlisted when this many estimates of its rows are each this many times over
/// the limit. By Markov's inequality, that befalls a part within the limit once in 10^12.
const ESTIMATES: usize = 4;
const MARGIN: u128 = 1000;

impl Feasibility {
    /// Every valid row in lexicographic order, or a quick refusal past `limit`.
    pub fn all_rows(&mut self, limit: usize, oracle: &mut dyn Oracle) -> Result<Vec<Row>, Error> {
        let Some(start) = self.any_row(oracle)? else {
            return Ok(Vec::new());
        };
        let mut factors: Vec<Vec<usize>> = self.parts.iter().map(|p| p.columns.to_vec()).collect();
        let free = (0..start.len()).filter(|&column| self.part_of[column] == UNSET);
        factors.extend(free.map(|column| vec![column]));
        // Small factors are cheap to count, and leave less of the limit for the large ones.
        factors.sort_by_key(Vec::len);
        let mut at_least: u128 = 1;
        let mut listings = Vec::new();
        for columns in &factors {
            let room = ((limit as u128 / at_least) as usize).max(self.size(columns[0]));
            if self.is_far_larger(columns, &start, room, oracle)? {
                return Err(self.space.too_many_rows(limit as u128 + 1));
            }
            let listing = self.list(columns, &start, room, oracle)?;
            at_least = at_least.saturating_mul(listing.len() as u128);
            listings.push(listing);
        }
        if at_least > limit as u128 {
            return Err(self.space.too_many_rows(at_least));
        }
        let mut rows = vec![start];
        for (columns, listing) in factors.iter().zip(&listings) {
            let mut product = Vec::with_capacity(rows.len() * listing.len());
            for row in &rows {
                for values in listing {
                    let mut row = row.clone();
                    columns
                        .iter()
                        .zip(values)
                        .for_each(|(&column, &value)| row[column] = value);
                    product.push(row);
                }
            }
            rows = product;
        }
        rows.sort_unstable();
        Ok(rows)
    }

    /// Whether the part `columns` has far more rows than `room`. An estimate (Knuth's) fills the
    /// columns at random, and multiplies how many values each could take. For two columns of 0
    /// and 1 without `11`, that is 2 * 2 or 2 * 1, and on average the true 3.
    fn is_far_larger(
        &mut self,
        columns: &[usize],
        start: &[usize],
        room: usize,
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Error> {
        let far = room as u128 * MARGIN;
        let sizes = columns.iter().map(|&column| self.size(column) as u128);
        if sizes.fold(1, u128::saturating_mul) <= far {
            return Ok(false);
        }
        let mut random = Random(0);
        for _ in 0..ESTIMATES {
            let (mut partial, mut witness) = (vec![UNSET; start.len()], start.to_vec());
            let (mut estimate, mut rest) = (1, columns.iter());
            while estimate <= far {
                let Some(&column) = rest.next() else {
                    return Ok(false);
                };
                let mut options = Vec::new();
                for value in 0..self.size(column) {
                    if self.extend(&partial, &mut witness, &[Cell { column, value }], oracle)? {
                        options.push((value, witness.clone()));
                    }
                }
                estimate *= options.len() as u128;
                (partial[column], witness) = options.swap_remove(random.below(options.len()));
            }
        }
        Ok(true)
    }

    /// The valid values of `columns`, which make up a part. Stops at one more than `room`.
    fn list(
        &mut self,
        columns: &[usize],
        start: &[usize],
        room: usize,
        oracle: &mut dyn Oracle,
    ) -> Result<Vec<Vec<usize>>, Error> {
        let mut listing = Vec::new();
        let mut witness = start.to_vec();
        let mut partial = vec![UNSET; start.len()];
        let mut depth = 0;
        while listing.len() <= room {
            let column = columns[depth];
            let cell = Cell {
                column,
                value: partial[column].wrapping_add(1),
            };
            if cell.value == self.size(column) {
                partial[column] = UNSET;
                if depth == 0 {
                    break;
                }
                depth -= 1;
                continue;
            }
            partial[column] = UNSET;
            let valid = self.extend(&partial, &mut witness, &[cell], oracle)?;
            partial[column] = cell.value;
            if valid && depth + 1 < columns.len() {
                depth += 1;
            } else if valid {
                listing.push(columns.iter().map(|&column| partial[column]).collect());
            }
        }
        Ok(listing)
    }
}
