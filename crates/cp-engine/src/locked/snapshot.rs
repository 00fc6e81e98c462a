//! The parts of a recorded result that come from its case. Users commit them, so they never change.

use super::document::fnv;
use super::{Json, values};
use crate::suite::{Case, Input};
use cp_ir::value::Value;
use cp_lang::declaration::{Code, Declaration, Meaning, Name};

/// Leaves room for the module's path, which insta puts in front, within Windows' 260 characters.
const LONGEST: usize = 80;

/// A file name that differs for different cases even where letter case is ignored, or Unicode is
/// normalised.
pub fn snapshot_name(case: &str) -> String {
    let is_plain = |c: char| matches!(c, 'a'..='z' | '0'..='9' | '_');
    if case.len() <= LONGEST && case.chars().all(is_plain) {
        return case.to_owned();
    }
    let plain = case
        .chars()
        .map(|c| c.to_ascii_lowercase())
        .filter(|&c| is_plain(c));
    let start: String = plain.take(LONGEST - 11).collect();
    format!("{start}-{:010x}", fnv(case) >> 24)
}

/// A line for each input, in the order of their names, which reordering parameters leaves alone.
pub fn snapshot_heading(declaration: &Declaration, case: &Case) -> String {
    let line = |(index, input): (usize, &Input)| {
        let value = match input {
            Input::Solved(value) => {
                values::encode_with(value, &declaration.types, &unquoted).to_string()
            }
            Input::Listed(position) => {
                let mut lists = declaration.categories.iter();
                let choice = &lists.find(|list| list.lists == Some(index))?.choices[*position];
                match &choice.meaning {
                    Meaning::Value(code) => written(code, &choice.name),
                    _ => choice.name.text.clone(),
                }
            }
            Input::Given(example) => {
                let example = &declaration.examples[*example];
                written(example.inputs[index].as_ref()?, &example.name)
            }
        };
        Some(format!(
            "{} = {value}\n",
            declaration.parameters[index].name.text
        ))
    };
    let mut lines: Vec<String> = case.inputs.iter().enumerate().filter_map(line).collect();
    lines.sort_unstable();
    lines.concat()
}

fn unquoted(value: &Value) -> Json {
    match values::scalar(value) {
        Json::String(text) if !matches!(value, Value::Char(_)) => Json::Number(text),
        other => other,
    }
}

/// A literal by its value, and any other expression by its name, which no formatter changes.
fn written(code: &Code, name: &Name) -> String {
    match syn::parse2(code.tokens.clone()).ok() {
        Some(syn::Lit::Int(number)) => number.base10_digits().to_owned(),
        Some(syn::Lit::Float(number)) => number.base10_digits().to_owned(),
        Some(syn::Lit::Str(text)) => Json::String(text.value()).to_string(),
        Some(syn::Lit::Char(c)) => Json::String(c.value().into()).to_string(),
        _ => name.text.clone(),
    }
}
