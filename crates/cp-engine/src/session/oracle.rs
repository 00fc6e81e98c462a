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

impl cp_cover::Oracle for Oracle<'_> {
    fn check(&mut self, cells: &[Cell]) -> Result<OracleAnswer, Aborted> {
        let condition = |cell: &Cell| self.conditions[cell.column][cell.value];
        let mut asked = self.always.to_vec();
        asked.extend(cells.iter().filter_map(condition));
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
