//! From inputs to the choices that they satisfy.

use std::collections::BTreeMap;

use cp_ir::value::Value;
use itertools::Itertools;

use crate::locked::Known;
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame, Rule, Spec, cells_of, selects};
use crate::suite::Input;

/// What conditions see of listed values. Only the solver can evaluate those expressions.
#[derive(Default)]
pub struct ListedValues(BTreeMap<Cell, Option<Value>>);

impl ListedValues {
    pub fn known(
        &mut self,
        session: &mut Session<'_>,
        inputs: Vec<Option<Input>>,
    ) -> Result<Known, Halt> {
        let mut values = Vec::new();
        for (index, input) in inputs.iter().enumerate() {
            values.push(match (input, session.spec.parameters[index].list) {
                (Some(Input::Solved(value)), _) => Some(value.clone()),
                (&Some(Input::Listed(value)), Some(column)) => {
                    self.value(session, index, Cell { column, value })?
                }
                _ => None,
            });
        }
        Ok(Known { inputs, values })
    }

    fn value(
        &mut self,
        session: &mut Session<'_>,
        parameter: usize,
        cell: Cell,
    ) -> Result<Option<Value>, Halt> {
        let Some(condition) = session.spec.choice(cell).condition else {
            return Ok(None);
        };
        if let Some(value) = self.0.get(&cell) {
            return Ok(value.clone());
        }
        let value = session.simplest(&[condition])?.swap_remove(parameter);
        self.0.insert(cell, value.clone());
        Ok(value)
    }
}

/// Whether the inputs are known to satisfy a choice, whatever its selector says.
pub fn satisfies(spec: &Spec, known: &Known, cell: Cell) -> bool {
    match spec.categories[cell.column].lists {
        Some(parameter) => known.inputs[parameter] == Some(Input::Listed(cell.value)),
        None => {
            (spec.choice(cell).condition).is_some_and(|id| known.satisfies(spec, id) == Some(true))
        }
    }
}

/// Fills each category that `fixed` leaves out with the one of `candidates` whose selectors hold.
pub fn settle(spec: &Spec, fixed: &Frame, candidates: &[Cell]) -> Frame {
    let open = || {
        candidates
            .iter()
            .filter(|cell| fixed[cell.column].is_none())
    };
    let mut frame = fixed.clone();
    for cell in open() {
        frame[cell.column].get_or_insert(cell.value);
    }
    // A selector may refer to a later category, and each round settles at least one more.
    for _ in 0..=frame.len() {
        let before = frame.clone();
        for (column, mut cells) in &open().chunk_by(|cell| cell.column) {
            let selected = cells.find(|&&cell| false_selector(spec, cell, &frame).is_none());
            frame[column] = selected.map(|cell| cell.value);
        }
        if frame == before {
            break;
        }
    }
    frame
}

fn false_selector<'a>(spec: &'a Spec, cell: Cell, frame: &Frame) -> Option<&'a Rule> {
    let rules = [&spec.categories[cell.column].when, &spec.choice(cell).when];
    (rules.into_iter().flatten()).find(|rule| !selects(&rule.formula, frame))
}

pub fn errors_of(spec: &Spec, frame: &Frame) -> Vec<Cell> {
    let cells = cells_of(frame);
    cells
        .filter(|&cell| spec.choice(cell).role.is_error())
        .collect()
}

/// Why a case with these inputs and this frame belongs in no suite, if it does not.
pub fn misfit(
    session: &mut Session<'_>,
    known: &Known,
    frame: &Frame,
) -> Result<Option<String>, Halt> {
    let spec = session.spec;
    let errors = errors_of(spec, frame);
    if errors.len() > 1 {
        let errors = errors
            .iter()
            .map(|&cell| format!("`{}`", spec.path(cell)))
            .join(" and ");
        return Ok(Some(format!("one error may mask another: {errors}")));
    }
    if spec.obeys_selectors(frame, Validity::Valid) {
        return Ok(None);
    }
    if spec.obeys_selectors(frame, Validity::Partial) {
        // Such frames leave out the categories that cannot be filled.
        for cell in cells_of(frame) {
            if !errors.is_empty() || !session.allows(Validity::Valid, &[cell])? {
                return Ok(None);
            }
        }
    }
    Ok(Some(why_invalid(spec, known, frame)))
}

fn why_invalid(spec: &Spec, known: &Known, frame: &Frame) -> String {
    if let Some(rule) = (spec.exclusions.iter()).find(|rule| selects(&rule.formula, frame)) {
        return format!("`#[exclude({})]` forbids the inputs", rule.text);
    }
    let is_unfilled = |&column: &usize| {
        frame[column].is_none() && selects(&spec.categories[column].applies(), frame)
    };
    let unfilled = (0..frame.len()).find(is_unfilled);
    let unselected = (unfilled
        .into_iter()
        .flat_map(|column| spec.cells_in(column)))
    .filter(|&cell| satisfies(spec, known, cell))
    .chain(cells_of(frame))
    .find_map(|cell| Some((cell, false_selector(spec, cell, frame)?)));
    match (unselected, unfilled) {
        (Some((cell, rule)), _) => {
            let (path, selector) = (spec.path(cell), &rule.text);
            format!("the inputs satisfy `{path}`, but not its selector `{selector}`")
        }
        (None, Some(column)) => {
            let category = spec.categories[column].name.shown();
            format!("the inputs fit no choice of `{category}`")
        }
        (None, None) => "the inputs fit no valid frame".to_owned(),
    }
}
