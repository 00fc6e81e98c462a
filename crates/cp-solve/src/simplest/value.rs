//! The simplest value of one variable or term, found by yes/no questions about ranges.

use crate::Unknown;
use crate::decider::Decider;
use crate::facts::own_facts;
use crate::floats::simplest_float;
use crate::local_search::improve;
use crate::scan::Scan;
use cp_ir::term::{Domain, Number, Range, Term, Variable};

/// How often a simpler character is asked for, before the classes are searched one by one.
const DESCENTS: usize = 4;

/// The simplest value of `variable` in any solution of `facts`, which have one.
pub(super) fn simplest_value(
    decider: &mut Decider,
    variable: Variable,
    facts: &[Term],
) -> Result<Number, Unknown> {
    let (term, own) = (
        decider.terms.variable(variable),
        own_facts(&decider.terms, facts, variable),
    );
    let mut floor = Number::ZERO;
    if let Scan::Simplest(value) = decider.scan(variable, &own) {
        let has_value = decider.terms.is(term, value);
        if own.len() == facts.len() || decider.witness(facts, has_value)?.is_some() {
            return Ok(value);
        }
        floor = value.abs();
    }
    simplest_in(decider, decider.terms.domain(variable), term, floor, facts)
}

/// The simplest value that `term` takes in any solution of `facts`, which have one. An integer
/// is known to be no nearer zero than `floor`.
fn simplest_in(
    decider: &mut Decider,
    domain: Domain,
    term: Term,
    floor: Number,
    facts: &[Term],
) -> Result<Number, Unknown> {
    if let Domain::Float(_) = domain {
        return simplest_float(decider, domain, term, facts);
    }
    if let Domain::Char | Domain::CharUpTo(_) = domain {
        if let Some(simplest) = simplest_by_descent(decider, domain, term, facts)? {
            return Ok(simplest);
        }
        for (first, last) in Domain::CHAR_CLASSES {
            let in_class = decider.terms.within(term, Range::new(first, last));
            if let Some(least) = least(decider, term, first.into(), facts, in_class)? {
                return Ok(least);
            }
        }
    }
    let magnitude = decider.terms.abs(term);
    let least =
        least(decider, magnitude, floor, facts, Term::TRUE)?.expect("facts that have a solution");
    let is_positive = decider.terms.is(term, least);
    let can_be_positive =
        !domain.range().low.is_negative() || decider.witness(facts, is_positive)?.is_some();
    Ok(if can_be_positive { least } else { -least })
}

/// Asks for a simpler character than the best so far, until there is none. Where a literal fixes
/// the character, that takes two questions. Gives up after a few.
fn simplest_by_descent(
    decider: &mut Decider,
    domain: Domain,
    term: Term,
    facts: &[Term],
) -> Result<Option<Number>, Unknown> {
    let (mut best, mut is_simpler) = (None, Term::TRUE);
    for _ in 0..DESCENTS {
        if decider.witness(facts, is_simpler)?.is_none() {
            return Ok(best);
        }
        let found = decider.values.value(&decider.terms, term);
        if let [variable] = *decider.terms[term].variables {
            improve(decider, variable, facts);
        }
        let improved = decider.values.value(&decider.terms, term);
        let value = std::cmp::min_by_key(found, improved, |&value| domain.rank(value));
        let mut ranges = Domain::CHAR_CLASSES
            .map(|(first, last)| Range::new(first, last))
            .to_vec();
        let class = domain.rank(value).0.bits() as usize;
        ranges[class].high = value - Number::ONE;
        ranges.truncate(class + usize::from(ranges[class].low < value));
        (best, is_simpler) = (Some(value), decider.terms.in_ranges(term, &ranges));
    }
    Ok(None)
}

/// The least value of `term`, which is at least `low`, in any solution of `facts` and `extra`.
pub(crate) fn least(
    decider: &mut Decider,
    term: Term,
    mut low: Number,
    facts: &[Term],
    extra: Term,
) -> Result<Option<Number>, Unknown> {
    let Some(mut high) = attained(decider, term, facts, extra)? else {
        return Ok(None);
    };
    let mut stride = Number::ONE;
    for round in 0.. {
        if low >= high {
            break;
        }
        // The answer is mostly near `low`, or else the witness already has it.
        let middle = low + (high - low).divide(2.into()).0;
        let probe = if round % 4 == 1 {
            high - Number::ONE
        } else {
            middle.min(low + stride - Number::ONE)
        };
        let limit = decider.terms.constant(probe);
        let is_within = decider.terms.at_most(term, limit);
        let question = decider.terms.and(extra, is_within);
        match attained(decider, term, facts, question)? {
            Some(value) => high = value,
            None => (low, stride) = (probe + Number::ONE, stride * 16.into()),
        }
    }
    Ok(Some(high))
}

/// A value of `term` in some solution, made as small as native search readily can.
fn attained(
    decider: &mut Decider,
    term: Term,
    facts: &[Term],
    extra: Term,
) -> Result<Option<Number>, Unknown> {
    if decider.witness(facts, extra)?.is_none() {
        return Ok(None);
    }
    let found = decider.values.value(&decider.terms, term);
    if let [variable] = *decider.terms[term].variables
        && improve(decider, variable, &[facts, &[extra]].concat())
    {
        return Ok(Some(found.min(decider.values.value(&decider.terms, term))));
    }
    Ok(Some(found))
}
