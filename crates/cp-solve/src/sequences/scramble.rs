//! Random content for sequences. It starts from the simplest, and keeps each random change under which
//! the facts still hold, so no solver is asked.

use crate::{Dice, Solver, Unknown};
use cp_ir::term::{Datum, Domain, Number, Range, Sequence, Term, Variable};

/// Longer sequences keep their simplest content, so that they can be written compactly.
const MAX_CELLS: usize = 256;
/// Values tried for each cell.
const TRIES: usize = 6;

impl Solver {
    /// Truths that pin `sequences` to random content that satisfies `facts`, which fix their lengths.
    pub(crate) fn scramble(
        &mut self,
        sequences: &[Variable],
        facts: &[Term],
        dice: &mut Dice,
    ) -> Result<Vec<Term>, Unknown> {
        if sequences.is_empty() {
            return Ok(Vec::new());
        }
        for &sequence in sequences {
            self.values.set(
                sequence,
                Datum::Number(self.terms.domain(sequence).simplest()),
            );
        }
        let mut inputs = Vec::new();
        for group in self.groups(facts.to_vec()) {
            inputs.extend(
                self.simplest_within_limits(&group)?
                    .iter()
                    .flat_map(|input| input.iter().cloned()),
            );
        }
        self.load(&inputs);
        for &sequence in sequences {
            self.scramble_sequence(sequence, facts, dice);
        }
        Ok(self.cell_pins(sequences))
    }

    /// Truths that pin `sequences` to the content that they have now.
    pub(crate) fn cell_pins(&mut self, sequences: &[Variable]) -> Vec<Term> {
        let mut pins = Vec::new();
        for &sequence in sequences {
            let term = self.terms.unknown_sequence(sequence);
            for (index, value) in self.cells(sequence).into_iter().enumerate() {
                let index = self.terms.constant(index);
                let cell = self.terms.cell(term, index);
                pins.push(self.terms.is(cell, value));
            }
        }
        pins
    }

    /// None of a sequence that is too long.
    fn cells(&self, sequence: Variable) -> Vec<Number> {
        let length = self
            .terms
            .sequence_info(sequence)
            .map(|info| self.values.get(info.length).number());
        let length = length
            .filter(|&length| length <= MAX_CELLS.into())
            .map_or(0, Number::bits);
        let content = self.values.get(sequence).sequence();
        (0..length as usize)
            .map(|index| content.cell(index.into()))
            .collect()
    }

    fn scramble_sequence(&mut self, sequence: Variable, facts: &[Term], dice: &mut Dice) {
        let (domain, is_text) = (
            self.terms.domain(sequence),
            self.terms
                .sequence_info(sequence)
                .is_some_and(|info| info.is_text),
        );
        let mut cells = self.cells(sequence);
        let width = |c: Number| if is_text { Sequence::width(c) } else { 1 };
        let content = |cells: &[Number]| {
            Datum::Sequence(Sequence::new(
                cells.iter().map(|&cell| (cell, 1)),
                domain.simplest(),
            ))
        };
        // From the back, since a rising sequence has room there.
        for place in (0..cells.len()).rev() {
            let other = dice.target(Range::new(0, cells.len() - 1)).bits() as usize;
            let mut swapped = cells.clone();
            swapped.swap(place, other);
            let are_narrow = width(cells[place]).max(width(cells[other])) == 1;
            let mut attempts = vec![(swapped, are_narrow && cells[place] != cells[other])];
            for round in 0..TRIES {
                let value = random_cell(domain, cells[place], round, dice);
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
                self.values.set(sequence, content(&changed));
                if self.all_hold(facts) {
                    cells = changed;
                    break;
                }
            }
            self.values.set(sequence, content(&cells));
        }
    }
}

/// Later rounds stay ever nearer to `old`, which is known to fit.
fn random_cell(domain: Domain, old: Number, round: usize, dice: &mut Dice) -> Number {
    let whole = domain.range();
    let reach = match round {
        _ if matches!(domain, Domain::Float(_)) => return dice.value(domain, whole),
        0 | 1 => return dice.value(domain, whole),
        _ => Number::from(200 >> (3 * (round - 2) / 2)),
    };
    dice.target(Range::new(
        (old - reach).max(whole.low),
        (old + reach).min(whole.high),
    ))
}
