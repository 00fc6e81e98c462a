//! What the inputs of one frame must satisfy, and the simplest that do.

use crate::session::{Halt, Session};
use crate::spec::{Cell, Frame, cells_of};
use crate::suite::Input;
use cp_ir::condition::ConditionId;
use cp_ir::value::Value;

/// What the inputs of one frame must satisfy, beside the assumptions.
#[derive(Clone)]
pub(super) struct Demands {
    pub(super) conditions: Vec<ConditionId>,
    /// Edges and pins, which only the solver knows.
    pub(super) derived: Vec<ConditionId>,
    /// The frame, with a value for each list that it leaves out.
    listed: Frame,
}

impl Demands {
    pub(super) fn all(&self) -> Vec<ConditionId> {
        [&self.conditions[..], &self.derived].concat()
    }
}

impl Session<'_> {
    /// The simplest inputs of a feasible frame.
    pub fn inputs(&mut self, frame: &Frame) -> Result<Vec<Input>, Halt> {
        let demands = self.demands(frame, Vec::new())?;
        self.solve(&demands)
    }

    pub(super) fn solve(&mut self, demands: &Demands) -> Result<Vec<Input>, Halt> {
        let values = self.simplest(&demands.all())?;
        self.checked_inputs(demands, values)
    }

    /// The values that conditions see in a case with these inputs.
    pub(super) fn values_of(&mut self, inputs: &[Input]) -> Result<Vec<Option<Value>>, Halt> {
        let spec = self.spec;
        let listed =
            spec.parameters
                .iter()
                .zip(inputs)
                .filter_map(|(parameter, input)| match *input {
                    Input::Listed(value) => Some(Cell {
                        column: parameter.list?,
                        value,
                    }),
                    Input::Solved(_) => None,
                });
        let mut values = self.simplest(&spec.conditions_of(listed))?;
        for (value, input) in values.iter_mut().zip(inputs) {
            if let Input::Solved(solved) = input {
                *value = Some(solved.clone());
            }
        }
        Ok(values)
    }

    /// The frame's conditions and, as far as they allow, no error and the base choice in each
    /// category that it leaves out.
    pub(super) fn demands(
        &mut self,
        frame: &Frame,
        derived: Vec<ConditionId>,
    ) -> Result<Demands, Halt> {
        let spec = self.spec;
        let mut demands = Demands {
            conditions: spec.conditions_of(cells_of(frame)),
            derived,
            listed: frame.clone(),
        };
        let left_out: Vec<usize> = (0..frame.len())
            .filter(|&column| frame[column].is_none())
            .collect();
        if left_out.is_empty() {
            return Ok(demands);
        }
        let bound = spec.parameters_of(&demands.conditions);
        for cell in left_out.iter().flat_map(|&column| spec.cells_in(column)) {
            self.demand_if_possible(&mut demands, spec.choice(cell).avoidance)?;
        }
        let bases = self.bases()?;
        for column in left_out {
            let base = bases.choices[column].map(|value| Cell { column, value });
            if spec.categories[column].lists.is_some() {
                self.pick_listed(&mut demands, column, base)?;
                continue;
            }
            let is_free = |id: &ConditionId| {
                spec.conditions
                    .parameters(*id)
                    .iter()
                    .any(|index| !bound.contains(index))
            };
            let condition = base
                .and_then(|cell| spec.choice(cell).condition)
                .filter(is_free);
            self.demand_if_possible(&mut demands, condition)?;
        }
        Ok(demands)
    }

    fn pick_listed(
        &mut self,
        demands: &mut Demands,
        column: usize,
        base: Option<Cell>,
    ) -> Result<(), Halt> {
        let spec = self.spec;
        let mut cells: Vec<Cell> = spec.cells_in(column).collect();
        cells.sort_by_key(|&cell| {
            (
                Some(cell) != base,
                spec.choice(cell).role.is_error(),
                !spec.choice(cell).is_ordinary(),
            )
        });
        for cell in cells {
            if self.demand_if_possible(demands, spec.choice(cell).condition)? {
                demands.listed[column] = Some(cell.value);
                break;
            }
        }
        Ok(())
    }

    fn demand_if_possible(
        &mut self,
        demands: &mut Demands,
        condition: Option<ConditionId>,
    ) -> Result<bool, Halt> {
        let Some(condition) = condition else {
            return Ok(true);
        };
        demands.conditions.push(condition);
        let is_possible = self.is_satisfiable(&demands.all())?;
        if !is_possible {
            demands.conditions.pop();
        }
        Ok(is_possible)
    }

    /// Turns solved values into inputs, after evaluating the conditions on them without the solver.
    fn checked_inputs(
        &self,
        demands: &Demands,
        values: Vec<Option<Value>>,
    ) -> Result<Vec<Input>, Halt> {
        let spec = self.spec;
        if !self
            .with_assumptions(&demands.conditions)
            .iter()
            .all(|&id| spec.conditions.holds(id, &values))
        {
            let shown = spec.show_input(&values, &demands.conditions);
            return Err(self.fault(&format!(
                "the solved input {shown} does not satisfy its frame"
            )));
        }
        let input =
            |(parameter, value): (&crate::spec::Parameter, Option<Value>)| match parameter.list {
                Some(column) => demands.listed[column].map(Input::Listed),
                None => value.map(Input::Solved),
            };
        let inputs: Option<Vec<Input>> = spec.parameters.iter().zip(values).map(input).collect();
        inputs.ok_or_else(|| self.fault("a parameter got no value"))
    }
}
