//! Changes to a valid row that keep it valid.

use super::Feasibility;
use crate::space::{UNSET, row_with};
use crate::{Cell, Error, Oracle};

impl Feasibility {
    /// Whether the valid `row` stays valid with `cell` in it. The row is left as it was.
    pub(crate) fn permits(
        &mut self,
        row: &mut [usize],
        cell: Cell,
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Error> {
        let old = Cell {
            column: cell.column,
            value: row[cell.column],
        };
        if self.part_of[cell.column] == UNSET || old.value == cell.value {
            return Ok(true);
        }
        row[cell.column] = cell.value;
        let group = self.linked.group_of[cell.column];
        let valid = self.rules.survive(row, old)
            && (group == UNSET || self.linked.accepts(group, row, oracle)?);
        row[cell.column] = old.value;
        Ok(valid)
    }

    /// Whether some valid row holds `partial` and `cells`, which agree with it.
    ///
    /// `witness` is a valid row that holds `partial`. It stays one, and on success it holds
    /// `cells` too. Its other values are not canonical.
    pub(crate) fn extend(
        &mut self,
        partial: &[usize],
        witness: &mut [usize],
        cells: &[Cell],
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Error> {
        let (mut at, end) = (0, cells.len());
        while at < end {
            let cell = cells[at];
            at += 1;
            // Trying several linked cells one by one would be as many questions to the oracle.
            let together = end > 1 && self.linked.group_of[cell.column] != UNSET;
            if witness[cell.column] == cell.value
                || !together && self.permits(witness, cell, oracle)?
            {
                witness[cell.column] = cell.value;
                continue;
            }
            let part = self.part_of[cell.column];
            let mut fixed = cells.to_vec();
            for &column in &self.parts[part].columns {
                if partial[column] != UNSET {
                    fixed.push(Cell {
                        column,
                        value: partial[column],
                    });
                }
            }
            if end == 1 && fixed.len() == self.parts[part].columns.len() {
                return Ok(false);
            }
            let assumed = self.literals(part, &fixed);
            let (solver, linked) = self.solver(part);
            solver.start_from(witness);
            if solver.refute(&assumed, linked, oracle)?.is_some() {
                return Ok(false);
            }
            solver.write(witness);
        }
        Ok(true)
    }

    /// Puts the feasible cells `forced` into the valid `row`, and changes what else has to change.
    /// Returns the number of columns that had to be solved for.
    ///
    /// Column by column, starting at one that `turn` picks, the old value stays if it can. The
    /// rest take the first value that fits, counting from `turn`. The result is canonical.
    /// If a 1 in the first column needs a 1 in the second, forcing it into `000` gives `110`.
    pub(crate) fn repair(
        &mut self,
        row: &mut [usize],
        forced: &[Cell],
        turn: usize,
        oracle: &mut dyn Oracle,
    ) -> Result<usize, Error> {
        let (mut solved, mut at) = (0, forced.len());
        while at > 0 {
            at -= 1;
            let cell = forced[at];
            if self.permits(row, cell, oracle)? {
                row[cell.column] = cell.value;
                continue;
            }
            let part = self.part_of[cell.column];
            solved += self.parts[part].columns.len();
            let assumed = self.literals(part, forced);
            let (solver, linked) = self.solver(part);
            let wanted = solver.near(row, turn);
            if solver.first(&assumed, &wanted, linked, oracle)? {
                solver.write(row);
            }
        }
        Ok(solved)
    }

    /// How many rules some cells break among themselves, and the columns that mending them may
    /// take: each break is a question about a whole part.
    pub(crate) fn breaks(&self, cells: &[Cell]) -> (usize, usize) {
        let row = row_with(cells, self.part_of.len());
        let (mut count, mut columns) = (0, 0);
        for (rule, scope) in self.rules.conjuncts.iter().zip(&self.rules.scopes) {
            if scope.iter().all(|&column| row[column] != UNSET) && !rule.holds(&row) {
                count += 1;
                columns += self.parts[self.part_of[scope[0]]].columns.len();
            }
        }
        (count, columns)
    }

    /// Whether the oracle accepts `row`, which keeps the rules. If not, more conflicts are known.
    pub(crate) fn examine(
        &mut self,
        row: &[usize],
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Error> {
        Ok(self.linked.examine(row, oracle)?)
    }

    /// The oracle's conflicts so far, which are not canonical.
    pub(crate) fn known_conflicts(&self) -> &[Box<[Cell]>] {
        &self.linked.conflicts
    }

    /// Columns of different parts never constrain each other. A free column's part is `UNSET`.
    pub(crate) fn part_of(&self, column: usize) -> usize {
        self.part_of[column]
    }
}
