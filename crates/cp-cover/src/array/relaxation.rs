//! Growth and search that ask the oracle little, by adding its constraints lazily.
//!
//! A small linked group has so few rows that its answers are soon all known. In a large one
//! nearly every change to a row is a new question, which costs as much as thousands of moves. So
//! the work is done in a relaxed space, where conflicts found so far stand in for the large
//! groups, and only finished rows are put to the oracle.
//!
//! Say the first column means `n < 0` and the last `n > 9`. The relaxed space knows nothing of `n`,
//! and yields the row `1 0 1`. The oracle refuses it with the conflict `1 - 1`, which is a rule in
//! the next round. The rounds end when the oracle accepts every row, or else the real space is used.

use std::collections::BTreeSet;

use super::coverage::Coverage;
use super::tuples::Tuples;
use super::{Problem, ipog, search};
use crate::space::row_with;
use crate::{Cell, Error, Feasibility, Formula, OracleAnswer, Row, Space};

/// A group with at most this many combinations is always small.
const TINY_GROUP: usize = 32;
/// The other small groups have at most this many together.
const SMALL_GROUPS: usize = 600;
const GROWTH_ROUNDS: usize = 10;
const MANY_CONFLICTS_A_ROW: usize = 4;
const SEARCH_ROUNDS: usize = 5;
/// How many conflicts a search may learn for each unit of effort.
const CONFLICTS: u64 = 150;
/// A question about a group of more columns than this costs more in proportion.
const USUAL_GROUP: usize = 12;
/// A neighbourhood with at most this many combinations has them all tried at the start.
const SMALL_NEIGHBOURHOOD: usize = 128;

/// For each column, whether it is in a large linked group.
pub fn costly_columns(space: &Space) -> Box<[bool]> {
    let combinations = |group: &[usize]| {
        group
            .iter()
            .map(|&column| space.columns[column].size())
            .fold(1, usize::saturating_mul)
    };
    let mut groups: Vec<&Vec<usize>> = space.linked.iter().collect();
    groups.retain(|group| combinations(group) > TINY_GROUP && group.len() > 1);
    groups.sort_by_key(|group| combinations(group));
    let mut costly = vec![false; space.columns.len()];
    let mut total: usize = 0;
    for group in groups {
        total = total.saturating_add(combinations(group));
        group
            .iter()
            .for_each(|&column| costly[column] = total > SMALL_GROUPS);
    }
    costly.into()
}

impl Problem<'_> {
    /// How many questions to the oracle the effort allows: `usual` for each unit, and fewer in
    /// proportion where a group is larger than [`USUAL_GROUP`].
    pub fn allowance(&self, usual: u64) -> u64 {
        let groups = self.feasibility.space().linked.iter();
        let largest = groups.map(Vec::len).fold(USUAL_GROUP, usize::max);
        (usual * u64::from(self.effort) * USUAL_GROUP as u64).div_ceil(largest as u64)
    }

    /// The canonical conflicts within the small neighbourhoods of large groups.
    pub fn survey(&mut self) -> Result<Vec<Box<[Cell]>>, Error> {
        let mut conflicts = BTreeSet::new();
        for columns in self.feasibility.space().neighbourhoods.clone() {
            let shapes = &self.feasibility.space().columns;
            let sizes: Vec<usize> = columns
                .iter()
                .map(|&column| shapes[column].values)
                .collect();
            let combinations = sizes.iter().copied().fold(1, usize::saturating_mul);
            if !self.costly[columns[0]] || combinations > SMALL_NEIGHBOURHOOD {
                continue;
            }
            let (mut own, mut cores): (Vec<Vec<Cell>>, _) = (Vec::new(), Vec::new());
            for mut number in 0..combinations {
                let digit = |(&column, &size): (&usize, &usize)| {
                    let value = number % size;
                    number /= size;
                    Cell { column, value }
                };
                let cells: Vec<Cell> = columns.iter().zip(&sizes).map(digit).collect();
                if !own.iter().any(|conflict| lies_within(conflict, &cells)) {
                    own.extend(self.canonical_conflict(&cells, &mut cores)?);
                }
            }
            conflicts.extend(own);
        }
        Ok(conflicts.into_iter().map(Vec::into_boxed_slice).collect())
    }

    /// The same rows as `ipog::grow`.
    ///
    /// What a relaxed space refuses, the real one refuses too. If the finished rows are valid, then
    /// all that it allowed was really allowed, so the result is the same whatever conflicts it knew.
    pub fn grow(&mut self, tuples: &Tuples, layout: &[Vec<Cell>]) -> Result<Vec<Row>, Error> {
        let mut fewest_learnt = usize::MAX;
        for _ in 0..GROWTH_ROUNDS.min(self.costly.iter().filter(|&&costly| costly).count()) {
            let mut relaxed = self.relax(self.feasibility.known_conflicts());
            let rows = match ipog::grow(&mut self.within(&mut relaxed), tuples, layout) {
                Err(Error::TooHard | Error::TooManyRows { .. }) => break,
                other => other?,
            };
            let (mut valid, known) = (true, self.feasibility.known_conflicts().len());
            for row in &rows {
                valid &= self.feasibility.examine(row, self.oracle)?;
            }
            if valid {
                return Ok(rows);
            }
            // Where conflicts do not grow scarce, there are too many to learn.
            let learnt = self.feasibility.known_conflicts().len() - known;
            if learnt > (fewest_learnt / 2).max(MANY_CONFLICTS_A_ROW * rows.len()) {
                break;
            }
            fewest_learnt = fewest_learnt.min(learnt);
        }
        ipog::grow(self, tuples, layout)
    }

    /// The smallest array that a search finds from the complete one in `coverage`.
    ///
    /// A search passes through rows that are never checked, so what it knows does shape its
    /// result. It is therefore told only of canonical conflicts.
    pub fn shrink(&mut self, mut coverage: Coverage) -> Result<Vec<Row>, Error> {
        let tuples = coverage.tuples;
        let mut conflicts = Vec::new();
        let limit = usize::try_from(self.allowance(CONFLICTS)).unwrap_or(usize::MAX);
        for _ in 0..SEARCH_ROUNDS {
            if conflicts.len() >= limit || !self.costly.contains(&true) {
                break;
            }
            let mut best = coverage.rows();
            let mut relaxed = self.relax(&conflicts);
            let mut relaxed_problem = self.within(&mut relaxed);
            let rows = search::shrink(&mut relaxed_problem, coverage)?;
            self.lower_bound = relaxed_problem.lower_bound;
            let known = conflicts.len();
            let mut layout = Vec::new();
            for row in &rows {
                if conflicts.len() < limit {
                    layout.push(self.learn(row, &mut conflicts)?);
                }
            }
            if conflicts.len() == known {
                return Ok(rows);
            }
            if layout.len() == rows.len() {
                let mended = self.grow(tuples, &layout)?;
                if mended.len() < best.len() {
                    best = mended;
                }
            }
            coverage = Coverage::new(tuples, &best);
        }
        search::shrink(self, coverage)
    }

    /// How many of some cells must go before the oracle accepts the rest.
    pub fn conflicts_in(&mut self, cells: &[Cell]) -> Result<usize, Error> {
        let row = row_with(cells, self.costly.len());
        let kept = self.learn(&row, &mut self.surveyed.clone())?;
        Ok(cells
            .iter()
            .filter(|cell| !lies_within(&[**cell], &kept))
            .count())
    }

    /// The space without its large groups, and with the survey's conflicts and these as rules.
    fn relax(&self, conflicts: &[Box<[Cell]>]) -> Feasibility {
        let mut space = self.feasibility.space().clone();
        space
            .linked
            .retain(|group| !group.iter().any(|&column| self.costly[column]));
        space
            .neighbourhoods
            .retain(|columns| !self.costly[columns[0]]);
        let further =
            (conflicts.iter()).filter(|cells| self.surveyed.binary_search(cells).is_err());
        for cells in further.chain(&self.surveyed) {
            let all = Formula::All(cells.iter().copied().map(Formula::Is).collect());
            space.rules.push(Formula::Not(Box::new(all)));
        }
        Feasibility::new(space)
    }

    fn within<'b>(&'b mut self, relaxed: &'b mut Feasibility) -> Problem<'b> {
        Problem {
            lower_bound: self.lower_bound,
            ..Problem::new(relaxed, self.request, self.oracle)
        }
    }

    /// Adds the canonical conflicts in `row` to `conflicts`, and returns the row without one cell
    /// of each.
    fn learn(
        &mut self,
        row: &[usize],
        conflicts: &mut Vec<Box<[Cell]>>,
    ) -> Result<Vec<Cell>, Error> {
        let mut kept = vec![true; row.len()];
        for cells in conflicts.iter() {
            if cells
                .iter()
                .all(|cell| kept[cell.column] && row[cell.column] == cell.value)
            {
                kept[cells[0].column] = false;
            }
        }
        let cell = |column: usize| Cell {
            column,
            value: row[column],
        };
        let space = self.feasibility.space();
        let mut questions: Vec<Vec<Cell>> = Vec::new();
        for group in &space.linked {
            let shown = |&c: &usize| self.costly[c] && kept[c] && row[c] < space.columns[c].values;
            let mut cells: Vec<Cell> = group.iter().copied().filter(shown).map(cell).collect();
            cells.sort_unstable();
            questions.push(cells);
        }
        for mut cells in questions {
            let mut cores = Vec::new();
            while let Some(conflict) = self.canonical_conflict(&cells, &mut cores)? {
                cells.retain(|&cell| cell != conflict[0]);
                kept[conflict[0].column] = false;
                conflicts.push(conflict.into());
            }
        }
        Ok((0..row.len())
            .filter(|&column| kept[column])
            .map(cell)
            .collect())
    }

    /// A minimal conflict within `cells`, by deletion: each cell in turn goes if the rest still
    /// conflict. Where `a b` and `b c` both conflict, `a b c` gives `b c`, whichever the oracle
    /// reports. Its own conflicts, kept in `cores`, only save questions.
    fn canonical_conflict(
        &mut self,
        cells: &[Cell],
        cores: &mut Vec<Vec<Cell>>,
    ) -> Result<Option<Vec<Cell>>, Error> {
        let Some(mut core) = self.core_of(cells, cores)? else {
            return Ok(None);
        };
        let mut needed = Vec::new();
        for (index, cell) in cells.iter().enumerate() {
            if core.contains(cell) {
                match self.core_of(&[&needed, &cells[index + 1..]].concat(), cores)? {
                    Some(other) => core = other,
                    None => needed.push(*cell),
                }
            }
        }
        Ok(Some(if needed.is_empty() {
            cells.to_vec()
        } else {
            needed
        }))
    }

    fn core_of(
        &mut self,
        cells: &[Cell],
        cores: &mut Vec<Vec<Cell>>,
    ) -> Result<Option<Vec<Cell>>, Error> {
        if let Some(core) = cores.iter().rfind(|core| lies_within(core, cells)) {
            return Ok(Some(core.clone()));
        }
        // Each value is feasible alone.
        if cells.len() < 2 {
            return Ok(None);
        }
        Ok(match self.oracle.check(cells)? {
            OracleAnswer::Feasible => None,
            OracleAnswer::Conflict(core) => {
                cores.push(core.clone());
                Some(core)
            }
        })
    }
}

fn lies_within(part: &[Cell], sorted: &[Cell]) -> bool {
    part.iter().all(|cell| sorted.binary_search(cell).is_ok())
}
