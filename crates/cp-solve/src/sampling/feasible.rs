//! The feasible values of one measure: their range, and one near a random target.

use super::targets;
use crate::Unknown;
use crate::decider::Decider;
use crate::facts::facts_about;
use crate::floats::{are_float_facts, decide_quickly, propagated_range};
use crate::lengths::simplest_within_limits;
use crate::measures::Measure;
use cp_ir::term::{Domain, Number, Range, Term, Terms};
use cp_random::Random;

/// Targets tried as they are, before searching for a value near the last.
const GUESSES: usize = 4;
/// How many more are tried where float arithmetic hides the nearest value.
const MORE_GUESSES: usize = 24;
/// How many more members than it must a random input may have.
const EXTRA_SIZE: i32 = 16;

/// How far inside an infeasible limit the next probes go, if the known value is `FAR` from it.
const MARGINS: [i32; 2] = [4, 64];
const FAR: i32 = 1 << 16;

/// A feasible value, unless the measure does not exist.
pub(super) fn pick(
    decider: &mut Decider,
    measure: &Measure,
    range: Option<Range>,
    facts: &[Term],
    random: &mut Random,
) -> Result<Option<Number>, Unknown> {
    let facts = facts_of(&mut decider.terms, measure, facts);
    if decider.witness(&facts, measure.exists)?.is_none() {
        return Ok(None);
    }
    for range in range.into_iter().cycle().take(GUESSES) {
        let target = targets::value(random, measure.domain, range);
        let pin = decider.terms.is(measure.term, target);
        if measure.domain.admits(target) && can_hold(decider, &facts, pin)? == Some(true) {
            return Ok(Some(target));
        }
    }
    // Earlier parameters may have left little room, and its edge should not get every draw.
    let Some(room) = feasible_range(decider, measure, &facts)? else {
        return Ok(None);
    };
    let target = match measure.domain {
        Domain::Float(ty) => targets::float(random, ty, room),
        _ => targets::target(random, room),
    };
    let nearest = farthest(decider, measure.term, room.high, target, &facts)?;
    if !are_float_facts(&decider.terms, &facts) {
        return Ok(nearest);
    }
    // Here `room` may be only an outer bound, so each value is checked.
    for guess in 0..=MORE_GUESSES {
        let value = (nearest.filter(|_| guess == 0))
            .unwrap_or_else(|| targets::value(random, measure.domain, room));
        let pin = decider.terms.is(measure.term, value);
        if measure.domain.admits(value) && can_hold(decider, &facts, pin)? == Some(true) {
            return Ok(Some(value));
        }
    }
    let facts = decider
        .terms
        .facts(&[&facts[..], &[measure.exists]].concat());
    let simplest = simplest_within_limits(decider, &facts)?;
    Ok(simplest.map(|simplest| {
        decider.load(&simplest);
        decider.values.value(&decider.terms, measure.term)
    }))
}

/// Whether `facts` and `extra` have a solution, which then is the current assignment. `None` where
/// float arithmetic would take seconds to tell, which no random input is worth.
fn can_hold(decider: &mut Decider, facts: &[Term], extra: Term) -> Result<Option<bool>, Unknown> {
    if are_float_facts(&decider.terms, facts) {
        let facts = decider.terms.facts(&[facts, &[extra]].concat());
        return Ok(decide_quickly(decider, &facts));
    }
    Ok(Some(decider.witness(facts, extra)?.is_some()))
}

/// The least and greatest feasible value. An end that float arithmetic hides is only a bound.
pub(super) fn feasible_range(
    decider: &mut Decider,
    measure: &Measure,
    facts: &[Term],
) -> Result<Option<Range>, Unknown> {
    let (mut facts, whole) = (
        facts_of(&mut decider.terms, measure, facts),
        measure.domain.range(),
    );
    let highest = |low: Number| match measure.is_size() {
        true => whole.high.min(low + EXTRA_SIZE.into()),
        false => whole.high,
    };
    decider.terms.split(measure.exists, &mut facts);
    if decider.witness(&facts, Term::TRUE)?.is_none() {
        return Ok(None);
    }
    // A witness leaves out a variable that no fact mentions.
    let is_bound = |variable| {
        facts
            .iter()
            .any(|&fact| decider.terms.mentions(fact, variable))
    };
    if !decider.terms[measure.term]
        .variables
        .iter()
        .copied()
        .all(is_bound)
    {
        return Ok(Some(Range::new(whole.low, highest(whole.low))));
    }
    let start = decider.values.value(&decider.terms, measure.term);
    let bounds = propagated_range(decider, measure.term, &facts).unwrap_or(whole);
    let mut end =
        |start, limit| Ok(farthest(decider, measure.term, start, limit, &facts)?.unwrap_or(limit));
    let low = end(start, bounds.low.min(start))?;
    let start = if measure.is_size() { low } else { start };
    let high = end(start, highest(low).min(bounds.high).max(start))?;
    Ok(Some(Range::new(low, high)))
}

/// The feasible value of `term` that is nearest to `limit`, between it and `reached`, which is
/// feasible. It is mostly at or near the limit, or else not far from `reached`. `None` if
/// [`can_hold`] gives up.
fn farthest(
    decider: &mut Decider,
    term: Term,
    mut reached: Number,
    mut limit: Number,
    facts: &[Term],
) -> Result<Option<Number>, Unknown> {
    let step = if limit < reached {
        -Number::ONE
    } else {
        Number::ONE
    };
    let (mut probe, mut stride) = (limit, Number::ONE);
    let mut margins = MARGINS.into_iter().map(Number::from);
    while reached != limit {
        let beyond = decider
            .terms
            .within(term, Range::new(probe.min(limit), probe.max(limit)));
        let Some(is_feasible) = can_hold(decider, facts, beyond)? else {
            return Ok(None);
        };
        if is_feasible {
            (reached, stride) = (
                decider.values.value(&decider.terms, term),
                stride * 16.into(),
            );
        } else {
            limit = probe - step;
        }
        let half = (limit - reached).abs().divide(2.into()).0.max(Number::ONE);
        stride = stride.min(half);
        probe = match margins.next() {
            Some(margin) if !is_feasible && half > FAR.into() => limit - step * margin,
            _ => reached + step * stride,
        };
    }
    Ok(Some(reached))
}

pub(super) fn facts_of(terms: &mut Terms, measure: &Measure, facts: &[Term]) -> Vec<Term> {
    let subject = terms.choose(measure.exists, measure.term, Term::ZERO);
    facts_about(terms, subject, facts)
}
