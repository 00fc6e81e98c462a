//! `cargo cp locate`, on planted faults.

mod running;
mod saved;

use serde_json::Value;

/// For each suspect, its candidates as selectors.
fn suspects(located: &Value) -> Vec<Vec<String>> {
    let candidates = |suspect: &Value| list(&suspect["candidates"]).iter().map(selector).collect();
    list(&located["suspects"]).iter().map(candidates).collect()
}

fn selector(candidate: &Value) -> String {
    let choices = list(&candidate["choices"]).iter();
    let choices: Vec<&str> = choices.map(|choice| choice.as_str().unwrap()).collect();
    choices.join(" && ")
}

fn list(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}
