//! Random inputs. Each number in turn takes the feasible value nearest to a random target, so the
//! result depends on the seed and on yes/no answers alone.

use std::sync::Arc;

use super::measures::Measure;
use super::{Dice, Solver, Stop, Unknown};
use cp_ir::condition::ConditionId;
use cp_ir::term::{Domain, Fold, Loop, Number, Op, Range, Term, Variable};
use cp_ir::value::Value;

/// Targets tried as they are, before searching for a value near the last.
const GUESSES: usize = 4;
/// How many more members than it must a random input may have.
const EXTRA_SIZE: i32 = 16;

/// The inputs drawn so far for one set of conditions.
pub struct Sampler {
    conditions: Vec<ConditionId>,
    /// Each with the least and greatest value that the conditions leave it, unless that mostly
    /// depends on the sizes that are drawn.
    measures: Vec<(Measure, Option<Range>)>,
    sequences: Vec<Variable>,
    /// That each string is ASCII, if it can be. Lengths that take wider characters are slow to fill.
    plain: Vec<Term>,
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
            measures.extend(self.measures(layout));
            layout.for_each_variable(&mut |variable, _| {
                sequences.extend(self.terms.sequence_info(variable).map(|_| variable));
            });
        }
        let facts = self.pose(conditions)?.concat();
        let plain = (self.ascii_where_possible(&sequences, &facts))
            .map_err(|unknown| self.undecided(conditions, &facts, unknown))?;
        let mut ranged = Vec::new();
        for measure in self.in_drawing_order(measures, &facts) {
            let facts = [self.pose(conditions)?.concat(), plain.clone()].concat();
            let own = self.facts_of(&measure, &facts);
            if !measure.is_size && self.terms.has_sequences(&own) {
                ranged.push((measure, None));
                continue;
            }
            let range = self
                .feasible_range(&measure, &facts)
                .map_err(|unknown| self.undecided(conditions, &facts, unknown))?;
            ranged.extend(range.map(|_| (measure, range)));
        }
        Ok(Sampler {
            conditions: conditions.to_vec(),
            measures: ranged,
            sequences,
            plain,
            drawn: Vec::new(),
        })
    }

    /// Truths that keep to ASCII each string among `sequences` for which `facts` allow it.
    fn ascii_where_possible(
        &mut self,
        sequences: &[Variable],
        facts: &[Term],
    ) -> Result<Vec<Term>, Unknown> {
        let (mut all, index) = (facts.to_vec(), self.terms.place());
        for &sequence in sequences {
            let Some(info) = self
                .terms
                .sequence_info(sequence)
                .filter(|info| info.is_text)
            else {
                continue;
            };
            let (content, place) = (
                self.terms.unknown_sequence(sequence),
                self.terms.variable(index),
            );
            let (cell, end) = (
                self.terms.cell(content, place),
                self.terms.variable(info.length),
            );
            let is_narrow = self.terms.within(cell, Domain::ASCII.range());
            let is_wide = self.terms.not(is_narrow);
            let has_wide = self
                .terms
                .fold(Loop::new(Fold::Any, index, Term::ZERO, end, is_wide));
            let is_ascii = self.terms.not(has_wide);
            if self
                .witness(&self.facts_about(is_ascii, &all), is_ascii)?
                .is_some()
            {
                all.push(is_ascii);
            }
        }
        Ok(all.split_off(facts.len()))
    }

    /// Sizes, and the options that they lie in, before the rest. An index that is drawn first would
    /// call for a sequence of millions. Divisors come next, as a drawn dividend would have to be factored.
    fn in_drawing_order(&self, mut measures: Vec<Measure>, facts: &[Term]) -> Vec<Measure> {
        let divisions = (self.terms.reachable(facts).into_iter())
            .filter(|&term| matches!(self.terms[term].op, Op::Divide | Op::Remainder));
        let divisors: Vec<Term> = divisions
            .map(|term| self.terms[term].arguments[1])
            .collect();
        let divisors = self.terms.variables(&divisors);
        let sizes = measures.iter().filter(|measure| measure.is_size);
        let guards: Vec<Term> = sizes.map(|size| size.exists).collect();
        let options = self.terms.variables(&guards);
        measures.sort_by_key(|measure| {
            let is_in = |variables: &[Variable]| {
                matches!(self.terms[measure.term].op, Op::Variable(it) if variables.contains(&it))
            };
            let is_divisor = measure.exists == Term::TRUE && is_in(&divisors);
            match measure.is_size || is_in(&options) {
                true => 0,
                false => 2 - u8::from(is_divisor),
            }
        });
        measures
    }

    /// Makes later draws differ from `inputs`.
    pub fn avoid(&mut self, sampler: &mut Sampler, inputs: &[Option<Value>]) {
        self.store(inputs);
        let mut pins = Vec::new();
        for (measure, _) in &sampler.measures {
            if self.values.holds(&self.terms, measure.exists) {
                let value = self.values.value(&self.terms, measure.term);
                pins.push(self.terms.is(measure.term, value));
            }
        }
        pins.extend(self.cell_pins(&sampler.sequences));
        sampler.drawn.push(self.terms.all(pins));
    }

    /// A condition that pins an input unlike those to avoid, if there is one more.
    pub fn draw(
        &mut self,
        sampler: &Sampler,
        dice: &mut Dice,
    ) -> Result<Option<ConditionId>, Stop> {
        let mut facts = self.pose(&sampler.conditions)?.concat();
        let mut attempt = || -> Result<Option<Term>, Unknown> {
            // Ruling out earlier inputs ties all parameters together, so luck gets the first try.
            let pins = self.pin_all(sampler, &facts, &sampler.plain, dice)?;
            if !sampler.drawn.contains(&pins) {
                return Ok(Some(pins));
            }
            let repeated = self.terms.any(sampler.drawn.iter().copied());
            let fresh = self.terms.not(repeated);
            if self
                .witness(&self.facts_about(fresh, &facts), fresh)?
                .is_none()
            {
                return Ok(None);
            }
            self.terms.split(fresh, &mut facts);
            self.pin_all(sampler, &facts, &[], dice).map(Some)
        };
        let pins =
            attempt().map_err(|unknown| self.undecided(&sampler.conditions, &facts, unknown))?;
        Ok(pins.map(|pins| self.derive(pins)))
    }

    fn pin_all(
        &mut self,
        sampler: &Sampler,
        facts: &[Term],
        wishes: &[Term],
        dice: &mut Dice,
    ) -> Result<Term, Unknown> {
        let (mut facts, mut pins) = (facts.to_vec(), Vec::new());
        let mut sequences = Vec::new();
        for (measure, range) in &sampler.measures {
            let wishes = if measure.is_size { wishes } else { &[] };
            if let Some(value) = self.pick(measure, *range, &[&facts, wishes].concat(), dice)? {
                let pin = self.terms.is(measure.term, value);
                // Facts about one variable are decided without Z3.
                if let Op::Variable(variable) = self.terms[measure.term].op {
                    facts = self.fix(&facts, variable, value);
                }
                self.terms.split(pin, &mut facts);
                pins.push(pin);
                let is_measured = |&&sequence: &&Variable| {
                    let length = self
                        .terms
                        .sequence_info(sequence)
                        .map(|info| Op::Variable(info.length));
                    length == Some(self.terms[measure.term].op)
                };
                sequences.extend(sampler.sequences.iter().filter(is_measured));
            }
        }
        pins.extend(self.scramble(&sequences, &facts, dice)?);
        Ok(self.terms.all(pins))
    }

    /// A feasible value, unless the measure does not exist.
    fn pick(
        &mut self,
        measure: &Measure,
        range: Option<Range>,
        facts: &[Term],
        dice: &mut Dice,
    ) -> Result<Option<Number>, Unknown> {
        let facts = self.facts_of(measure, facts);
        if self.witness(&facts, measure.exists)?.is_none() {
            return Ok(None);
        }
        for range in range.into_iter().cycle().take(GUESSES) {
            let target = dice.value(measure.domain, range);
            let pin = self.terms.is(measure.term, target);
            if measure.domain.admits(target) && self.witness(&facts, pin)?.is_some() {
                return Ok(Some(target));
            }
        }
        // Earlier parameters may have left little room, and its edge should not get every draw.
        let Some(room) = self.feasible_range(measure, &facts)? else {
            return Ok(None);
        };
        let target = match measure.domain {
            Domain::Float(ty) => dice.float(ty, room),
            _ => dice.target(room),
        };
        self.farthest(measure.term, room.high, target, &facts)
            .map(Some)
    }

    fn feasible_range(
        &mut self,
        measure: &Measure,
        facts: &[Term],
    ) -> Result<Option<Range>, Unknown> {
        let (mut facts, whole) = (self.facts_of(measure, facts), measure.domain.range());
        let highest = |low: Number| match measure.is_size {
            true => whole.high.min(low + EXTRA_SIZE.into()),
            false => whole.high,
        };
        self.terms.split(measure.exists, &mut facts);
        if self.witness(&facts, Term::TRUE)?.is_none() {
            return Ok(None);
        }
        // A witness leaves out a variable that no fact mentions.
        let is_bound = |variable| {
            facts
                .iter()
                .any(|&fact| self.terms.mentions(fact, variable))
        };
        if !self.terms[measure.term]
            .variables
            .iter()
            .copied()
            .all(is_bound)
        {
            return Ok(Some(Range::new(whole.low, highest(whole.low))));
        }
        let start = self.values.value(&self.terms, measure.term);
        let low = self.farthest(measure.term, start, whole.low.min(start), &facts)?;
        let start = if measure.is_size { low } else { start };
        let high = self.farthest(measure.term, start, highest(low).max(start), &facts)?;
        Ok(Some(Range::new(low, high)))
    }

    /// The feasible value of `term` that is nearest to `limit`, between it and `reached`, which is
    /// feasible. It is mostly the limit itself, or not far from `reached`.
    fn farthest(
        &mut self,
        term: Term,
        mut reached: Number,
        mut limit: Number,
        facts: &[Term],
    ) -> Result<Number, Unknown> {
        let step = if limit < reached {
            -Number::ONE
        } else {
            Number::ONE
        };
        let (mut probe, mut stride) = (limit, Number::ONE);
        while reached != limit {
            let beyond = self
                .terms
                .within(term, Range::new(probe.min(limit), probe.max(limit)));
            match self.witness(facts, beyond)? {
                Some(_) => {
                    (reached, stride) = (self.values.value(&self.terms, term), stride * 16.into())
                }
                None => limit = probe - step,
            }
            let half = (limit - reached).abs().divide(2.into()).0.max(Number::ONE);
            stride = stride.min(half);
            probe = reached + step * stride;
        }
        Ok(reached)
    }

    fn facts_of(&mut self, measure: &Measure, facts: &[Term]) -> Vec<Term> {
        let subject = self.terms.choose(measure.exists, measure.term, Term::ZERO);
        self.facts_about(subject, facts)
    }
}
