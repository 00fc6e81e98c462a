//! The typed specification: every name resolved, every condition translated. It holds no tokens.

use std::sync::Arc;

pub use cp_cover::{Cell, Formula, Interaction};

use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::types::TypeId;
use cp_ir::value::Value;
use cp_lang::conditions::{Arm, Pin};
use cp_lang::declaration::{Name, Role};
use cp_lang::finding::Site;
use cp_lang::options::Options;
use cp_lang::value::to_rust;

/// For each category, its choice or `None` if it is left out.
pub type Frame = Vec<Option<usize>>;

/// Parameters, categories and choices stand where they do in the declaration. A choice is named by
/// a [`Cell`], whose column is its category.
#[derive(Clone, Debug)]
pub struct Spec {
    pub name: Name,
    pub options: Options,
    pub parameters: Vec<Parameter>,
    pub categories: Vec<Category>,
    pub assumptions: Vec<Assumption>,
    pub exclusions: Vec<Rule>,
    /// What `#[combine]` adds to the criterion.
    pub combinations: Vec<Interaction>,
    pub seeds: Vec<(Vec<Cell>, Site)>,
    pub examples: Vec<Example>,
    /// Whether the examples are all the cases.
    pub is_table: bool,
    pub conditions: Arc<Conditions>,
}

#[derive(Clone, Debug)]
pub struct Example {
    pub name: Name,
    /// Whether it counts toward coverage.
    pub is_dependable: bool,
    /// One for each parameter.
    pub inputs: Vec<Option<Given>>,
}

/// What an example says of one parameter.
#[derive(Clone, Debug)]
pub struct Given {
    pub site: Site,
    /// `None` if no condition mentions the parameter.
    pub pin: Option<Pin>,
    /// The value's position in the parameter's list.
    pub listed: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub type_text: String,
    /// `None` for a list that no condition mentions, whose values may be anything.
    pub ty: Option<TypeId>,
    /// The category that lists its values.
    pub list: Option<usize>,
    pub is_environment: bool,
}

#[derive(Clone, Debug)]
pub struct Category {
    pub name: Name,
    pub when: Option<Rule>,
    pub partial: bool,
    pub automatic: bool,
    pub lists: Option<usize>,
    pub choices: Vec<Choice>,
    /// Holds for the inputs that no choice takes. `None` for a list, and beside a `_`.
    pub gap: Option<ConditionId>,
    /// Empty unless it is `#[ordered]`. Then a choice's condition also rules out the earlier ones.
    pub arms: Vec<Arm>,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub name: Name,
    pub role: Role,
    pub base: bool,
    pub when: Option<Rule>,
    pub weight: Option<u32>,
    /// Its `cfg` and `cfg_attr` marks, if it has any.
    pub platforms: Option<String>,
    /// The condition, `_` or the listed value, as written at `site`.
    pub text: String,
    pub site: Site,
    pub is_otherwise: bool,
    /// `None` for a value that no condition can see.
    pub condition: Option<ConditionId>,
    /// For an error choice: holds where its condition is false.
    pub avoidance: Option<ConditionId>,
}

/// A resolved selector.
#[derive(Clone, Debug)]
pub struct Rule {
    pub formula: Formula,
    pub text: String,
    pub site: Site,
}

#[derive(Clone, Debug)]
pub struct Assumption {
    pub condition: ConditionId,
    pub text: String,
    pub site: Site,
}

impl Spec {
    pub fn choice(&self, cell: Cell) -> &Choice {
        &self.categories[cell.column].choices[cell.value]
    }

    /// Every choice, in the order written.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + '_ {
        (0..self.categories.len()).flat_map(|column| self.cells_in(column))
    }

    pub fn cells_in(&self, column: usize) -> impl Iterator<Item = Cell> + use<> {
        (0..self.categories[column].choices.len()).map(move |value| Cell { column, value })
    }

    /// `category.choice`, as the author spelt it.
    pub fn path(&self, cell: Cell) -> String {
        let category = self.categories[cell.column].name.shown();
        format!("{category}.{}", self.choice(cell).name.shown())
    }

    /// Whether the selectors of a choice and of its category hold in `frame`.
    pub(crate) fn offers(&self, cell: Cell, frame: &Frame) -> bool {
        let rules = [&self.categories[cell.column].when, &self.choice(cell).when];
        (rules.into_iter().flatten()).all(|rule| selects(&rule.formula, frame))
    }

    /// The index of the example that a case is made from.
    pub fn example(&self, case: &str) -> Option<usize> {
        (self.examples.iter()).position(|example| example.name.text == case)
    }

    /// Whether the case of this name counts toward coverage. An example that may not run does not.
    pub(crate) fn counts(&self, case: &str) -> bool {
        (self.example(case)).is_none_or(|index| self.examples[index].is_dependable)
    }

    /// The parameters that have no list.
    pub fn solved_parameters(&self) -> Vec<usize> {
        (0..self.parameters.len())
            .filter(|&index| self.parameters[index].list.is_none())
            .collect()
    }

    /// The conditions of these choices.
    pub fn conditions_of(&self, cells: impl IntoIterator<Item = Cell>) -> Vec<ConditionId> {
        cells
            .into_iter()
            .filter_map(|cell| self.choice(cell).condition)
            .collect()
    }

    /// The parameters that any of `conditions` mentions, in order.
    pub fn parameters_of(&self, conditions: &[ConditionId]) -> Vec<usize> {
        let mentioned = conditions
            .iter()
            .flat_map(|&id| self.conditions.parameters(id));
        let mut parameters: Vec<usize> = mentioned.copied().collect();
        parameters.sort_unstable();
        parameters.dedup();
        parameters
    }

    /// `a = 1, b = 2`: what `inputs` gives the parameters that `conditions` mention.
    pub fn show_input(&self, inputs: &[Option<Value>], conditions: &[ConditionId]) -> String {
        let show = |index: usize| {
            let (parameter, value) = (&self.parameters[index], inputs[index].as_ref()?);
            let text = match *value {
                Value::F32(bits) if f32::from_bits(bits).is_nan() => "NaN".to_owned(),
                Value::F64(bits) if f64::from_bits(bits).is_nan() => "NaN".to_owned(),
                _ => to_rust(value, parameter.ty?, &self.conditions.types)?,
            };
            Some(format!("{} = {text}", parameter.name.shown()))
        };
        let shown: Vec<String> = self
            .parameters_of(conditions)
            .into_iter()
            .filter_map(show)
            .collect();
        if shown.is_empty() {
            "any input".to_owned()
        } else {
            shown.join(", ")
        }
    }
}

impl Category {
    pub fn declared_base(&self) -> Option<usize> {
        self.choices.iter().position(|choice| choice.base)
    }
}

impl Choice {
    pub fn is_ordinary(&self) -> bool {
        self.role == Role::Ordinary
    }
}

/// The choices that a frame holds.
pub fn cells_of(frame: &[Option<usize>]) -> impl Iterator<Item = Cell> + '_ {
    let cell = |(column, choice): (usize, &Option<usize>)| {
        Some(Cell {
            column,
            value: (*choice)?,
        })
    };
    frame.iter().enumerate().filter_map(cell)
}

/// Whether a selector is true of a frame.
pub fn selects(formula: &Formula, frame: &[Option<usize>]) -> bool {
    match formula {
        Formula::Is(cell) => frame[cell.column] == Some(cell.value),
        Formula::Not(inner) => !selects(inner, frame),
        Formula::All(parts) => parts.iter().all(|part| selects(part, frame)),
        Formula::Any(parts) => parts.iter().any(|part| selects(part, frame)),
    }
}

/// Adds the categories that a selector refers to.
pub fn collect_columns(formula: &Formula, columns: &mut Vec<usize>) {
    match formula {
        Formula::Is(cell) if columns.contains(&cell.column) => {}
        Formula::Is(cell) => columns.push(cell.column),
        Formula::Not(inner) => collect_columns(inner, columns),
        Formula::All(parts) | Formula::Any(parts) => {
            parts.iter().for_each(|part| collect_columns(part, columns));
        }
    }
}
