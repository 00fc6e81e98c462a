//! Proves conflicts for any number of items.
//!
//! The lemmas of sequences state a fold at the places that other folds read. They do not see what
//! is read inside an inner fold, so for `rows.any(|r| r.contains(&7))` and `rows.all(|r| r.all(..))`
//! this adds what the second says of the row that the first finds.

use cp_ir::term::{Fold, Loop, Term, Terms, Variable};

use crate::Unknown;
use crate::decider::Decider;

/// With more searches over one nest, none is stated at the results of the others.
const MOST_SEARCHES: usize = 8;

/// Some of `facts` that conflict with `extra`. `lengths` are those of the nests that they look into.
pub(super) fn refute(
    decider: &mut Decider,
    facts: &[Term],
    lengths: &[Variable],
    extra: Term,
) -> Result<Option<Vec<Term>>, Unknown> {
    let mut all = facts.to_vec();
    for &length in lengths {
        all.extend(instances(&mut decider.terms, facts, length));
    }
    let all = decider.terms.facts(&all);
    let mut core = decider.refute(&all, extra)?;
    core.iter_mut()
        .for_each(|core| core.retain(|fact| facts.contains(fact)));
    Ok(core)
}

/// For each two searches: if the first has a hit where the second stops, it stops no later.
fn instances(terms: &mut Terms, facts: &[Term], length: Variable) -> Vec<Term> {
    let mut searches: Vec<(Term, Loop)> = Vec::new();
    for term in terms.reachable(facts) {
        if let Some(
            fold @ Loop {
                kind: Fold::Any | Fold::First,
                ..
            },
        ) = terms.as_loop(term)
            && !terms.has_free_index(term)
            && terms.mentions(fold.end, length)
            && !terms.has_sequence_op(fold.end)
        {
            searches.push((
                terms.fold(Loop {
                    kind: Fold::First,
                    ..fold
                }),
                fold,
            ));
        }
    }
    searches.sort_by_key(|(first, _)| *first);
    searches.dedup_by_key(|(first, _)| *first);
    let mut truths = Vec::new();
    for &(first, fold) in searches.iter().filter(|_| searches.len() <= MOST_SEARCHES) {
        let mut parts = terms.reachable(&[fold.body]).into_iter();
        if !parts.any(|part| terms.as_loop(part).is_some() && terms.mentions(part, fold.index)) {
            continue;
        }
        for &(place, _) in searches.iter().filter(|(other, _)| *other != first) {
            let hit = [
                terms.is_between(fold.start, place, fold.end),
                terms.at(fold.body, fold.index, place),
            ];
            let (is_hit, is_no_later) = (terms.all(hit), terms.at_most(first, place));
            truths.push(terms.implies(is_hit, is_no_later));
        }
    }
    truths
}
