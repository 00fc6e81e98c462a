//! Keeps inputs within the lengths that can be held in memory, and says when only longer ones fit.

use crate::decider::{Decider, Decision, Witness};
use crate::simplest::simplest_solution;
use crate::{Bound, Unknown};
use cp_ir::term::{Term, Terms, Variable};

/// That each length among `variables` is within its limit.
pub(crate) fn length_limits(terms: &mut Terms, variables: &[Variable]) -> Vec<Term> {
    let mut facts = Vec::new();
    for &variable in variables {
        if let Some(limit) = terms.length_limit(variable) {
            let (length, limit) = (terms.variable(variable), terms.constant(limit));
            facts.push(terms.at_most(length, limit));
        }
    }
    terms.facts(&facts)
}

pub(crate) fn lengths_fit(decider: &Decider, variables: &[Variable]) -> bool {
    variables.iter().all(|&variable| {
        let limit = decider.terms.length_limit(variable);
        limit.is_none_or(|limit| decider.values.get(variable).number() <= limit.into())
    })
}

pub(crate) fn simplest_within_limits(
    decider: &mut Decider,
    facts: &[Term],
) -> Result<Option<Witness>, Unknown> {
    let (simplest, variables) = (
        simplest_solution(decider, facts)?,
        decider.terms.variables(facts),
    );
    simplest.iter().for_each(|witness| decider.load(witness));
    if simplest.is_none() || lengths_fit(decider, &variables) {
        return Ok(simplest);
    }
    let limits = length_limits(&mut decider.terms, &variables);
    let facts = decider.terms.facts(&[facts, &limits].concat());
    simplest_solution(decider, &facts)
}

/// `decision`, or another if its witness is too long.
pub(crate) fn within_length_limits(
    decider: &mut Decider,
    decision: Decision,
    facts: &[Term],
    variables: &[Variable],
) -> Result<Decision, Unknown> {
    let Decision::Satisfiable(witness) = &decision else {
        return Ok(decision);
    };
    decider.load(witness);
    if lengths_fit(decider, variables) {
        return Ok(decision);
    }
    let limits = length_limits(&mut decider.terms, variables);
    let limits = decider.terms.all(limits);
    Ok(decider.witness(facts, limits)?.map_or_else(
        || Decision::NoneWithin(Bound::LengthLimit),
        Decision::Satisfiable,
    ))
}
