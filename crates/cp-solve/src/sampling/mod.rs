//! Random inputs. Each number in turn takes the feasible value nearest to a random target, so the
//! result depends on the seed and on yes/no answers alone.
//!
//! For `a < b && b < 100` over `u8`, `a` can be 0 to 98. If its target is 70, `a` is pinned there.
//! Then `b` tries a few targets from 1 to 99, and if all are too small, one from the 71 to 99 that
//! are left. Sequences and sets get their sizes that way, and their content by native search.

mod content;
mod feasible;
mod members;
mod nests;
mod targets;

use std::sync::Arc;

use members::random_sets;
use nests::{Nest, nest_pins};

use crate::Solver;
use crate::decider::{Decider, Witness};
use crate::facts::{facts_about, with_value};
use crate::measures::{Measure, MeasureKind, measures_of};
use crate::sampling::content::{cell_pins, load_simplest, random_content};
use crate::sampling::feasible::{facts_of, feasible_range, pick};
use crate::{Random, Stop, Unknown};
use cp_ir::condition::{ConditionId, Conditions};
use cp_ir::term::{Datum, Domain, Fold, Loop, Map, Op, Range, Term, Terms, Variable};
use cp_ir::value::Value;

/// The inputs drawn so far for one set of conditions.
pub struct Sampler {
    conditions: Vec<ConditionId>,
    measures: Vec<(Measure, Room)>,
    sequences: Vec<Variable>,
    /// These are drawn whole, so they have no measure, and none of `sequences` is theirs.
    nests: Vec<Nest>,
    /// That each string is ASCII, if it can be. Lengths that take wider characters are slow to fill.
    ascii: Vec<Term>,
    /// For each input, a truth that holds for it alone.
    drawn: Vec<Term>,
}

/// What is known about a measure before anything is drawn.
#[derive(Clone, Copy, PartialEq)]
enum Room {
    /// The least and greatest value that the conditions leave it.
    Within(Range),
    /// It mostly depends on the sizes that are drawn.
    Unknown,
    /// It is an end of a set whose members are drawn together.
    FollowsMembers,
}

/// One input.
struct Draw {
    /// Gives the value of each measure and cell.
    pins: Term,
    /// Where sets or nests were drawn whole, which `pins` cannot say cheaply: the values behind them.
    values: Option<Witness>,
}

impl Solver {
    pub fn sampler(
        &mut self,
        conditions: &[ConditionId],
        parameters: &[usize],
    ) -> Result<Sampler, Stop> {
        let all = Arc::clone(&self.conditions);
        let (mut measures, mut sequences, mut nests) = (Vec::new(), Vec::new(), Vec::new());
        for layout in parameters
            .iter()
            .filter_map(|&parameter| all.layouts[parameter].as_ref())
        {
            measures.extend(measures_of(&mut self.decider.terms, layout));
            layout.for_each_variable(&mut |variable, _| {
                sequences.extend(self.decider.terms.sequence_info(variable).map(|_| variable));
            });
            for nest in layout.nests() {
                let length = nest.length().map(|it| self.decider.terms.variable(it));
                let position = measures.iter().position(|it| Some(it.term) == length);
                let exists = position.map_or(Term::TRUE, |it| measures.remove(it).exists);
                nest.for_each_variable(&mut |variable, _| sequences.retain(|&it| it != variable));
                nests.push(Nest {
                    layout: nest.clone(),
                    exists,
                });
            }
        }
        let facts = self.pose(conditions)?.concat();
        let ascii = (ascii_where_possible(&mut self.decider, &sequences, &facts))
            .map_err(|unknown| self.undecided(conditions, &facts, unknown))?;
        let mut ranged = Vec::new();
        for measure in in_drawing_order(&self.decider.terms, measures, &facts) {
            let facts = [self.pose(conditions)?.concat(), ascii.clone()].concat();
            let own = facts_of(&mut self.decider.terms, &measure, &facts);
            if !measure.is_size() && self.decider.terms.has_sequences(&own) {
                ranged.push((measure, Room::Unknown));
                continue;
            } else if measure.kind == MeasureKind::SetEnd {
                ranged.push((measure, Room::FollowsMembers));
                continue;
            }
            let range = feasible_range(&mut self.decider, &measure, &facts)
                .map_err(|unknown| self.undecided(conditions, &facts, unknown))?;
            ranged.extend(range.map(|range| (measure, Room::Within(range))));
        }
        Ok(Sampler {
            conditions: conditions.to_vec(),
            measures: ranged,
            sequences,
            nests,
            ascii,
            drawn: Vec::new(),
        })
    }

    /// Makes later draws differ from `inputs`.
    pub fn avoid(&mut self, sampler: &mut Sampler, inputs: &[Option<Value>]) {
        self.store(inputs);
        let measures = sampler.measures.iter().map(|(measure, _)| measure);
        let mut pins = measure_pins(&mut self.decider, measures);
        pins.extend(cell_pins(&mut self.decider, &sampler.sequences));
        pins.extend(nest_pins(
            &mut self.decider,
            &self.conditions,
            &sampler.nests,
        ));
        sampler.drawn.push(self.decider.terms.all(pins));
    }

    /// A condition that pins an input unlike those to avoid, if there is one more.
    pub fn draw(
        &mut self,
        sampler: &Sampler,
        random: &mut Random,
    ) -> Result<Option<ConditionId>, Stop> {
        let facts = self.pose(&sampler.conditions)?.concat();
        let draw = new_draw(&mut self.decider, &self.conditions, sampler, &facts, random)
            .map_err(|unknown| self.undecided(&sampler.conditions, &facts, unknown))?;
        Ok(draw.map(|Draw { pins, values }| {
            let condition = self.derive(pins);
            self.drawn.extend(values.map(|values| (condition, values)));
            condition
        }))
    }
}

fn new_draw(
    decider: &mut Decider,
    all: &Conditions,
    sampler: &Sampler,
    facts: &[Term],
    random: &mut Random,
) -> Result<Option<Draw>, Unknown> {
    // Ruling out earlier inputs ties all parameters together, so luck gets the first try.
    let draw = pin_all(decider, all, sampler, facts, true, random)?;
    if !sampler.drawn.contains(&draw.pins) {
        return Ok(Some(draw));
    }
    let repeated = decider.terms.any(sampler.drawn.iter().copied());
    let (fresh, mut facts) = (decider.terms.not(repeated), facts.to_vec());
    if decider
        .witness(&facts_about(&decider.terms, fresh, &facts), fresh)?
        .is_none()
    {
        return Ok(None);
    }
    decider.terms.split(fresh, &mut facts);
    pin_all(decider, all, sampler, &facts, false, random).map(Some)
}

/// Truths that pin those of `measures` that exist to the values that they have now.
fn measure_pins<'a>(
    decider: &mut Decider,
    measures: impl Iterator<Item = &'a Measure>,
) -> Vec<Term> {
    let Decider { terms, values, .. } = decider;
    let mut pins = Vec::new();
    for measure in measures {
        if values.holds(terms, measure.exists) {
            let value = values.value(terms, measure.term);
            pins.push(terms.is(measure.term, value));
        }
    }
    pins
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
    let sizes = measures.iter().filter(|measure| measure.is_size());
    let guards: Vec<Term> = sizes.map(|size| size.exists).collect();
    let options = terms.variables(&guards);
    measures.sort_by_key(|measure| {
            let is_in = |variables: &[Variable]| {
                matches!(terms[measure.term].op, Op::Variable(it) if variables.contains(&it))
            };
            let is_divisor = measure.exists == Term::TRUE && is_in(&divisors);
            match measure.is_size() || is_in(&options) {
                true => 0,
                false => 2 - u8::from(is_divisor),
            }
        });
    measures
}

/// Only a first try keeps text to ASCII, and leaves the ends of sets to native search.
fn pin_all(
    decider: &mut Decider,
    all: &Conditions,
    sampler: &Sampler,
    facts: &[Term],
    is_first_try: bool,
    random: &mut Random,
) -> Result<Draw, Unknown> {
    let (mut facts, mut pins) = (facts.to_vec(), Vec::new());
    let (mut numbers, mut set_sizes, mut set_ends) = (Vec::new(), Map::default(), Vec::new());
    for (measure, room) in &sampler.measures {
        let range = match *room {
            Room::Within(range) => Some(range),
            Room::FollowsMembers if is_first_try => {
                set_ends.push(measure);
                continue;
            }
            Room::FollowsMembers | Room::Unknown => None,
        };
        let mut wanted = facts.clone();
        if is_first_try && measure.is_size() {
            wanted.extend(&sampler.ascii);
        }
        let Some(value) = pick(decider, measure, range, &wanted, random)? else {
            continue;
        };
        let pin = decider.terms.is(measure.term, value);
        if let Op::Variable(variable) = decider.terms[measure.term].op {
            // Facts about one variable are decided without Z3.
            facts = with_value(&mut decider.terms, &facts, variable, value);
            numbers.push((variable, Datum::Number(value)));
        } else if measure.is_size() {
            set_sizes.insert(decider.terms[measure.term].variables[0], value);
        }
        decider.terms.split(pin, &mut facts);
        pins.push(pin);
    }
    let mut values = None;
    if !set_ends.is_empty() {
        let sets: Vec<Variable> = (set_ends.iter())
            .map(|end| decider.terms[end.term].variables[0])
            .collect();
        let drawn = random_sets(decider, &sets, &set_sizes, &facts, random)?;
        let all = Witness::from([drawn, numbers.clone()].concat());
        decider.load(&all);
        pins.extend(measure_pins(decider, set_ends.into_iter()));
        values = Some(all);
    }
    let mut sequences = Vec::new();
    for &(length, _) in &numbers {
        let has_length = |&&it: &&Variable| {
            decider.terms.sequence_info(it).map(|info| info.length) == Some(length)
        };
        sequences.extend(sampler.sequences.iter().filter(has_length));
    }
    let mut variables = sequences.clone();
    for nest in &sampler.nests {
        nest.layout
            .for_each_variable(&mut |variable, _| variables.push(variable));
    }
    if !sampler.nests.is_empty() {
        facts = decider.terms.facts(&[facts, pins.clone()].concat());
    }
    if !variables.is_empty() {
        load_simplest(decider, &variables, &facts)?;
    }
    pins.extend(random_content(decider, &sequences, &facts, random));
    if !sampler.nests.is_empty() {
        for nest in &sampler.nests {
            nests::randomise(decider, all, &nest.layout, &facts, random);
        }
        pins.extend(nest_pins(decider, all, &sampler.nests));
        variables.extend(decider.terms.variables(&facts));
        let sets = values.unwrap_or_default();
        values = Some(Witness::from(
            [&*decider.snapshot(&variables), &*sets].concat(),
        ));
    }
    let pins = decider.terms.all(pins);
    Ok(Draw { pins, values })
}
