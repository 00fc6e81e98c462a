//! Merges the comparisons of one quantity into one ordered category.
//!
//! `n > 100`, `n == 0` and `n >= 12`, in any order and in any function, become `zero: n == 0`,
//! `below_12: n < 12`, `up_to_100: n <= 100` and `above_100: _`.

use super::choice_for;
use crate::draft::spec::{Choice, Mark};
use crate::draft::trace::{BinderKind, Branch, Test, Value, holding};

const MAX_GUESSES: usize = 3;

/// A comparison, turned so that it holds where it should get a choice.
struct Turned<'a> {
    branch: &'a Branch,
    outcome: bool,
    /// The operator that then holds.
    operator: &'static str,
    other: &'a Value,
}

/// `None` unless each branch compares the quantity itself.
pub fn choices(branches: &[&Branch]) -> Option<Vec<Choice>> {
    let turn = |branch| turned(branch);
    let mut all: Vec<Turned> = branches.iter().copied().map(turn).collect::<Option<_>>()?;
    if !all[0].other.is_constant() {
        return relation(&all);
    }
    // Failures keep their order. Single values come before the ranges that hold them.
    let key = |it: &Turned| match it.branch.fails_if {
        Some(_) => (0, 0.0, false),
        None => (
            1 + u8::from(it.operator != "=="),
            it.other.number.unwrap_or(f64::MAX),
            it.operator == "<=",
        ),
    };
    all.sort_by(|a, b| {
        key(a)
            .partial_cmp(&key(b))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    let (mut choices, mut kept) = (Vec::new(), Vec::<&Turned>::new());
    for turned in &all {
        let is_same = |it: &&Turned| {
            it.other.source == turned.other.source
                && [true, false]
                    .map(|way| holding(it.operator, way))
                    .contains(&turned.operator)
        };
        if !kept.iter().any(is_same) && kept.len() < super::MAX_CHOICES {
            choices.push(choice_for(turned.branch, turned.outcome)?);
            kept.push(turned);
        }
    }
    let last = kept.last()?;
    let rest = match (last.branch.fails_if, last.operator) {
        (Some(_), _) if kept.len() > 1 => "valid".to_owned(),
        (_, "==") if kept.len() > 1 || last.other.number.is_some_and(|it| it != 0.0) => {
            "other".to_owned()
        }
        _ => super::name_of(last.branch, !last.outcome),
    };
    choices.push(Choice::otherwise(rest));
    // The usual input is in a range, and not in that of the negative numbers.
    let is_usual = |it: &&Turned| {
        it.branch.fails_if.is_none()
            && it.operator != "=="
            && it.other.number.is_none_or(|it| it > 2.0)
    };
    let base = kept.iter().position(is_usual).unwrap_or(kept.len());
    choices[base].mark = Some(Mark::Base);
    Some(choices)
}

/// Cuts an integer that no branch is traced to at the limits that the code mentions.
pub fn guesses(number: &Value, limits: &[u64]) -> Vec<Choice> {
    let mut limits = limits[..limits.len().min(MAX_GUESSES)].to_vec();
    limits.sort_unstable();
    let name = &number.name;
    let Some(last) = limits
        .last()
        .filter(|_| number.ty.number().is_some() && !number.ty.is_float())
    else {
        return Vec::new();
    };
    let cuts = limits
        .iter()
        .map(|limit| Choice::new(format!("below_{limit}"), format!("{name} < {limit}")));
    let zero = Choice::new("zero", format!("{name} == 0")).marked(Mark::Single);
    let rest = Choice::otherwise(format!("from_{last}")).marked(Mark::Base);
    [zero].into_iter().chain(cuts).chain([rest]).collect()
}

fn turned(branch: &Branch) -> Option<Turned<'_>> {
    let Test::Compare(operator, other) = &branch.test else {
        return None;
    };
    let outcome = branch
        .fails_if
        .unwrap_or(matches!(*operator, "==" | "<" | "<="));
    let is_direct = branch
        .subject
        .binders
        .iter()
        .all(|it| it.kind == BinderKind::Guard);
    is_direct.then(|| Turned {
        branch,
        outcome,
        operator: holding(operator, outcome),
        other,
    })
}

/// Two quantities are less, equal or greater, whichever of that the code asks.
fn relation(all: &[Turned]) -> Option<Vec<Choice>> {
    let first = all
        .iter()
        .find(|it| it.branch.fails_if.is_some())
        .unwrap_or(&all[0]);
    let is_ordered = all.iter().any(|it| !["==", "!="].contains(&it.operator));
    let rest: &[&str] = match (first.branch.fails_if, first.operator) {
        (Some(_), "<") => &["==", ">"],
        (Some(_), ">") => &["==", "<"],
        (Some(_), "==") if is_ordered => &["<", ">"],
        (Some(_), operator) => &[holding(operator, false)],
        (None, _) if is_ordered => &["<", "==", ">"],
        (None, _) => &["==", "!="],
    };
    let failure = first
        .branch
        .fails_if
        .and_then(|it| choice_for(first.branch, it));
    let choice = |operator: &&'static str| {
        let test = Test::Compare(operator, first.other.clone().into());
        choice_for(
            &Branch {
                test,
                fails_if: None,
                ..first.branch.clone()
            },
            true,
        )
    };
    let mut choices: Vec<Choice> = failure
        .into_iter()
        .chain(rest.iter().filter_map(choice))
        .collect();
    let origin = choices.first()?.origin.clone();
    choices
        .iter_mut()
        .for_each(|it| it.origin.clone_from(&origin));
    let last = choices.last_mut()?;
    (last.condition, last.mark) = (None, Some(Mark::Base));
    Some(choices)
}
