//! Sorts and selects facts: the truths that a question wants to hold together.

use cp_ir::term::{Map, Number, Op, Term, Terms, Variable};

/// Sorts `facts` into groups that share no variable. Each group is sorted.
pub(crate) fn independent_groups(terms: &Terms, mut facts: Vec<Term>) -> Vec<Vec<Term>> {
    fn root(parents: &mut [usize], mut index: usize) -> usize {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    }
    facts.sort_unstable();
    facts.dedup();
    let mut parents: Vec<usize> = (0..facts.len()).collect();
    let mut first_user: Map<Variable, usize> = Map::default();
    for (index, &fact) in facts.iter().enumerate() {
        for &variable in terms[fact].variables.iter() {
            let other = *first_user.entry(variable).or_insert(index);
            let (a, b) = (root(&mut parents, index), root(&mut parents, other));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut groups = vec![Vec::new(); facts.len()];
    for (index, &fact) in facts.iter().enumerate() {
        groups[root(&mut parents, index)].push(fact);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// Some of `facts`, which are sorted, of which one denies the others together.
pub(crate) fn opposites(terms: &Terms, facts: &[Term]) -> Option<Vec<Term>> {
    let mut negations = facts.iter().filter(|&&fact| terms[fact].op == Op::Not);
    negations.find_map(|fact| {
        let denied = &terms[*fact].arguments;
        let parts = match terms[denied[0]].op {
            Op::And => &terms[denied[0]].arguments,
            _ => denied,
        };
        let are_stated = parts.iter().all(|part| facts.binary_search(part).is_ok());
        are_stated.then(|| [&parts[..], &[*fact]].concat())
    })
}

/// Those of `facts` that are about `variable` alone.
pub(crate) fn own_facts(terms: &Terms, facts: &[Term], variable: Variable) -> Vec<Term> {
    facts
        .iter()
        .copied()
        .filter(|&fact| *terms[fact].variables == [variable] && !terms.has_sequence_op(fact))
        .collect()
}

/// Those of `facts` that share variables with `term`, directly or through each other.
pub(crate) fn facts_about(terms: &Terms, term: Term, facts: &[Term]) -> Vec<Term> {
    let groups = independent_groups(terms, [facts, &[term]].concat());
    let mut own = groups
        .into_iter()
        .find(|group| group.contains(&term))
        .unwrap_or_default();
    own.retain(|fact| *fact != term || facts.contains(fact));
    own
}

/// Whether a fold depends on the index of another, as a closure over the pieces of a text does.
pub(crate) fn has_nested_folds(terms: &Terms, facts: &[Term]) -> bool {
    let is_nested = |&term: &Term| terms.as_loop(term).is_some() && terms.has_free_index(term);
    terms.reachable(facts).iter().any(is_nested)
}

/// What is left of `facts` once `variable` has this value.
pub(crate) fn with_value(
    terms: &mut Terms,
    facts: &[Term],
    variable: Variable,
    value: Number,
) -> Vec<Term> {
    let (value, mut done, mut rest) = (terms.constant(value), Map::default(), Vec::new());
    let is_length = terms.length_limit(variable).is_some();
    for &fact in facts {
        if is_length && has_nested_folds(terms, &[fact]) {
            // With a constant length, the inner folds would be written out once for each place.
            let name = terms.variable(variable);
            rest.extend([fact, terms.equal(name, value)]);
            continue;
        }
        let fixed = terms.substitute(fact, variable, value, &mut done);
        terms.split(fixed, &mut rest);
    }
    rest
}
