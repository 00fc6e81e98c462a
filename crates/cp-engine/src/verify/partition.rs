//! Checks that the choices of a category take each input exactly once.

use crate::conflict::minimal;
use crate::session::{Halt, Session};
use crate::space::{Fact, Validity, selector};
use crate::spec::{Cell, Formula, Spec, cells_of, collect_columns};
use cp_ir::condition::ConditionId;
use cp_lang::finding::Finding;
use cp_lang::suggest;

/// Later overlaps in one category mostly repeat the same mistake.
const OVERLAPS_SHOWN: usize = 5;

pub(super) fn find_overlaps(
    session: &mut Session<'_>,
    column: usize,
) -> Result<Vec<Finding>, Halt> {
    let spec = session.spec;
    let category = &spec.categories[column];
    let mut findings = Vec::new();
    if category.lists.is_some() || category.automatic || !category.arms.is_empty() {
        return Ok(findings);
    }
    let stated: Vec<Cell> = spec
        .cells_in(column)
        .filter(|&cell| !spec.choice(cell).is_otherwise)
        .collect();
    for (position, &second) in stated.iter().enumerate() {
        for &first in &stated[..position] {
            if findings.len() < OVERLAPS_SHOWN
                && let Some(finding) = overlap(session, first, second)?
            {
                findings.push(finding);
                break;
            }
        }
    }
    Ok(findings)
}

fn overlap(session: &mut Session<'_>, first: Cell, second: Cell) -> Result<Option<Finding>, Halt> {
    let spec = session.spec;
    let conditions = spec.conditions_of([first, second]);
    if !session.is_satisfiable(&conditions)? {
        return Ok(None);
    }
    let rules = [
        &spec.categories[first.column].when,
        &spec.choice(first).when,
        &spec.choice(second).when,
    ];
    let both_apply = Formula::All(rules.map(selector).into());
    let own = Formula::Any(vec![Formula::Is(first), Formula::Is(second)]);
    let Some(input) = input_where(session, first.column, own, both_apply, conditions)? else {
        return Ok(None);
    };
    let message = format!(
        "`{}` and `{}` overlap: both take {input}",
        spec.path(first),
        spec.path(second)
    );
    let finding = Finding::error("overlap", spec.choice(second).site, message)
            .help("put `#[ordered]` before the category's name to let the first win, narrow one condition, or move one to another category")
            .related(spec.choice(first).site, format!("`{}` also takes it", spec.path(first)));
    Ok(Some(finding))
}

/// Blames earlier choices for an impossible one of an `#[ordered]` category, if they are the cause.
pub(super) fn hidden_choice(
    session: &mut Session<'_>,
    cell: Cell,
) -> Result<Option<Finding>, Halt> {
    let spec = session.spec;
    let arms = &spec.categories[cell.column].arms;
    let Some(own) = arms.get(cell.value) else {
        return Ok(None);
    };
    let earlier: Vec<usize> = (0..cell.value).collect();
    let hiding = minimal(&[], &earlier, &mut |positions| {
        let passed = positions.iter().map(|&position| arms[position].passes);
        session.is_satisfiable(&Vec::from_iter(passed.chain([own.holds])))
    })?;
    let hiding = hiding.into_iter().map(|value| Cell { value, ..cell });
    let verbs = match hiding.len() {
        0 => return Ok(None),
        1 => "comes first, and takes",
        _ => "come first, and take",
    };
    let message = format!(
        "`{}` is never reached: {} {verbs} all its inputs",
        spec.path(cell),
        suggest::quoted_list(hiding.clone().map(|earlier| spec.path(earlier))),
    );
    let finding = Finding::error("hidden-choice", spec.choice(cell).site, message)
        .help("move it up, narrow the earlier condition, or remove it");
    Ok(Some(hiding.fold(finding, |finding, earlier| {
        finding.related(spec.choice(earlier).site, "this is tested first")
    })))
}

pub(super) fn find_gap(session: &mut Session<'_>, column: usize) -> Result<Option<Finding>, Halt> {
    let category = &session.spec.categories[column];
    let Some(gap) = category
        .gap
        .filter(|_| !category.partial && !category.automatic)
    else {
        return Ok(None);
    };
    if !session.is_satisfiable(&[gap])? {
        return Ok(None);
    }
    let Some(input) = input_where(
        session,
        column,
        session.spec.left_out(column),
        category.applies(),
        vec![gap],
    )?
    else {
        return Ok(None);
    };
    let message = format!(
        "`{}` has a gap: no choice takes {input}",
        category.name.shown()
    );
    let help = "add a choice such as `other: _`, or put `#[partial]` before the category's name";
    Ok(Some(
        Finding::warning("gap", category.name.site, message).help(help),
    ))
}

/// Shows an input that satisfies `conditions`, of the category `column`, while `wanted` holds.
/// Only the categories that `wanted` depends on are filled, so that a fault in another one
/// hides nothing.
fn input_where(
    session: &mut Session<'_>,
    column: usize,
    own: Formula,
    wanted: Formula,
    mut conditions: Vec<ConditionId>,
) -> Result<Option<String>, Halt> {
    let spec = session.spec;
    let involved = depended_on(spec, &wanted, column);
    let is_relevant = |fact: &Fact| match *fact {
        Fact::Condition(cell) | Fact::Selector(cell) => involved.contains(&cell.column),
        Fact::Applies(column) | Fact::Filled(column) => involved.contains(&column),
        Fact::Exclusion(index) => {
            let mut columns = Vec::new();
            collect_columns(&spec.exclusions[index].formula, &mut columns);
            columns.iter().all(|column| involved.contains(column))
        }
        _ => true,
    };
    let facts: Vec<Fact> = spec
        .facts(Validity::Valid)
        .into_iter()
        .filter(is_relevant)
        .collect();
    let mut rules = vec![own, wanted];
    let uninvolved =
        (0..spec.categories.len()).filter(|other| *other != column && !involved.contains(other));
    rules.extend(uninvolved.map(|other| spec.left_out(other)));
    let mut region = spec.region(&facts, rules, conditions.clone());
    let Some(frame) = session.best_in(&mut region, &[], &spec.prefer_ordinary())? else {
        return Ok(None);
    };
    conditions.extend(spec.conditions_of(cells_of(&frame).filter(|cell| cell.column != column)));
    let input = session.simplest(&conditions)?;
    Ok(Some(spec.show_input(&input, &conditions)))
}

/// The categories other than `own` that `formula` refers to, directly or through their selectors.
fn depended_on(spec: &Spec, formula: &Formula, own: usize) -> Vec<usize> {
    let mut columns = vec![own];
    collect_columns(formula, &mut columns);
    let mut next = 1;
    while let Some(&column) = columns.get(next) {
        let category = &spec.categories[column];
        for rule in category
            .choices
            .iter()
            .map(|choice| &choice.when)
            .chain([&category.when])
            .flatten()
        {
            collect_columns(&rule.formula, &mut columns);
        }
        next += 1;
    }
    columns.split_off(1)
}
