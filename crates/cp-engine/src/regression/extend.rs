//! Gives old cases a value for each new parameter, and leaves their other inputs as they are.

use std::collections::BTreeMap;
use std::sync::Arc;

use cp_ir::condition::ConditionId;
use cp_ir::value::Value;
use cp_lang::finding::Finding;
use cp_lang::options::{Inputs, Options};
use itertools::{Itertools, izip};

use super::fit::{ListedValues, errors_of, satisfies, settle};
use super::recall::Recalled;
use crate::generate::with_session;
use crate::session::{Halt, Session};
use crate::space::Validity;
use crate::spec::{Cell, Frame, Spec, cells_of};
use crate::suite::Input;
use crate::{frames, inputs};

/// For a parameter and a value, the condition that it has that value.
type Pins = BTreeMap<(usize, Value), ConditionId>;

/// A case for which no value is found keeps its `None`.
pub fn extend(
    spec: &Arc<Spec>,
    options: &Options,
    cases: &mut Vec<Recalled>,
) -> Result<(), Vec<Finding>> {
    if spec.is_table || cases.iter().all(|case| !case.inputs.contains(&None)) {
        return Ok(());
    }
    let (spec, pins) = with_pins(spec, cases).unwrap_or((Arc::clone(spec), Pins::new()));
    let (mut extended, options) = (cases.clone(), options.clone());
    let (result, mut findings) = with_session(&spec, move |session, _| {
        let frames = target_frames(session, &options, &extended)?;
        let lacking =
            (extended.iter_mut().zip(&frames)).filter(|(case, _)| case.inputs.contains(&None));
        let (cases, frames): (Vec<_>, Vec<_>) = lacking
            .filter_map(|(case, frame)| Some((case, frame.as_ref()?)))
            .unzip();
        let inputs = match options.effective_inputs() {
            Inputs::Varied => inputs::varied_inputs(session, &frames)?,
            _ => (frames.iter())
                .map(|frame| inputs::simplest_inputs(session, frame))
                .try_collect()?,
        };
        for (case, frame, inputs) in izip!(cases, frames, inputs) {
            fill(session, case, frame, inputs, &pins)?;
        }
        Ok(extended)
    });
    findings.retain(Finding::is_error);
    *cases = result.ok_or(findings)?;
    Ok(())
}

/// The specification with extra conditions that nothing refers to, for the old values that are
/// related to a new parameter.
fn with_pins(spec: &Spec, cases: &[Recalled]) -> Option<(Arc<Spec>, Pins)> {
    let is_new = |&index: &usize| cases.iter().any(|case| case.inputs[index].is_none());
    let assumed = spec
        .assumptions
        .iter()
        .map(|assumption| assumption.condition);
    let conditions = spec.conditions_of(spec.cells()).into_iter().chain(assumed);
    let related = conditions.map(|id| spec.conditions.parameters(id));
    let related = related
        .filter(|parameters| parameters.iter().any(is_new))
        .flatten();
    let (mut pinned, mut pins) = (spec.clone(), Pins::new());
    for &index in related.unique() {
        let values = cases.iter().filter_map(|case| match &case.inputs[index] {
            Some(Input::Solved(value)) => Some(value),
            _ => None,
        });
        for value in values.unique() {
            let pin = Arc::make_mut(&mut pinned.conditions).pin(index, value)?;
            pins.insert((index, value.clone()), pin);
        }
    }
    Some((Arc::new(pinned), pins))
}

/// For each case, a frame with its choices, whose other choices cover as much as they can.
fn target_frames(
    session: &mut Session<'_>,
    options: &Options,
    cases: &[Recalled],
) -> Result<Vec<Option<Frame>>, Halt> {
    let spec = session.spec;
    let mut listed = ListedValues::default();
    let (mut settled, mut seeds) = (Vec::new(), Vec::new());
    for case in cases {
        let known = listed.known(session, case.inputs.clone())?;
        let satisfied = spec
            .cells()
            .filter(|&cell| spec.choice(cell).is_ordinary() && satisfies(spec, &known, cell));
        let frame = settle(spec, &case.frame, &satisfied.collect_vec());
        let cells = cells_of(&frame).collect_vec();
        if session.allows(Validity::Ordinary, &cells)? {
            seeds.push(cells);
        }
        settled.push(frame);
    }
    seeds.truncate(options.budget.unwrap_or(usize::MAX));
    let mut unused = frames::select(session, options, &seeds, &mut Vec::new())?.planned;
    let mut frames = Vec::new();
    for frame in &settled {
        let cells = cells_of(frame).collect_vec();
        let holds = |other: &Frame| {
            cells
                .iter()
                .all(|cell| other[cell.column] == Some(cell.value))
        };
        let seeded = unused.iter().position(|planned| holds(&planned.frame));
        frames.push(match seeded.filter(|_| seeds.contains(&cells)) {
            Some(position) => Some(unused.remove(position).frame),
            None if errors_of(spec, frame).is_empty() => {
                frames::nominal_frame(session, Validity::Valid, &cells)?
            }
            None => frames::nominal_frame(session, Validity::Partial, &cells)?,
        });
    }
    Ok(frames)
}

/// Comes as near to `frame`, of which `inputs` are one, as the old inputs allow.
fn fill(
    session: &mut Session<'_>,
    case: &mut Recalled,
    frame: &Frame,
    mut inputs: Vec<Input>,
    pins: &Pins,
) -> Result<(), Halt> {
    let spec = session.spec;
    let mut conditions = spec.conditions_of(cells_of(&case.frame));
    let mut is_related = false;
    for (index, old) in case.inputs.iter().enumerate() {
        inputs[index] = old.clone().unwrap_or_else(|| inputs[index].clone());
        match (old, &inputs[index], spec.parameters[index].list) {
            (_, &Input::Listed(value), Some(column)) => {
                conditions.extend(spec.choice(Cell { column, value }).condition);
            }
            (Some(_), Input::Solved(value), _) => {
                let pin = pins.get(&(index, value.clone()));
                is_related |= pin.is_some();
                conditions.extend(pin);
            }
            _ => {}
        }
    }
    if is_related && session.is_satisfiable(&conditions)? {
        let avoidances = spec.cells().filter_map(|cell| spec.choice(cell).avoidance);
        for wish in spec
            .conditions_of(cells_of(frame))
            .into_iter()
            .chain(avoidances)
        {
            conditions.push(wish);
            if !session.is_satisfiable(&conditions)? {
                conditions.pop();
            }
        }
        for (input, value) in inputs.iter_mut().zip(session.simplest(&conditions)?) {
            if let (Input::Solved(input), Some(value)) = (input, value) {
                *input = value;
            }
        }
    }
    case.extended = case.inputs.iter().positions(Option::is_none).collect();
    for &index in &case.extended {
        case.inputs[index] = Some(inputs[index].clone());
    }
    Ok(())
}
