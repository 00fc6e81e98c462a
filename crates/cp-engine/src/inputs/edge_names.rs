//! Names a case that was added for an edge after the values that are on it.

use super::goals::{Goal, Origin};
use crate::spec::Spec;
use crate::suite::Input;
use cp_ir::form::Notation;
use cp_ir::layout::{Variants, simplest_of};
use cp_ir::types::{Type, TypeId, Types};
use cp_ir::value::{RecordKind, SumKind, Value};
use cp_lang::value::to_rust;

/// `at_year_1582`, or `at_a_2_b_1` for an edge between two parameters.
pub(super) fn suffix(spec: &Spec, parameters: &[usize], inputs: &[Input]) -> String {
    let mut words = vec!["at".to_owned()];
    for &index in parameters {
        let parameter = &spec.parameters[index];
        words.push(parameter.name.text.clone());
        match (&inputs[index], parameter.ty) {
            (Input::Solved(value), Some(ty)) => {
                describe(value, ty, &spec.conditions.types, &mut words)
            }
            _ => words.push(String::new()),
        }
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

/// Of a struct or a variant, only the fields that do not have their simplest value: `count_12`.
fn describe(value: &Value, ty: TypeId, types: &Types, words: &mut Vec<String>) {
    let (form, values, fields) = match (value, types.referent(ty)) {
        (Value::Record(RecordKind::Struct(form), values), Type::Record(_, fields)) => {
            (&types.forms(*form)[0], values, fields)
        }
        (Value::Sum(SumKind::Enum(form), variant, values), Type::Sum(_, variants)) => {
            let form = &types.forms(*form)[*variant];
            words.push(words_of(&form.name));
            (form, values, &variants[*variant])
        }
        (Value::Sum(SumKind::Option, _, content), Type::Sum(_, variants))
            if matches!(
                content[..],
                [Value::Record(RecordKind::Struct(_), _) | Value::Sum(SumKind::Enum(_), ..)]
            ) =>
        {
            return describe(&content[0], variants[1][0], types, words);
        }
        _ => return words.push(plain_words(value, ty, types)),
    };
    let before = words.len();
    for ((name, value), &ty) in form.fields.iter().zip(values).zip(fields) {
        if form.notation == Notation::Tuple || fields.len() == 1 {
            describe(value, ty, types, words);
        } else if simplest_of(ty, types, &Variants::new()).as_ref() != Some(value) {
            words.push(name.clone());
            describe(value, ty, types, words);
        }
    }
    if words.len() == before && !fields.is_empty() {
        words.push("simplest".to_owned());
    }
}

fn plain_words(value: &Value, ty: TypeId, types: &Types) -> String {
    match value {
        Value::Text(text) => format!("len_{}", text.len()),
        Value::List(items) => format!("len_{}", items.len()),
        Value::Char(character) if !character.is_ascii_alphanumeric() => {
            format!("u{:x}", u32::from(*character))
        }
        _ => words_of(&to_rust(value, ty, types).unwrap_or_default()),
    }
}

/// `i32::MAX` is `max`, `Some(-0.5)` is `some_minus_0_5`, and `Month::new(1).unwrap()` is `new_1`.
fn words_of(rust: &str) -> String {
    let bare = rust.replace(".ok().unwrap()", "").replace(".unwrap()", "");
    let spelt = bare.replace('_', "").replace('-', " minus ").to_lowercase();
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
