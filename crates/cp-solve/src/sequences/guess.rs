//! Guesses the simplest input, and checks it by evaluation. Most facts about lengths need no more.

use std::collections::BTreeMap;

use crate::decider::{Decider, Witness};
use crate::facts::own_facts;
use crate::lengths::lengths_fit;
use crate::scan::Scan;
use cp_ir::term::{Datum, Number, Op, Sequence, SequenceOp, Term, Variable};

/// How many places the folds may visit, before the guess is given up.
const MAX_PLACES: u64 = 300_000;

/// Each number at the simplest that its own facts allow, and each cell at the simplest unless a
/// fact gives its value. If that is a solution, it is the simplest.
pub(super) fn guess_simplest(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
) -> Option<Witness> {
    for &variable in variables {
        let own = own_facts(&decider.terms, facts, variable);
        if decider.terms.has_sets(&own)
            || !matches!(decider.scan(variable, &own), Scan::Simplest(_))
        {
            return None;
        }
    }
    if !lengths_fit(decider, variables) {
        return None;
    }
    for &variable in variables {
        if let Some(info) = decider.terms.sequence_info(variable) {
            let (sequence, length) = (
                given_cells(decider, variable, facts),
                decider.values.get(info.length).number(),
            );
            let is_whole = |(c, bytes): (Number, usize)| bytes.is_multiple_of(Sequence::width(c));
            if info.is_text && !sequence.runs(length.bits() as usize).all(is_whole) {
                return None;
            }
            decider.values.set(variable, Datum::Sequence(sequence));
        }
    }
    let holds = decider
        .values
        .holds_within(&decider.terms, facts, MAX_PLACES);
    holds.then(|| decider.snapshot(variables))
}

fn given_cells(decider: &mut Decider, sequence: Variable, facts: &[Term]) -> Sequence {
    let (terms, domain, mut given) = (
        &decider.terms,
        decider.terms.domain(sequence),
        BTreeMap::new(),
    );
    for &fact in facts.iter().filter(|&&fact| terms[fact].op == Op::Equal) {
        let sides = &terms[fact].arguments;
        for (cell, value) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            if let (Op::Sequence(SequenceOp::Cell), &[of, index]) =
                (terms[cell].op, &terms[cell].arguments[..])
                && terms[of].op == Op::Sequence(SequenceOp::Unknown(sequence))
                && !terms.has_sequence_op(index)
                && let Some(value) = terms
                    .as_constant(value)
                    .filter(|&value| domain.admits(value))
                && let Number::Small(index) = decider.values.value(terms, index)
                && let Ok(index) = u32::try_from(index)
            {
                given.insert(index as usize, value);
            }
        }
    }
    let (mut runs, mut place) = (Vec::new(), 0);
    for (index, value) in given {
        runs.extend([(domain.simplest(), index - place), (value, 1)]);
        place = index + 1;
    }
    Sequence::new(runs, domain.simplest())
}
