//! Says why an example belongs to no frame.

use cp_lang::finding::Finding;
use cp_lang::suggest;

use super::Evaluated;
use crate::conflict::minimal;
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity};
use crate::spec::{Cell, Example, Given, Spec};

const CODE: &str = "example-misfit";

pub(super) fn unreachable(
    spec: &Spec,
    example: &Example,
    parameter: usize,
    given: &Given,
) -> Finding {
    let message = format!(
        "conditions cannot represent the `{}` of the example `{}`",
        spec.parameters[parameter].name.shown(),
        example.name.text
    );
    Finding::error(CODE, given.site, message).help(
        "it is past a limit of size, or no constructor or variant that the specification uses gives \
         it: shorten it, or move it to a function with examples alone",
    )
}

pub(super) fn broken_assumptions(spec: &Spec, example: &Example, facts: &[Fact]) -> Finding {
    let texts = facts.iter().filter_map(|fact| match fact {
        Fact::Assumption(index) => Some(&spec.assumptions[*index].text),
        _ => None,
    });
    let message = format!(
        "the example `{}` breaks the assumption{} {}",
        example.name.text,
        if facts.len() > 1 { "s" } else { "" },
        suggest::quoted_list(texts)
    );
    let mut finding = Finding::error(CODE, example.name.site, message)
        .help("correct the example, or weaken the assumption");
    finding.related = facts.iter().map(|&fact| spec.describe(fact)).collect();
    finding
}

pub(super) fn no_frame(
    session: &mut Session<'_>,
    evaluated: &Evaluated<'_>,
) -> Result<Finding, Halt> {
    let (spec, label) = (evaluated.spec, &evaluated.example.name);
    let facts = minimal(&[], &evaluated.open_facts(Validity::Valid), &mut |facts| {
        Ok(evaluated
            .best_frame(session, Validity::Valid, facts)?
            .is_some())
    })?;
    let is_filled = |fact: &&Fact| matches!(fact, Fact::Filled(_));
    let is_gap = |&column: &usize| {
        (spec.cells_in(column)).all(|cell| evaluated.satisfies(cell) == Some(false))
    };
    let gap = facts.iter().find_map(|fact| match *fact {
        Fact::Filled(column) => Some(column).filter(is_gap),
        _ => None,
    });
    if let Some(name) = gap.map(|column| &spec.categories[column].name) {
        let message = format!(
            "the example `{}` fits no choice of `{}`",
            label.text,
            name.shown()
        );
        let finding = Finding::error(CODE, label.site, message)
            .help("add a choice that takes it, or correct the example");
        return Ok(finding.related(name.site, "no choice of this takes it"));
    }
    // That a category needs a choice says less than which choice the example has there.
    let mut reasons = Vec::new();
    for fact in facts.iter().filter(is_filled) {
        let held = |cell: &Cell| {
            *fact == Fact::Filled(cell.column) && evaluated.satisfies(*cell) == Some(true)
        };
        reasons.push(spec.cells().find(held).map_or(*fact, Fact::Chosen));
    }
    reasons.extend(facts.iter().filter(|fact| !is_filled(fact)));
    let message = format!("the example `{}` fits no valid frame", label.text);
    let finding = Finding::error(CODE, label.site, message)
        .help("correct the example, or loosen one of these");
    Ok(spec.because(finding, &reasons))
}
