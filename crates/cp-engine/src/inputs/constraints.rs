//! What the inputs of one frame must satisfy, and the simplest that do.

use crate::session::{Halt, Session};
use crate::spec::{Cell, Frame, cells_of};
use crate::suite::{Input, Kind};
use cp_ir::condition::ConditionId;
use cp_ir::value::Value;

/// What the inputs of one frame must satisfy, beside the assumptions.
#[derive(Clone)]
pub(super) struct Constraints {
    pub(super) conditions: Vec<ConditionId>,
    /// Edges and pins, which only the solver knows.
    pub(super) derived: Vec<ConditionId>,
    /// The frame, with a value for each list that it leaves out.
    pub(super) listed: Frame,
}

impl Constraints {
    pub(super) fn all(&self) -> Vec<ConditionId> {
        [&self.conditions[..], &self.derived].concat()
    }
}

/// The simplest inputs of a feasible frame.
pub fn simplest_inputs(session: &mut Session<'_>, frame: &Frame) -> Result<Vec<Input>, Halt> {
    let constraints = constraints_of(session, frame, Vec::new())?;
    solve(session, &constraints)
}

pub(super) fn solve(
    session: &mut Session<'_>,
    constraints: &Constraints,
) -> Result<Vec<Input>, Halt> {
    let values = session.simplest(&constraints.all())?;
    checked_inputs(session, constraints, values)
}

/// The values that conditions see in a case with these inputs.
pub(super) fn values_of(
    session: &mut Session<'_>,
    inputs: &[Input],
) -> Result<Vec<Option<Value>>, Halt> {
    let spec = session.spec;
    let listed = spec
        .parameters
        .iter()
        .zip(inputs)
        .filter_map(|(parameter, input)| match *input {
            Input::Listed(value) => Some(Cell {
                column: parameter.list?,
                value,
            }),
            Input::Solved(_) | Input::Given(_) => None,
        });
    let mut values = session.simplest(&spec.conditions_of(listed))?;
    for (value, input) in values.iter_mut().zip(inputs) {
        if let Input::Solved(solved) = input {
            *value = Some(solved.clone());
        }
    }
    Ok(values)
}

/// The frame's conditions and, as far as they allow, no error and the base choice in each
/// category that it leaves out.
pub(super) fn constraints_of(
    session: &mut Session<'_>,
    frame: &Frame,
    derived: Vec<ConditionId>,
) -> Result<Constraints, Halt> {
    let spec = session.spec;
    let mut constraints = Constraints {
        conditions: spec.conditions_of(cells_of(frame)),
        derived,
        listed: frame.clone(),
    };
    let left_out: Vec<usize> = (0..frame.len())
        .filter(|&column| frame[column].is_none())
        .collect();
    if left_out.is_empty() {
        return Ok(constraints);
    }
    let bound = spec.parameters_of(&constraints.conditions);
    for cell in left_out.iter().flat_map(|&column| spec.cells_in(column)) {
        constrain_if_possible(session, &mut constraints, spec.choice(cell).avoidance)?;
    }
    let bases = session.bases()?;
    for column in left_out {
        let base = bases.choices[column].map(|value| Cell { column, value });
        if spec.categories[column].lists.is_some() {
            pick_listed(session, &mut constraints, column, base)?;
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
        constrain_if_possible(session, &mut constraints, condition)?;
    }
    Ok(constraints)
}

/// Whether `edges` force an error of a category that `frame` leaves out. The case would then claim
/// to be no error, with an input that the code rightly refuses.
pub(super) fn hides_an_error(
    session: &mut Session<'_>,
    frame: &Frame,
    edges: &[ConditionId],
) -> Result<bool, Halt> {
    let spec = session.spec;
    if !frame.contains(&None) || spec.kind_of(frame) == Kind::Error {
        return Ok(false);
    }
    let usual = constraints_of(session, frame, Vec::new())?.conditions;
    let on_edges = constraints_of(session, frame, edges.to_vec())?.conditions;
    let mut avoidances = spec.cells().filter_map(|cell| spec.choice(cell).avoidance);
    Ok(avoidances.any(|id| usual.contains(&id) && !on_edges.contains(&id)))
}

fn pick_listed(
    session: &mut Session<'_>,
    constraints: &mut Constraints,
    column: usize,
    base: Option<Cell>,
) -> Result<(), Halt> {
    let spec = session.spec;
    let mut cells: Vec<Cell> = spec.cells_in(column).collect();
    cells.sort_by_key(|&cell| {
        (
            Some(cell) != base,
            spec.choice(cell).role.is_error(),
            !spec.choice(cell).is_ordinary(),
        )
    });
    for cell in cells {
        if constrain_if_possible(session, constraints, spec.choice(cell).condition)? {
            constraints.listed[column] = Some(cell.value);
            break;
        }
    }
    Ok(())
}

fn constrain_if_possible(
    session: &mut Session<'_>,
    constraints: &mut Constraints,
    condition: Option<ConditionId>,
) -> Result<bool, Halt> {
    let Some(condition) = condition else {
        return Ok(true);
    };
    constraints.conditions.push(condition);
    let is_possible = session.is_satisfiable(&constraints.all())?;
    if !is_possible {
        constraints.conditions.pop();
    }
    Ok(is_possible)
}

/// Turns solved values into inputs, after evaluating the conditions on them without the solver.
fn checked_inputs(
    session: &Session<'_>,
    constraints: &Constraints,
    values: Vec<Option<Value>>,
) -> Result<Vec<Input>, Halt> {
    let spec = session.spec;
    if !session
        .with_assumptions(&constraints.conditions)
        .iter()
        .all(|&id| spec.conditions.holds(id, &values))
    {
        session.check_whole(&values)?;
        let shown = spec.show_input(&values, &constraints.conditions);
        return Err(session.fault(&format!(
            "the solved input {shown} does not satisfy its frame"
        )));
    }
    inputs_of(session, constraints, values)
}

pub(super) fn inputs_of(
    session: &Session<'_>,
    constraints: &Constraints,
    values: Vec<Option<Value>>,
) -> Result<Vec<Input>, Halt> {
    let spec = session.spec;
    session.check_whole(&values)?;
    let input = |(parameter, value): (&crate::spec::Parameter, Option<Value>)| match parameter.list
    {
        Some(column) => constraints.listed[column].map(Input::Listed),
        None => value.map(Input::Solved),
    };
    let inputs: Option<Vec<Input>> = spec.parameters.iter().zip(values).map(input).collect();
    inputs.ok_or_else(|| session.fault("a parameter got no value"))
}
