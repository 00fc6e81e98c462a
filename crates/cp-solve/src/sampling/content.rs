//! Random content for sequences. It starts from the simplest, and keeps each random change under which
//! the facts still hold, so no solver is asked.

use super::targets;
use crate::decider::Decider;
use crate::facts::independent_groups;
use crate::lengths::simplest_within_limits;
use crate::{Random, Unknown};
use cp_ir::term::{Datum, Domain, Number, Range, Sequence, Term, Variable};

/// Longer sequences keep their simplest content, so that they can be written compactly.
const MAX_CELLS: usize = 256;
/// Values tried for each cell.
const TRIES: usize = 6;

/// Makes the simplest solution of `facts` the current one. It gives `variables` their values too.
pub(super) fn load_simplest(
    decider: &mut Decider,
    variables: &[Variable],
    facts: &[Term],
) -> Result<(), Unknown> {
    let simplest = |&it: &Variable| (it, Datum::Number(decider.terms.domain(it).simplest()));
    let mut inputs = Vec::from_iter(variables.iter().map(simplest));
    for group in independent_groups(&decider.terms, facts.to_vec()) {
        inputs.extend_from_slice(&simplest_within_limits(decider, &group)?.unwrap_or_default());
    }
    decider.load(&inputs);
    Ok(())
}

/// Truths that pin `sequences` to random content that satisfies `facts`, which fix their lengths
/// and hold now.
pub(super) fn random_content(
    decider: &mut Decider,
    sequences: &[Variable],
    facts: &[Term],
    random: &mut Random,
) -> Vec<Term> {
    for &sequence in sequences {
        randomise(decider, sequence, facts, random);
    }
    cell_pins(decider, sequences)
}

/// Truths that pin `sequences` to the content that they have now.
pub(super) fn cell_pins(decider: &mut Decider, sequences: &[Variable]) -> Vec<Term> {
    let mut pins = Vec::new();
    for &sequence in sequences {
        let term = decider.terms.unknown_sequence(sequence);
        for (index, value) in cells(decider, sequence).into_iter().enumerate() {
            let index = decider.terms.constant(index);
            let cell = decider.terms.cell(term, index);
            pins.push(decider.terms.is(cell, value));
        }
    }
    pins
}

/// None of a sequence that is too long.
fn cells(decider: &Decider, sequence: Variable) -> Vec<Number> {
    let length = decider
        .terms
        .sequence_info(sequence)
        .map(|info| decider.values.get(info.length).number());
    let length = length
        .filter(|&length| length <= MAX_CELLS.into())
        .map_or(0, Number::bits);
    let content = decider.values.get(sequence).sequence();
    (0..length as usize)
        .map(|index| content.cell(index.into()))
        .collect()
}

fn randomise(decider: &mut Decider, sequence: Variable, facts: &[Term], random: &mut Random) {
    let (domain, is_text) = (
        decider.terms.domain(sequence),
        decider
            .terms
            .sequence_info(sequence)
            .is_some_and(|info| info.is_text),
    );
    let mut cells = cells(decider, sequence);
    let width = |c: Number| if is_text { Sequence::width(c) } else { 1 };
    let content = |cells: &[Number]| {
        Datum::Sequence(Sequence::new(
            cells.iter().map(|&cell| (cell, 1)),
            domain.simplest(),
        ))
    };
    // From the back, since a rising sequence has room there.
    for place in (0..cells.len()).rev() {
        let other = targets::target(random, Range::new(0, cells.len() - 1)).bits() as usize;
        let mut swapped = cells.clone();
        swapped.swap(place, other);
        let are_narrow = width(cells[place]).max(width(cells[other])) == 1;
        let mut attempts = vec![(swapped, are_narrow && cells[place] != cells[other])];
        for round in 0..TRIES {
            let value = random_cell(domain, cells[place], round, random);
            let (span, mut changed) = (place..place + width(value), cells.clone());
            let is_free = cells
                .get(span.clone())
                .is_some_and(|old| old.iter().all(|&c| width(c) == 1));
            changed
                .get_mut(span)
                .into_iter()
                .for_each(|span| span.fill(value));
            attempts.insert(round, (changed, is_free && domain.admits(value)));
        }
        attempts.rotate_right(usize::from(other.is_multiple_of(4)));
        for (changed, _) in attempts.into_iter().filter(|(_, is_possible)| *is_possible) {
            decider.values.set(sequence, content(&changed));
            if decider.all_hold(facts) {
                cells = changed;
                break;
            }
        }
        decider.values.set(sequence, content(&cells));
    }
}

/// Later rounds stay ever nearer to `old`, which is known to fit.
fn random_cell(domain: Domain, old: Number, round: usize, random: &mut Random) -> Number {
    let whole = domain.range();
    let reach = match round {
        _ if matches!(domain, Domain::Float(_)) => return targets::value(random, domain, whole),
        0 | 1 => return targets::value(random, domain, whole),
        _ => Number::from(200 >> (3 * (round - 2) / 2)),
    };
    targets::target(
        random,
        Range::new((old - reach).max(whole.low), (old + reach).min(whole.high)),
    )
}
