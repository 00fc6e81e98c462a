//! Splits a request into parts that can be searched apart.

use cp_ir::term::{Term, Terms};

use super::state::State;

/// Facts and the parameters that they tie together. Groups are searched apart.
pub(super) struct Group {
    pub(super) parameters: Vec<usize>,
    pub(super) facts: Vec<Term>,
}

/// Splits `facts` so that no two groups share a solved parameter. Each of those is in a group.
pub(super) fn groups(
    state: &mut State<'_>,
    terms: &Terms,
    facts: &[Term],
    solved: &[usize],
) -> Vec<Group> {
    let mut facts = facts.to_vec();
    state.order.sort(terms, &mut facts);
    facts.dedup();
    // Facts about lengths and numbers come first, as they are the cheapest to check.
    facts.sort_by_key(|&fact| terms.has_sequences(&[fact]));
    let owners: Vec<Vec<usize>> = facts
        .iter()
        .map(|&fact| state.owners(terms, fact))
        .collect();
    let mut leader: Vec<usize> = (0..solved.last().map_or(0, |last| last + 1)).collect();
    for pair in owners.iter().flat_map(|together| together.windows(2)) {
        let (a, b) = (leader[pair[0]], leader[pair[1]]);
        if a != b {
            let merged = leader.iter_mut().filter(|it| **it == a.max(b));
            merged.for_each(|it| *it = a.min(b));
        }
    }
    let empty = |_| Group {
        parameters: Vec::new(),
        facts: Vec::new(),
    };
    // The first group has the facts about listed parameters alone.
    let mut groups: Vec<Group> = (0..=leader.len()).map(empty).collect();
    for &parameter in solved {
        groups[leader[parameter] + 1].parameters.push(parameter);
    }
    for (fact, owners) in facts.into_iter().zip(owners) {
        let group = owners.first().map_or(0, |&first| leader[first] + 1);
        groups[group].facts.push(fact);
    }
    groups.retain(|group| !group.parameters.is_empty() || !group.facts.is_empty());
    groups
}
