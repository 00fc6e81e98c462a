//! Questions about valid rows. Columns that no rule or linked group joins are solved apart.

mod best;
mod clauses;
mod edit;
mod enumerate;
mod linked;
mod rules;
mod sat;
mod solver;

use crate::space::UNSET;
use crate::{Cell, Error, Oracle, Row, Space};
use linked::Linked;
use rules::Rules;
use solver::Solver;

/// Each part remembers its latest solutions, this many words of 64.
const WITNESS_WORDS: usize = 4;

/// Columns that constrain each other, and no other column.
struct Part {
    columns: Box<[usize]>,
    rules: Vec<usize>,
    solver: Option<Solver>,
    witnesses: usize,
}

/// Answers questions about the valid rows of a space, and remembers what it learns.
pub struct Feasibility {
    space: Space,
    /// Cells are numbered across columns. The last entry is their count.
    first_cell: Box<[usize]>,
    rules: Rules,
    linked: Linked,
    parts: Box<[Part]>,
    /// `UNSET` for a column that nothing constrains.
    part_of: Box<[usize]>,
    /// For each cell, which of its part's remembered solutions hold it.
    witnessed: Box<[[u64; WITNESS_WORDS]]>,
    whole: Option<Solver>,
    /// Some valid row, or none, once that is known. Which row depends on the oracle's conflicts.
    any_row: Option<Option<Row>>,
}

impl Feasibility {
    pub fn new(space: Space) -> Self {
        let mut first_cell = vec![0];
        for (index, column) in space.columns.iter().enumerate() {
            first_cell.push(first_cell[index] + column.size());
        }
        let rules = Rules::new(&space, &first_cell);
        let (parts, part_of) = partition(&space, &rules);
        let hopeless = space.columns.iter().any(|column| column.size() == 0)
            || rules.scopes.iter().any(Vec::is_empty);
        Self {
            linked: Linked::new(&space, &first_cell),
            witnessed: vec![[0; WITNESS_WORDS]; first_cell[space.columns.len()]].into(),
            first_cell: first_cell.into(),
            space,
            rules,
            parts,
            part_of,
            whole: None,
            any_row: hopeless.then_some(None),
        }
    }

    pub fn space(&self) -> &Space {
        &self.space
    }

    /// Whether some valid row holds all of `cells`, which may include "left out" values.
    pub fn allows(&mut self, cells: &[Cell], oracle: &mut dyn Oracle) -> Result<bool, Error> {
        if self.any_row.is_none() {
            self.any_row(oracle)?;
        }
        if !matches!(self.any_row, Some(Some(_))) || !self.in_range(cells) {
            return Ok(false);
        }
        let (mut at, end) = (0, cells.len());
        while at < end {
            let Cell { column, value } = cells[at];
            let part = self.part_of[column];
            let mut first_of_part = part != UNSET;
            let mut earlier = 0;
            while earlier < at {
                if cells[earlier].column == column && cells[earlier].value != value {
                    return Ok(false);
                }
                first_of_part &= self.part_of[cells[earlier].column] != part;
                earlier += 1;
            }
            if first_of_part
                && !self.is_witnessed(part, cells)
                && !self.solve(part, cells, oracle)?
            {
                return Ok(false);
            }
            at += 1;
        }
        Ok(true)
    }

    /// Some valid row. Which one is not canonical, so it must never reach a result.
    pub(crate) fn any_row(&mut self, oracle: &mut dyn Oracle) -> Result<Option<Row>, Error> {
        if let Some(known) = &self.any_row {
            return Ok(known.clone());
        }
        let mut row = vec![0; self.space.columns.len()];
        for part in 0..self.parts.len() {
            if !self.solve(part, &[], oracle)? {
                self.any_row = Some(None);
                return Ok(None);
            }
            self.solver(part).0.write(&mut row);
        }
        self.any_row = Some(Some(row.clone()));
        Ok(Some(row))
    }

    pub(crate) fn size(&self, column: usize) -> usize {
        self.first_cell[column + 1] - self.first_cell[column]
    }

    fn in_range(&self, cells: &[Cell]) -> bool {
        let mut at = cells.len();
        while at > 0 && cells[at - 1].value < self.size(cells[at - 1].column) {
            at -= 1;
        }
        at == 0
    }

    fn is_witnessed(&self, part: usize, cells: &[Cell]) -> bool {
        let mut word = 0;
        while word < WITNESS_WORDS {
            let (mut common, mut at) = (u64::MAX, cells.len());
            while at > 0 {
                at -= 1;
                let Cell { column, value } = cells[at];
                if self.part_of[column] == part {
                    common &= self.witnessed[self.first_cell[column] + value][word];
                }
            }
            if common != 0 {
                return true;
            }
            word += 1;
        }
        false
    }

    /// Solves `part` for those of `cells` that lie in it, and remembers the solution.
    fn solve(
        &mut self,
        part: usize,
        cells: &[Cell],
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Error> {
        let assumed = self.literals(part, cells);
        if cells.len() == 1 {
            self.prefer_unseen(part);
        }
        let (solver, linked) = self.solver(part);
        if solver.refute(&assumed, linked, oracle)?.is_some() {
            return Ok(false);
        }
        let values = solver.sat.values.clone().into_boxed_slice();
        let part = &mut self.parts[part];
        let (word, bit) = (
            part.witnesses / 64 % WITNESS_WORDS,
            1 << (part.witnesses % 64),
        );
        part.witnesses += 1;
        let mut place = values.len();
        while place > 0 {
            place -= 1;
            let column = part.columns[place];
            if bit == 1 {
                let cells = self.first_cell[column]..self.first_cell[column + 1];
                self.witnessed[cells]
                    .iter_mut()
                    .for_each(|words| words[word] = 0);
            }
            self.witnessed[self.first_cell[column] + values[place]][word] |= bit;
        }
        Ok(true)
    }

    /// Steers the solver to values that no remembered solution holds, so that the next solution
    /// also answers the coming questions about those.
    fn prefer_unseen(&mut self, part: usize) {
        let Part {
            columns,
            solver: Some(solver),
            ..
        } = &mut self.parts[part]
        else {
            return;
        };
        for (&column, hint) in columns.iter().zip(&mut solver.sat.values) {
            let cells = &self.witnessed[self.first_cell[column]..self.first_cell[column + 1]];
            let unseen = |&value: &usize| cells[value] == [0; WITNESS_WORDS];
            *hint = (*hint..cells.len())
                .chain(0..*hint)
                .find(unseen)
                .unwrap_or(*hint);
        }
    }

    fn literals(&mut self, part: usize, cells: &[Cell]) -> Vec<usize> {
        let mut literals = Vec::with_capacity(self.parts[part].columns.len());
        for &cell in cells {
            if self.part_of[cell.column] == part {
                literals.push(self.solver(part).0.literal(cell));
            }
        }
        literals
    }

    fn solver(&mut self, part: usize) -> (&mut Solver, &mut Linked) {
        let Part {
            columns,
            rules,
            solver,
            ..
        } = &mut self.parts[part];
        let solver = solver.get_or_insert_with(|| {
            let rules = rules.iter().map(|&rule| &self.rules.conjuncts[rule]);
            Solver::new(&self.space, columns, rules, &self.linked)
        });
        (solver, &mut self.linked)
    }

    fn whole_solver(&mut self) -> &Solver {
        let solver = self.whole.get_or_insert_with(|| {
            let columns: Vec<usize> = (0..self.space.columns.len()).collect();
            Solver::new(
                &self.space,
                &columns,
                self.rules.conjuncts.iter(),
                &self.linked,
            )
        });
        solver.read_conflicts(&self.linked);
        solver
    }
}

/// The connected parts, and each column's part.
fn partition(space: &Space, rules: &Rules) -> (Box<[Part]>, Box<[usize]>) {
    fn root(parent: &mut [usize], mut column: usize) -> usize {
        if parent[column] == UNSET {
            parent[column] = column;
        }
        while parent[column] != column {
            parent[column] = parent[parent[column]];
            column = parent[column];
        }
        column
    }
    let mut parent = vec![UNSET; space.columns.len()];
    for scope in rules.scopes.iter().chain(&space.linked) {
        for &column in scope {
            let (a, b) = (root(&mut parent, scope[0]), root(&mut parent, column));
            parent[a.max(b)] = a.min(b);
        }
    }
    let mut part_of = vec![UNSET; parent.len()];
    let mut members: Vec<(Vec<usize>, Vec<usize>)> = Vec::new();
    for column in 0..parent.len() {
        if parent[column] == column {
            part_of[column] = members.len();
            members.push((vec![column], Vec::new()));
        } else if parent[column] != UNSET {
            part_of[column] = part_of[root(&mut parent, column)];
            members[part_of[column]].0.push(column);
        }
    }
    for (rule, scope) in rules.scopes.iter().enumerate() {
        if let Some(&column) = scope.first() {
            members[part_of[column]].1.push(rule);
        }
    }
    let parts = (members.into_iter()).map(|(columns, rules)| Part {
        columns: columns.into(),
        rules,
        solver: None,
        witnesses: 0,
    });
    (parts.collect(), part_of.into())
}
