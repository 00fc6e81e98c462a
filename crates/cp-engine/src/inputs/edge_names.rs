//! Names a case that was added for an edge after the values that are on it.

use super::goals::{Goal, Origin};
use crate::spec::Spec;
use crate::suite::Input;
use cp_ir::value::Value;
use cp_lang::value::to_rust;

/// `at_year_1582`, or `at_a_2_b_1` for an edge between two parameters.
pub(super) fn suffix(spec: &Spec, parameters: &[usize], inputs: &[Input]) -> String {
    let mut words = vec!["at".to_owned()];
    for &index in parameters {
        let parameter = &spec.parameters[index];
        words.push(parameter.name.text.clone());
        words.push(match &inputs[index] {
            Input::Solved(Value::Text(text)) => format!("len_{}", text.len()),
            Input::Solved(Value::List(items)) => format!("len_{}", items.len()),
            Input::Solved(Value::Char(character)) if !character.is_ascii_alphanumeric() => {
                format!("u{:x}", u32::from(*character))
            }
            input => words_of(&rust_of(spec, index, input)),
        });
    }
    words.join("_")
}

/// Like [`suffix`], but `at_edge_of_form_digits` where the values would not show the edge.
pub(super) fn reason(spec: &Spec, goal: &Goal, inputs: &[Input]) -> String {
    const LONGEST: usize = 32;
    let values = suffix(spec, &goal.parameters, inputs);
    let names: Vec<&str> = (goal.parameters.iter())
        .map(|&it| &*spec.parameters[it].name.text)
        .collect();
    match goal.origin {
        _ if !goal.is_inside && values.len() <= LONGEST => values,
        Origin::Choice(cell) => {
            let category = &spec.categories[cell.column].name.text;
            format!("at_edge_of_{category}_{}", spec.choice(cell).name.text)
        }
        Origin::Limit => format!("at_limit_of_{}", names.join("_")),
        Origin::Assumption | Origin::Border => format!("at_edge_of_{}", names.join("_")),
    }
}

/// `i32::MAX` is `max`, and `Some(-0.5)` is `some_minus_0_5`.
fn words_of(rust: &str) -> String {
    let spelt = rust.replace('_', "").replace('-', " minus ").to_lowercase();
    let words = spelt.split(|c: char| !c.is_ascii_alphanumeric() && c != ':');
    let last_segments =
        words.filter_map(|word| word.rsplit(':').next().filter(|word| !word.is_empty()));
    last_segments.collect::<Vec<_>>().join("_")
}

/// A text that differs between any two inputs.
pub(super) fn identity(spec: &Spec, inputs: &[Input]) -> String {
    let texts: Vec<String> = inputs
        .iter()
        .enumerate()
        .map(|(index, input)| rust_of(spec, index, input))
        .collect();
    texts.join(", ")
}

fn rust_of(spec: &Spec, parameter: usize, input: &Input) -> String {
    match (input, &spec.parameters[parameter].ty) {
        (Input::Solved(value), Some(ty)) => {
            to_rust(value, *ty, &spec.conditions.types).unwrap_or_default()
        }
        _ => String::new(),
    }
}
