//! Settles many variables at once. Most cells of a string can simply be `a`, and asking about each
//! in turn would cost a pass over all the facts.

use crate::Unknown;
use crate::decider::Decider;
use crate::facts::own_facts;
use crate::scan::Scan;
use cp_ir::term::{Datum, Map, Op, Term, Terms, Variable};

/// With fewer variables, one at a time is as quick.
const MANY: usize = 5;

/// Values for the first variables, and what is left of the facts.
type Settled = (Vec<Datum>, Vec<Term>);

/// As many of the first `variables` as can each have the simplest value that its own facts
/// allow, if that is more than one. No solution of `facts` is simpler there.
pub(super) fn simplest_prefix(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
) -> Result<Option<Settled>, Unknown> {
    if variables.len() < MANY || decider.terms.has_sets(facts) {
        return Ok(None);
    }
    let mut values = Vec::new();
    for &variable in variables {
        match decider.scan(variable, &own_facts(&decider.terms, facts, variable)) {
            Scan::Simplest(value) => values.push((variable, decider.terms.constant(value), value)),
            _ => break,
        }
    }
    // A length comes first and seldom fits. After it, what is forced stands near the end.
    let (mut fitting, mut failing, mut stride, mut rest) = (1, values.len() + 1, 1, None);
    while fitting + 1 < failing {
        let count = match rest {
            None => 2,
            Some(_) => failing.saturating_sub(stride).max((fitting + failing) / 2),
        };
        let given: Map<Variable, Term> = values[..count]
            .iter()
            .map(|&(variable, term, _)| (variable, term))
            .collect();
        let put_in = &mut |terms: &mut Terms, term: Term, _: &[Term]| match terms[term].op {
            Op::Variable(variable) => given.get(&variable).copied(),
            _ => None,
        };
        let left = decider.terms.rewrite(
            rest.as_deref().unwrap_or(facts),
            |terms, term| !terms[term].variables.is_empty(),
            put_in,
        );
        let left = decider.terms.facts(&left);
        match decider.witness(&left, Term::TRUE)? {
            Some(_) => (fitting, rest) = (count, Some(left)),
            None => (failing, stride) = (count, stride * 2),
        }
    }
    let values = values
        .iter()
        .take(fitting)
        .map(|&(.., value)| Datum::Number(value));
    Ok(rest.map(|rest| (values.collect(), rest)))
}
