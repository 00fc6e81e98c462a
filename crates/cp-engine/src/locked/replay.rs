//! From a file to a suite, checking all that can be checked without a solver.

use std::collections::HashSet;

use super::document::checksum;
use super::{Decoder, Document, Meaning, Place, Problem, StoredCase};
use crate::Outcome;
use crate::resolve::resolve;
use crate::space::Validity;
use crate::spec::{Cell, Frame, Parameter, Spec, cells_of};
use crate::suite::{Case, Input, Kind, Suite};
use cp_ir::condition::ConditionId;
use cp_ir::value::Value;
use cp_lang::declaration::{Declaration, Role};
use cp_lang::finding::Finding;

/// What a locked function expands to, given the result of reading its file.
pub fn outcome(
    declaration: &mut Declaration,
    place: &Place,
    document: Result<Document, Problem>,
) -> Outcome {
    let replayed = resolve(declaration).and_then(|spec| {
        document
            .and_then(|document| document.replay(&spec, &Meaning::of(declaration)))
            .map_err(|problem| vec![problem.finding(place, place.site)])
    });
    let (suite, findings) = match replayed {
        Ok((suite, warnings)) => (Some(suite), warnings),
        Err(errors) => (None, errors),
    };
    Outcome { suite, findings }
}

impl Document {
    /// The suite, and the warnings that it was locked with.
    pub fn replay(&self, spec: &Spec, meaning: &Meaning) -> Result<(Suite, Vec<Finding>), Problem> {
        let changes = meaning.changes_since(&self.meaning);
        if !changes.is_empty() {
            return Err(Problem::Stale(changes));
        }
        let mut decoder = Decoder::new(spec);
        let (mut cases, mut names) = (Vec::new(), HashSet::new());
        for stored in &self.cases {
            let name = &stored.name;
            if !stored.has_valid_name() {
                return Err(Problem::Edited(format!("{name:?} cannot name a test")));
            }
            if !names.insert(name) {
                return Err(Problem::Edited(format!("two cases are named `{name}`")));
            }
            let case = replay_case(spec, stored, &mut decoder);
            cases.push(case.map_err(|cause| Problem::Edited(format!("in `{name}`, {cause}")))?);
        }
        if let Some(example) = (spec.examples.iter()).find(|it| !names.contains(&it.name.text)) {
            let cause = format!("no case is named after the example `{}`", example.name.text);
            return Err(Problem::Edited(cause));
        }
        if checksum(&self.cases) != self.checksum {
            let cause = "a case was added, removed or given other choices";
            return Err(Problem::Edited(cause.to_owned()));
        }
        let suite = Suite {
            cases,
            coverage: self.coverage,
            lower_bound: self.lower_bound,
            enums: spec.closed_enums(),
        };
        let warnings = self.warnings.iter().map(|warning| warning.finding(spec));
        Ok((suite, warnings.collect()))
    }
}

fn replay_case(
    spec: &Spec,
    stored: &StoredCase,
    decoder: &mut Decoder<'_>,
) -> Result<Case, String> {
    let mut frame: Frame = vec![None; spec.categories.len()];
    for (category, choice) in &stored.choices {
        let cell = spec.cell_named(category, choice);
        let cell = cell.ok_or_else(|| format!("there is no choice `{category}.{choice}`"))?;
        frame[cell.column] = Some(cell.value);
    }
    let mut known = Known::read(spec, stored, decoder)?;
    if let Some(index) = spec.example(&stored.name) {
        for (parameter, given) in spec.examples[index].inputs.iter().enumerate() {
            match given.as_ref().map(|given| given.listed) {
                Some(Some(position)) => known.inputs[parameter] = Some(Input::Listed(position)),
                Some(None) => known.inputs[parameter] = Some(Input::Given(index)),
                None => {}
            }
        }
    }
    let mut inputs = Vec::new();
    let mut conditions: Vec<Cell> = cells_of(&frame).collect();
    for (parameter, input) in spec.parameters.iter().zip(&known.inputs) {
        let name = &parameter.name.text;
        let input = input
            .as_ref()
            .ok_or_else(|| format!("`{name}` has no value"))?;
        if let (Some(column), &Input::Listed(value)) = (parameter.list, input) {
            if frame[column].is_some_and(|held| held != value) {
                return Err(format!("`{name}` has another value than its choice"));
            }
            conditions.push(Cell { column, value });
        }
        inputs.push(input.clone());
    }
    known.check_assumptions(spec)?;
    if let Some(&cell) = conditions.iter().find(|&&cell| known.denies(spec, cell)) {
        return Err(format!("the inputs do not satisfy `{}`", spec.path(cell)));
    }
    if !spec.obeys_selectors(&frame, Validity::Partial) {
        return Err("a selector or an exclusion forbids the choices".to_owned());
    }
    Ok(Case {
        name: stored.name.clone(),
        kind: spec.kind_of(&frame),
        frame,
        inputs,
    })
}

/// The inputs of a case, as far as they are known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Known {
    pub inputs: Vec<Option<Input>>,
    /// What conditions see, which for a listed parameter is its value and not its position.
    pub values: Vec<Option<Value>>,
}

impl Known {
    /// Leaves unknown each parameter that `stored` does not have.
    pub fn read(
        spec: &Spec,
        stored: &StoredCase,
        decoder: &mut Decoder<'_>,
    ) -> Result<Self, String> {
        let mut read = |parameter: &Parameter| {
            let name = &parameter.name.text;
            let value = match (stored.value(name), &parameter.ty) {
                (Some(json), Some(ty)) => Some(decoder.decode(json, &spec.conditions.types[*ty])),
                _ => None,
            };
            let value = value
                .transpose()
                .map_err(|cause| format!("`{name}` = {cause}"))?;
            let input = match (parameter.list, stored.listed(name)) {
                (Some(_), Some(choice)) => match spec.cell_named(name, choice) {
                    Some(cell) => Some(Input::Listed(cell.value)),
                    None => return Err(format!("there is no choice `{name}.{choice}`")),
                },
                (Some(_), None) => None,
                (None, _) => value.clone().map(Input::Solved),
            };
            Ok((input, value))
        };
        let pairs = spec.parameters.iter().map(&mut read);
        let (inputs, values) = pairs.collect::<Result<_, String>>()?;
        Ok(Self { inputs, values })
    }

    /// `None` if the condition mentions a value that is not known.
    pub fn satisfies(&self, spec: &Spec, condition: ConditionId) -> Option<bool> {
        let mut mentioned = spec.conditions.parameters(condition).iter();
        let is_known = mentioned.all(|&index| self.values[index].is_some());
        is_known.then(|| spec.conditions.holds(condition, &self.values))
    }

    fn denies(&self, spec: &Spec, cell: Cell) -> bool {
        (spec.choice(cell).condition).is_some_and(|id| self.satisfies(spec, id) == Some(false))
    }

    pub fn check_assumptions(&self, spec: &Spec) -> Result<(), String> {
        let mut assumptions = spec.assumptions.iter();
        match assumptions.find(|it| self.satisfies(spec, it.condition) == Some(false)) {
            Some(broken) => Err(format!("the inputs break the assumption `{}`", broken.text)),
            None => Ok(()),
        }
    }
}

impl Spec {
    pub fn cell_named(&self, category: &str, choice: &str) -> Option<Cell> {
        let column = (self.categories.iter()).position(|known| known.name.text == category)?;
        let choices = &self.categories[column].choices;
        let value = choices.iter().position(|known| known.name.text == choice)?;
        Some(Cell { column, value })
    }

    /// What a frame counts as, whatever it was made for.
    pub fn kind_of(&self, frame: &Frame) -> Kind {
        let roles = || cells_of(frame).map(|cell| self.choice(cell).role);
        if roles().any(Role::is_error) {
            Kind::Error
        } else if roles().any(|role| role == Role::Single) {
            Kind::Single
        } else if self.obeys_selectors(frame, Validity::Ordinary) {
            Kind::Ordinary
        } else {
            Kind::Leftover
        }
    }
}
