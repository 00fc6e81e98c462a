//! Builds a covering array: grow one, shrink it, then put its rows in order.

mod algebra;
mod bound;
mod coverage;
mod ipog;
mod moves;
mod open;
mod order;
mod polish;
mod reduce;
mod relaxation;
mod search;
mod second_start;
mod tuples;

use crate::{Array, Cell, Error, Feasibility, Generator, Oracle, Request, Row};
use coverage::Coverage;
use reduce::Reduction;
use tuples::Tuples;

/// The most combinations of values that one array may have to consider.
pub const MAX_TUPLES: u128 = 50_000_000;
/// A budget is cut from a complete array, which may have this many rows whatever `max_rows` is.
const MAX_ROWS_BEFORE_BUDGET: usize = 100_000;

/// Valid rows that hold every feasible tuple of the request's interactions, or as many as its
/// budget allows.
pub fn cover(
    feasibility: &mut Feasibility,
    request: &Request,
    oracle: &mut dyn Oracle,
) -> Result<Array, Error> {
    if feasibility.any_row(oracle)?.is_none() {
        return Ok(Array {
            rows: Vec::new(),
            lower_bound: 0,
        });
    }
    let Some(reduction) = Reduction::find(feasibility, oracle)? else {
        return Problem::new(feasibility, request, oracle).solve();
    };
    let mut reduced = Feasibility::new(reduction.space(feasibility.space()));
    let (request, mut oracle) = (reduction.request(request), reduction.oracle(oracle));
    let mut array = Problem::new(&mut reduced, &request, &mut oracle).solve()?;
    array.rows.iter_mut().for_each(|row| reduction.restore(row));
    Ok(array)
}

/// What every stage needs. Each value of the space is in some valid row.
struct Problem<'a> {
    feasibility: &'a mut Feasibility,
    oracle: &'a mut dyn Oracle,
    request: &'a Request,
    /// By column and value.
    weights: Vec<Vec<u32>>,
    /// By column: whether a change to it is likely to need the oracle.
    costly: Box<[bool]>,
    /// The conflicts within neighbourhoods of such columns, in order.
    surveyed: Vec<Box<[Cell]>>,
    /// 0 for no search.
    effort: u32,
    lower_bound: usize,
}

impl<'a> Problem<'a> {
    fn new(
        feasibility: &'a mut Feasibility,
        request: &'a Request,
        oracle: &'a mut dyn Oracle,
    ) -> Self {
        let columns = &feasibility.space().columns;
        let mut weights: Vec<Vec<u32>> = columns
            .iter()
            .map(|column| vec![1; column.size()])
            .collect();
        for &(cell, weight) in &request.weights {
            weights[cell.column][cell.value] = weight;
        }
        let effort = match request.generator {
            Generator::Ipog => 0,
            Generator::Search { effort } => effort,
        };
        Self {
            costly: relaxation::costly_columns(feasibility.space()),
            surveyed: Vec::new(),
            feasibility,
            oracle,
            request,
            weights,
            effort,
            lower_bound: 0,
        }
    }

    fn solve(mut self) -> Result<Array, Error> {
        let columns = &self.feasibility.space().columns;
        let tuples = Tuples::wide(columns, &self.request.interactions)?;
        self.surveyed = self.survey()?;
        let rows = self.smallest(&tuples)?;
        let mut rows = polish::prefer_heavy(&mut self, &tuples, rows)?;
        polish::separate_seeds(&mut self, &mut rows)?;
        let rows = self.within_budget(&tuples.with_narrow(), rows)?;
        if rows.len() > self.request.max_rows {
            return Err(self.too_many_rows(rows.len()));
        }
        Ok(Array {
            rows,
            lower_bound: self.lower_bound,
        })
    }

    /// The smallest complete array that the effort finds.
    fn smallest(&mut self, tuples: &Tuples) -> Result<Vec<Row>, Error> {
        let rows = self.grow(tuples, &[])?;
        let coverage = Coverage::new(tuples, &rows);
        self.lower_bound = coverage
            .fullest_block()
            .max(bound::independent_columns(self, tuples));
        let at_least = self
            .lower_bound
            .min(self.request.budget.unwrap_or(usize::MAX));
        if at_least > self.request.max_rows {
            return Err(self.too_many_rows(at_least));
        }
        let best = self.shrink(coverage)?;
        if self.effort == 0 || best.len() <= self.lower_bound || !self.request.seeds.is_empty() {
            return Ok(best);
        }
        let Some(rival) = second_start::grow(self, tuples, best.len())? else {
            return Ok(best);
        };
        let rival = self.shrink(Coverage::new(tuples, &rival))?;
        Ok(if rival.len() < best.len() {
            rival
        } else {
            best
        })
    }

    /// Orders the complete array `rows`, and cuts it to the budget.
    fn within_budget(&mut self, tuples: &Tuples, rows: Vec<Row>) -> Result<Vec<Row>, Error> {
        let budget = self.request.budget.unwrap_or(usize::MAX);
        let mut rows = order::by_coverage(self, tuples, rows);
        if rows.len() > budget && budget > self.request.seeds.len() && self.effort > 0 {
            let mut coverage = Coverage::new(tuples, &rows);
            if !self.request.weights.is_empty() {
                coverage.favour(&self.weights);
            }
            (budget..rows.len())
                .rev()
                .for_each(|row| coverage.drop_row(row));
            rows = search::fill(self, coverage)?;
            rows = order::by_coverage(self, tuples, rows);
        }
        rows.truncate(budget);
        Ok(rows)
    }

    /// Of the values that `row` has so far.
    fn weight(&self, row: &[usize]) -> u64 {
        row.iter()
            .zip(&self.weights)
            .map(|(&value, weights)| weights.get(value).map_or(0, |&weight| u64::from(weight)))
            .sum()
    }

    /// Refuses a draft so far past the limit that no search would bring it back.
    fn check_draft_size(&self, rows: usize) -> Result<(), Error> {
        let limit = self.request.max_rows.saturating_mul(2).saturating_add(64);
        let budgeted = self.request.budget.is_some() && rows <= MAX_ROWS_BEFORE_BUDGET;
        if rows > limit && !budgeted {
            return Err(self.too_many_rows(self.request.max_rows + 1));
        }
        Ok(())
    }

    fn too_many_rows(&self, at_least: usize) -> Error {
        self.feasibility.space().too_many_rows(at_least as u128)
    }
}
