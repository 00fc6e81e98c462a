//! Random inputs. Each number in turn takes the feasible value nearest to a random target, so the
//! result depends on the seed and on yes/no answers alone.
//!
//! For `a < b && b < 100` over `u8`, `a` can be 0 to 98. If its target is 70, `a` is pinned there.
//! Then `b` tries a few targets from 1 to 99, and if all are too small, one from the 71 to 99 that
//! are left.

use std::sync::Arc;

mod content;
mod feasible;
mod targets;

use crate::Solver;
use crate::decider::Decider;
use crate::facts::{facts_about, with_value};
use crate::measures::{Measure, measures_of};
use crate::sampling::content::{cell_pins, random_content};
use crate::sampling::feasible::{facts_of, feasible_range, pick};
use crate::{Random, Stop, Unknown};
use cp_ir::condition::ConditionId;
use cp_ir::term::{Domain, Fold, Loop, Op, Range, Term, Terms, Variable};
use cp_ir::value::Value;

/// The inputs drawn so far for one set of conditions.
pub struct Sampler {
    conditions: Vec<ConditionId>,
    /// Each with the least and greatest value that the conditions leave it, unless that mostly
    /// depends on the sizes that are drawn.
    measures: Vec<(Measure, Option<Range>)>,
    sequences: Vec<Variable>,
    /// That each string is ASCII, if it can be. Lengths that take wider characters are slow to fill.
    ascii: Vec<Term>,
    /// For each input, a truth that holds for it alone.
    drawn: Vec<Term>,
}

impl Solver {
    pub fn sampler(
        &mut self,
        conditions: &[ConditionId],
        parameters: &[usize],
    ) -> Result<Sampler, Stop> {
        let all = Arc::clone(&self.conditions);
        let (mut measures, mut sequences) = (Vec::new(), Vec::new());
        for layout in parameters
            .iter()
            .filter_map(|&parameter| all.layouts[parameter].as_ref())
        {
            measures.extend(measures_of(&mut self.decider.terms, layout));
            layout.for_each_variable(&mut |variable, _| {
                sequences.extend(self.decider.terms.sequence_info(variable).map(|_| variable));
            });
        }
        let facts = self.pose(conditions)?.concat();
        let ascii = (ascii_where_possible(&mut self.decider, &sequences, &facts))
            .map_err(|unknown| self.undecided(conditions, &facts, unknown))?;
        let mut ranged = Vec::new();
        for measure in in_drawing_order(&self.decider.terms, measures, &facts) {
            let facts = [self.pose(conditions)?.concat(), ascii.clone()].concat();
            let own = facts_of(&mut self.decider.terms, &measure, &facts);
            if !measure.is_size && self.decider.terms.has_sequences(&own) {
                ranged.push((measure, None));
                continue;
            }
            let range = feasible_range(&mut self.decider, &measure, &facts)
                .map_err(|unknown| self.undecided(conditions, &facts, unknown))?;
            ranged.extend(range.map(|_| (measure, range)));
        }
        Ok(Sampler {
            conditions: conditions.to_vec(),
            measures: ranged,
            sequences,
            ascii,
            drawn: Vec::new(),
        })
    }

    /// Makes later draws differ from `inputs`.
    pub fn avoid(&mut self, sampler: &mut Sampler, inputs: &[Option<Value>]) {
        self.store(inputs);
        let mut pins = Vec::new();
        for (measure, _) in &sampler.measures {
            if self
                .decider
                .values
                .holds(&self.decider.terms, measure.exists)
            {
                let value = self.decider.values.value(&self.decider.terms, measure.term);
                pins.push(self.decider.terms.is(measure.term, value));
            }
        }
        pins.extend(cell_pins(&mut self.decider, &sampler.sequences));
        sampler.drawn.push(self.decider.terms.all(pins));
    }

    /// A condition that pins an input unlike those to avoid, if there is one more.
    pub fn draw(
        &mut self,
        sampler: &Sampler,
        random: &mut Random,
    ) -> Result<Option<ConditionId>, Stop> {
        let mut facts = self.pose(&sampler.conditions)?.concat();
        let mut attempt = || -> Result<Option<Term>, Unknown> {
            // Ruling out earlier inputs ties all parameters together, so luck gets the first try.
            let pins = pin_all(&mut self.decider, sampler, &facts, &sampler.ascii, random)?;
            if !sampler.drawn.contains(&pins) {
                return Ok(Some(pins));
            }
            let repeated = self.decider.terms.any(sampler.drawn.iter().copied());
            let fresh = self.decider.terms.not(repeated);
            if self
                .decider
                .witness(&facts_about(&self.decider.terms, fresh, &facts), fresh)?
                .is_none()
            {
                return Ok(None);
            }
            self.decider.terms.split(fresh, &mut facts);
            pin_all(&mut self.decider, sampler, &facts, &[], random).map(Some)
        };
        let pins =
            attempt().map_err(|unknown| self.undecided(&sampler.conditions, &facts, unknown))?;
        Ok(pins.map(|pins| self.derive(pins)))
    }
}

/// Truths that keep to ASCII each string among `sequences` for which `facts` allow it.
fn ascii_where_possible(
    decider: &mut Decider,
    sequences: &[Variable],
    facts: &[Term],
) -> Result<Vec<Term>, Unknown> {
    let (mut all, index) = (facts.to_vec(), decider.terms.place());
    for &sequence in sequences {
        let Some(info) = decider
            .terms
            .sequence_info(sequence)
            .filter(|info| info.is_text)
        else {
            continue;
        };
        let (content, place) = (
            decider.terms.unknown_sequence(sequence),
            decider.terms.variable(index),
        );
        let (cell, end) = (
            decider.terms.cell(content, place),
            decider.terms.variable(info.length),
        );
        let is_narrow = decider.terms.within(cell, Domain::ASCII.range());
        let is_wide = decider.terms.not(is_narrow);
        let has_wide = decider
            .terms
            .fold(Loop::new(Fold::Any, index, Term::ZERO, end, is_wide));
        let is_ascii = decider.terms.not(has_wide);
        if decider
            .witness(&facts_about(&decider.terms, is_ascii, &all), is_ascii)?
            .is_some()
        {
            all.push(is_ascii);
        }
    }
    Ok(all.split_off(facts.len()))
}

/// Sizes, and the options that they lie in, before the rest. An index that is drawn first would
/// call for a sequence of millions. Divisors come next, as a drawn dividend would have to be factored.
fn in_drawing_order(terms: &Terms, mut measures: Vec<Measure>, facts: &[Term]) -> Vec<Measure> {
    let divisions = (terms.reachable(facts).into_iter())
        .filter(|&term| matches!(terms[term].op, Op::Divide | Op::Remainder));
    let divisors: Vec<Term> = divisions.map(|term| terms[term].arguments[1]).collect();
    let divisors = terms.variables(&divisors);
    let sizes = measures.iter().filter(|measure| measure.is_size);
    let guards: Vec<Term> = sizes.map(|size| size.exists).collect();
    let options = terms.variables(&guards);
    measures.sort_by_key(|measure| {
            let is_in = |variables: &[Variable]| {
                matches!(terms[measure.term].op, Op::Variable(it) if variables.contains(&it))
            };
            let is_divisor = measure.exists == Term::TRUE && is_in(&divisors);
            match measure.is_size || is_in(&options) {
                true => 0,
                false => 2 - u8::from(is_divisor),
            }
        });
    measures
}

fn pin_all(
    decider: &mut Decider,
    sampler: &Sampler,
    facts: &[Term],
    wishes: &[Term],
    random: &mut Random,
) -> Result<Term, Unknown> {
    let (mut facts, mut pins) = (facts.to_vec(), Vec::new());
    let mut sequences = Vec::new();
    for (measure, range) in &sampler.measures {
        let wishes = if measure.is_size { wishes } else { &[] };
        if let Some(value) = pick(decider, measure, *range, &[&facts, wishes].concat(), random)? {
            let pin = decider.terms.is(measure.term, value);
            // Facts about one variable are decided without Z3.
            if let Op::Variable(variable) = decider.terms[measure.term].op {
                facts = with_value(&mut decider.terms, &facts, variable, value);
            }
            decider.terms.split(pin, &mut facts);
            pins.push(pin);
            let is_measured = |&&sequence: &&Variable| {
                let length = decider
                    .terms
                    .sequence_info(sequence)
                    .map(|info| Op::Variable(info.length));
                length == Some(decider.terms[measure.term].op)
            };
            sequences.extend(sampler.sequences.iter().filter(is_measured));
        }
    }
    pins.extend(random_content(decider, &sequences, &facts, random)?);
    Ok(decider.terms.all(pins))
}
