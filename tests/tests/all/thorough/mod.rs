//! `thorough` and `inputs = varied`.

mod faults;
mod loops;
mod spending;
mod values;

use cp_engine::spec::cells_of;
use cp_engine::suite::{Case, Input};
use cp_ir::value::Value;
use cp_tests::{Generated, generate};

/// Generates a suite, and checks each solved input against its frame and the assumptions.
#[track_caller]
pub fn checked(arguments: &str, source: &str) -> Generated {
    let generated = generate(arguments, source);
    let Some(suite) = &generated.outcome.suite else {
        return generated;
    };
    let spec = cp_engine::resolve::resolve(&mut generated.declaration.clone()).unwrap();
    for case in &suite.cases {
        let solved = |input: &Input| match input {
            Input::Solved(value) => Some(value.clone()),
            Input::Listed(_) | Input::Given(_) => None,
        };
        let values: Vec<Option<Value>> = case.inputs.iter().map(solved).collect();
        let chosen = cells_of(&case.frame).filter_map(|cell| spec.choice(cell).condition);
        for id in chosen.chain(spec.assumptions.iter().map(|it| it.condition)) {
            let is_solved = (spec.conditions.parameters(id).iter()).all(|&it| values[it].is_some());
            assert!(
                !is_solved || spec.conditions.holds(id, &values),
                "{source}: {case:?}"
            );
        }
    }
    generated
}

#[track_caller]
fn cases(arguments: &str, source: &str) -> Vec<Case> {
    checked(arguments, source).suite().cases.clone()
}

fn value(case: &Case, parameter: usize) -> &Value {
    match &case.inputs[parameter] {
        Input::Solved(value) => value,
        listed => panic!("{listed:?} is not solved"),
    }
}

fn integer(value: &Value) -> i128 {
    match *value {
        Value::Signed(number) => number,
        Value::Unsigned(number) => number as i128,
        ref other => panic!("{other:?} is no integer"),
    }
}

fn number(case: &Case, parameter: usize) -> i128 {
    integer(value(case, parameter))
}

fn text(case: &Case, parameter: usize) -> &str {
    match value(case, parameter) {
        Value::Text(text) => text,
        other => panic!("{other:?} is no text"),
    }
}

fn items(case: &Case, parameter: usize) -> &[Value] {
    match value(case, parameter) {
        Value::List(items) => items,
        other => panic!("{other:?} is no list"),
    }
}

fn numbers(case: &Case, parameter: usize) -> Vec<i128> {
    items(case, parameter).iter().map(integer).collect()
}
