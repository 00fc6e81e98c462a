//! Whether any frame satisfies a selector.

use std::collections::BTreeSet;

use cp_lang::declaration::Role;

use super::branches::{Branch, When};
use crate::expression::{Expression, Kind};

/// A search that meets more sets of properties gives up, and leaves the selector as it is.
const MAX_STEPS: usize = 100_000;

type Properties<'a> = BTreeSet<&'a str>;

/// Walks the `earlier` categories with each set of properties that can arise. A set keeps only
/// those that are still going to be asked about, so few sets differ.
pub fn is_reached<'a>(when: When<'a, '_>, earlier: &[Vec<Branch<'a, '_>>]) -> bool {
    let mut asked = Properties::new();
    add_names(when, &mut asked);
    // Each category that sets such a property, with the properties that matter after it.
    let mut steps = Vec::new();
    for branches in earlier.iter().rev() {
        let ordinary = Vec::from_iter(branches.iter().filter(|it| it.role == Role::Ordinary));
        let mut set = ordinary.iter().flat_map(|branch| &branch.properties);
        if set.any(|name| asked.contains(name)) {
            let after = asked.clone();
            (ordinary.iter().filter_map(|it| it.when)).for_each(|it| add_names(it, &mut asked));
            steps.push((ordinary, after));
        }
    }
    let (mut sets, mut work) = (BTreeSet::from([Properties::new()]), 0);
    for (branches, asked) in steps.iter().rev() {
        let mut next = BTreeSet::new();
        for set in &sets {
            work += branches.len();
            if work > MAX_STEPS {
                return true;
            }
            let is_open = |it: &&&Branch| it.when.is_none_or(|when| selects(when, set));
            let mut added =
                Vec::from_iter(branches.iter().filter(is_open).map(|it| &it.properties[..]));
            // With no choice to select, the category is left out.
            if added.is_empty() {
                added.push(&[]);
            }
            next.extend(added.into_iter().map(|added| -> Properties<'a> {
                let all = set.iter().chain(added).copied();
                all.filter(|name| asked.contains(name)).collect()
            }));
        }
        sets = next;
    }
    sets.iter().any(|set| selects(when, set))
}

fn add_names<'a>(when: When<'a, '_>, names: &mut Properties<'a>) {
    when.selector.walk(&mut |part| {
        if let Kind::Word(name) = part.kind {
            names.insert(name);
        }
    });
}

fn selects(when: When<'_, '_>, set: &Properties<'_>) -> bool {
    holds(when.selector, set) == when.otherwise.is_none()
}

fn holds(selector: &Expression<'_>, set: &Properties<'_>) -> bool {
    let mut operands = selector.operands.iter().map(|operand| holds(operand, set));
    match selector.kind {
        Kind::Word(name) => set.contains(name),
        Kind::Not => operands.any(|holds| !holds),
        Kind::Binary("&&") => operands.all(|holds| holds),
        _ => operands.any(|holds| holds),
    }
}
