//! Checks that every parameter gets a value in every case.

use std::collections::BTreeSet;

use crate::declaration::{Declaration, Parameter};
use crate::finding::Finding;

/// Whether the examples are all the cases: nothing says what others should be like. `described`
/// are the parameters that have a list or a condition.
pub(super) fn is_table(declaration: &Declaration, described: &BTreeSet<usize>) -> bool {
    !declaration.examples.is_empty()
        && declaration.categories.is_empty()
        && (declaration.assumptions.is_empty() || described.len() < declaration.parameters.len())
}

pub(super) fn undescribed(declaration: &Declaration, described: &BTreeSet<usize>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (index, parameter) in declaration.parameters.iter().enumerate() {
        if described.contains(&index) {
            continue;
        } else if !is_table(declaration, described) {
            findings.push(without_source(declaration, index, parameter));
            continue;
        }
        for example in declaration
            .examples
            .iter()
            .filter(|it| it.inputs[index].is_none())
        {
            let (label, name) = (&example.name, parameter.name.shown());
            let message = format!(
                "the example `{}` gives no `{name}`, and nothing describes it",
                label.text
            );
            let help =
                format!("add `{name}: ..`, or mention `{name}` in a category to have it solved");
            findings.push(Finding::error("undescribed-parameter", label.site, message).help(help));
        }
    }
    findings
}

fn without_source(declaration: &Declaration, index: usize, parameter: &Parameter) -> Finding {
    let message = format!(
        "nothing describes the parameter `{}`",
        parameter.name.shown()
    );
    let help = if (declaration.examples.iter()).any(|example| example.inputs[index].is_some()) {
        "generated cases need a value too: mention it in a category's conditions, give it \
         `#[values(..)]` or `#[auto]`, or mark a result as `#[expected]`"
    } else {
        "mention it in a category's conditions, or give it `#[values(..)]` or `#[auto]`"
    };
    Finding::error("undescribed-parameter", parameter.name.site, message).help(help)
}
