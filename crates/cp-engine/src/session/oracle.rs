//! Tells `cp-cover` which choices can hold together.

use cp_cover::{Aborted, Cell, OracleAnswer};

use cp_ir::condition::ConditionId;
use cp_solve::{Answer, Solver, Stop};

pub(super) struct Oracle<'a> {
    pub(super) solver: &'a mut Solver,
    pub(super) conditions: &'a [Vec<Option<ConditionId>>],
    pub(super) always: &'a [ConditionId],
    pub(super) stop: Option<Stop>,
}

impl Oracle<'_> {
    fn question(&self, cells: &[Cell]) -> Vec<ConditionId> {
        let chosen = (cells.iter()).filter_map(|cell| self.conditions[cell.column][cell.value]);
        self.always.iter().copied().chain(chosen).collect()
    }
}

impl cp_cover::Oracle for Oracle<'_> {
    fn example(&mut self, cells: &[Cell], columns: &[usize]) -> Vec<Cell> {
        if !self.solver.assign_witness(&self.question(cells)) {
            return Vec::new();
        }
        let satisfied = |&column: &usize| {
            let mut choices = self.conditions[column].iter();
            let value = choices.position(|id| id.is_some_and(|id| self.solver.holds_now(id)))?;
            Some(Cell { column, value })
        };
        columns.iter().filter_map(satisfied).collect()
    }

    fn check(&mut self, cells: &[Cell]) -> Result<OracleAnswer, Aborted> {
        let condition = |cell: &Cell| self.conditions[cell.column][cell.value];
        let asked = self.question(cells);
        if asked.len() == self.always.len() {
            return Ok(OracleAnswer::Feasible);
        }
        match self.solver.check(&asked) {
            Ok(Answer::Satisfiable) => Ok(OracleAnswer::Feasible),
            Ok(Answer::Conflict(core)) => {
                let takes_part =
                    |cell: &&Cell| condition(cell).is_some_and(|id| core.contains(&id));
                Ok(OracleAnswer::Conflict(
                    cells.iter().filter(takes_part).copied().collect(),
                ))
            }
            Err(stop) => {
                self.stop = Some(stop);
                Err(Aborted)
            }
        }
    }
}
