//! Lower bounds on the number of rows.

use super::Problem;
use super::coverage::Coverage;
use super::tuples::Tuples;
use crate::space::UNSET;
use crate::{Cell, Error, Row};
use cp_random::Random;

/// A clique is only looked for in an array with at most this many rows times blocks.
const MAX_VISITS: usize = 400_000;
/// The steps that the search for a clique may take. Comparing two tuples is one.
const CLIQUE_STEPS: usize = 60_000;
/// A comparison that needs the solver counts for this many.
const QUESTION_STEPS: usize = 12;
/// And one that is likely to need the oracle for this many.
const ORACLE_STEPS: usize = 1000;
const ATTEMPTS: usize = 12;

/// A bound from columns that do not constrain each other.
///
/// N rows hold all pairs of at most C(N - 1, ceil(N / 2)) such columns with two or more values
/// (Katona; Kleitman and Spencer). At a higher strength, that is so among the rows that share each
/// combination of the largest columns. So 4 rows serve at most 3 columns, 5 serve 4, and 6 serve 10.
pub fn independent_columns(problem: &Problem, tuples: &Tuples) -> usize {
    let mut bound = 0;
    for interaction in &tuples.interactions {
        let mut parts = Vec::new();
        let mut sizes = Vec::new();
        for &column in &interaction.columns {
            let part = problem.feasibility.part_of(column);
            let size = tuples.columns[column].values;
            if size > 1 && (part == UNSET || !parts.contains(&part)) {
                parts.push(part);
                sizes.push(size);
            }
        }
        if (2..=sizes.len()).contains(&interaction.strength) {
            let (largest, rest) = sizes.split_at(interaction.strength - 2);
            let binomial =
                |n: usize, k: usize| (0..k).fold(1, |product, i| product * (n - i) / (i + 1));
            let mut rows: usize = 4;
            while binomial(rows - 1, rows.div_ceil(2)) < rest.len() {
                rows += 1;
            }
            bound = bound.max(rows * largest.iter().product::<usize>());
        }
    }
    bound
}

/// A tuple that only one row holds.
#[derive(Clone, Copy)]
struct UniqueTuple {
    row: usize,
    block: usize,
}

struct Cliques<'a, 'b> {
    problem: &'a mut Problem<'b>,
    tuples: &'a Tuples,
    rows: &'a [Row],
    spent: usize,
    random: Random,
    union: Box<[Cell]>,
}

/// The size of a clique: a set of tuples of which no valid row holds two.
///
/// Take four columns of 0 and 1, and the rule that at most one is 1. Any two columns have only
/// three feasible pairs, but `10--`, `01--`, `--10` and `--01` need a row each: the bound is 4.
///
/// If there is one as large as the complete array `rows`, each row has a member that no other row
/// holds. So only such tuples are tried.
pub fn clique(problem: &mut Problem, coverage: &Coverage, rows: &[Row]) -> Result<usize, Error> {
    let tuples = coverage.tuples;
    let constrained =
        (0..tuples.columns.len()).any(|column| problem.feasibility.part_of(column) != UNSET);
    if !constrained || rows.len().saturating_mul(tuples.block_count) > MAX_VISITS {
        return Ok(0);
    }
    let unique = unique_tuples(coverage, rows);
    let union = [tuples.cell_buffer(), tuples.cell_buffer()].concat().into();
    let mut cliques = Cliques {
        problem,
        tuples,
        rows,
        spent: 0,
        random: Random(0),
        union,
    };
    let mut largest = 0;
    for attempt in 0..ATTEMPTS {
        if largest < rows.len() && cliques.spent < CLIQUE_STEPS {
            largest = largest.max(cliques.grow(unique.clone(), attempt)?);
        }
    }
    Ok(largest)
}

/// The tuples that one row holds alone, those of the blocks with most of them first.
fn unique_tuples(coverage: &Coverage, rows: &[Row]) -> Vec<UniqueTuple> {
    let tuples = coverage.tuples;
    let (blocks, shapes) = (&*tuples.blocks, &*tuples.columns);
    let values: Box<[usize]> = rows.concat().into();
    let mut by_block: Vec<Vec<UniqueTuple>> = Vec::new();
    let mut block = 0;
    while block < blocks.len() {
        let ((first, last), end) = (tuples.span(block), tuples.next(block));
        let mut holders = vec![(0usize, 0); last - first].into_boxed_slice();
        let mut row = rows.len();
        while row > 0 {
            row -= 1;
            let (start, mut at, mut offset) = (row * shapes.len(), block + 2, 0);
            while at < end
                && values[start + blocks[at] as usize] < shapes[blocks[at] as usize].values
            {
                offset += values[start + blocks[at] as usize] * blocks[at + 1] as usize;
                at += 2;
            }
            // Rows from a relaxed space may hold tuples that are infeasible.
            if at == end && coverage.weight(first + offset) > 0 {
                holders[offset] = (holders[offset].0 + 1, row);
            }
        }
        let alone = holders.iter().filter(|(count, _)| *count == 1);
        by_block.push(alone.map(|&(_, row)| UniqueTuple { row, block }).collect());
        block = end;
    }
    by_block.sort_by_key(|unique| !unique.len());
    by_block.concat()
}

impl Cliques<'_, '_> {
    /// Adds one of `pool` at a time, and keeps in the pool what clashes with it. The first attempt
    /// follows the pool's order. Later ones sample it, and take what leaves the most rows in play.
    fn grow(&mut self, mut pool: Vec<UniqueTuple>, attempt: usize) -> Result<usize, Error> {
        let mut size = 0;
        while !pool.is_empty() && self.spent < CLIQUE_STEPS {
            size += 1;
            if attempt == 0 {
                pool = self.clashing(pool[0], &pool)?;
                continue;
            }
            let counts = self.count_by_row(&pool);
            let scarce = pool
                .iter()
                .map(|unique| (counts[unique.row], unique.row))
                .min();
            let mut options: Vec<UniqueTuple> = pool
                .iter()
                .copied()
                .filter(|unique| Some(unique.row) == scarce.map(|(_, row)| row))
                .collect();
            let mut best = (0, Vec::new());
            for _ in 0..options.len().min(attempt + 1) {
                let option = options.swap_remove(self.random.below(options.len()));
                let rest = self.clashing(option, &pool)?;
                let rows = self
                    .count_by_row(&rest)
                    .iter()
                    .filter(|&&count| count > 0)
                    .count();
                if (rows, rest.len()) > (best.0, best.1.len()) {
                    best = (rows, rest);
                }
            }
            pool = best.1;
        }
        Ok(size)
    }

    fn count_by_row(&self, pool: &[UniqueTuple]) -> Box<[usize]> {
        let mut counts = vec![0; self.rows.len()].into_boxed_slice();
        let mut at = pool.len();
        while at > 0 {
            at -= 1;
            counts[pool[at].row] += 1;
        }
        counts
    }

    /// Those of `pool` that no valid row holds together with `member`.
    fn clashing(
        &mut self,
        member: UniqueTuple,
        pool: &[UniqueTuple],
    ) -> Result<Vec<UniqueTuple>, Error> {
        let blocks = &*self.tuples.blocks;
        let mut fixed = vec![UNSET; self.tuples.columns.len()].into_boxed_slice();
        let own = blocks[member.block] as usize;
        for at in 0..own {
            let column = blocks[member.block + 2 + 2 * at] as usize;
            fixed[column] = self.rows[member.row][column];
            self.union[at] = Cell {
                column,
                value: fixed[column],
            };
        }
        let mut kept = Vec::with_capacity(pool.len());
        let mut index = pool.len();
        self.spent += index;
        while index > 0 && self.spent < CLIQUE_STEPS {
            let UniqueTuple { row, block } = pool[pool.len() - index];
            index -= 1;
            let values: &[usize] = &self.rows[row];
            let (mut at, end) = (block + 2, block + 2 + 2 * blocks[block] as usize);
            let (mut width, mut related) = (own, false);
            while at < end {
                let column = blocks[at] as usize;
                if fixed[column] == UNSET {
                    self.union[width] = Cell {
                        column,
                        value: values[column],
                    };
                    related = related || self.is_related(column, own);
                    width += 1;
                } else if fixed[column] != values[column] {
                    break;
                }
                at += 2;
            }
            let mut clashes = at < end;
            if !clashes && related && row != member.row {
                let costly = self.union[..width]
                    .iter()
                    .any(|cell| self.problem.costly[cell.column]);
                self.spent += if costly { ORACLE_STEPS } else { QUESTION_STEPS };
                clashes = !self
                    .problem
                    .feasibility
                    .allows(&self.union[..width], self.problem.oracle)?;
            }
            if clashes {
                kept.push(UniqueTuple { row, block });
            }
        }
        Ok(kept)
    }

    /// Whether `column` is in one part with any of the first `own` cells of the union.
    fn is_related(&self, column: usize, own: usize) -> bool {
        let (part, mut at) = (self.problem.feasibility.part_of(column), own);
        while at > 0 && self.problem.feasibility.part_of(self.union[at - 1].column) != part {
            at -= 1;
        }
        part != UNSET && at > 0
    }
}
