//! Lets [automata](crate::regular) answer before Z3 is asked, with the inputs that plans would give.

use super::SequenceTheory;
use super::plan::{
    COMPACT, DENSE_LENGTHS, Form, Plan, block_size, lengths_of_sequences, short_plans,
};
use crate::decider::{Decider, Decision, Witness};
use crate::facts::{has_nested_folds, own_facts};
use crate::regular::{Outcome, Scope};
use crate::scan::Scan;
use cp_ir::term::{Datum, Domain, Map, Number, Op, Term, Terms, Variable};

const VALUES_TRIED: u32 = 32;

impl SequenceTheory {
    pub(super) fn decide_natively(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
    ) -> Option<Decision> {
        let doubtful = match self.regular.solve(decider, facts, &Scope::any_input()) {
            Outcome::Found(input) => return Some(Decision::Satisfiable(input)),
            Outcome::Refuted(core) => return Some(Decision::Conflict(core.into())),
            Outcome::Unsure(doubtful) => doubtful,
        };
        let found =
            doubtful.and_then(|it| self.with_numbers_of(decider, facts, &it, &Scope::any_input()));
        match found {
            Some(input) => Some(Decision::Satisfiable(input)),
            None => {
                (self.regular.refutes(decider, facts)).then(|| Decision::Conflict(facts.into()))
            }
        }
    }

    /// An input that has the numbers of `near`, other than lengths. `w.len() > width` is not regular,
    /// but `w.len() > 12` is. A number that breaks its own facts takes the simplest that they allow.
    fn with_numbers_of(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        near: &Witness,
        scope: &Scope,
    ) -> Option<Witness> {
        let (variables, mut near, mut given) = (
            decider.terms.variables(facts),
            near.to_vec(),
            Map::default(),
        );
        for (variable, value) in near
            .iter_mut()
            .filter(|it| is_number(&decider.terms, it.0))
            .collect::<Vec<_>>()
        {
            let own = own_facts(&decider.terms, facts, *variable);
            decider.values.set(*variable, value.clone());
            if !decider.all_hold(&own) {
                *value = Datum::Number(own_simplest(decider, facts, *variable)?);
            }
            given.insert(*variable, decider.terms.constant(value.number()));
        }
        let terms = &mut decider.terms;
        if given.is_empty() {
            return None;
        }
        let put_in = &mut |terms: &mut Terms, term: Term, _: &[Term]| match terms[term].op {
            Op::Variable(variable) => given.get(&variable).copied(),
            _ => None,
        };
        let left = terms.rewrite(facts, |terms, it| !terms[it].variables.is_empty(), put_in);
        let left = terms.facts(&left);
        if terms.variables(&left).len() + given.len() < variables.len() {
            return None;
        }
        let Outcome::Found(found) = self.regular.solve(decider, &left, scope) else {
            return None;
        };
        match decider.confirm(&[&near[..], &found[..]].concat(), facts, &variables)? {
            Decision::Satisfiable(input) => Some(input),
            _ => None,
        }
    }

    pub(super) fn simplest_in_plan(
        &mut self,
        decider: &mut Decider,
        plan: &Plan,
        facts: &[Term],
        variables: &[Variable],
    ) -> Outcome {
        let limit = |&(length, form): &(Variable, Form)| match form {
            Form::Dense(most) => Some((length, most)),
            Form::Long(_) => None,
        };
        match plan.forms.iter().map(limit).collect() {
            Some(limits) => {
                self.simplest_within(decider, facts, variables, plan.alphabets.cells, limits)
            }
            None => Outcome::Unsure(None),
        }
    }

    fn simplest_within(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        order: &[Variable],
        alphabet: Domain,
        limits: Vec<(Variable, usize)>,
    ) -> Outcome {
        let scope = Scope {
            last: alphabet.range().high.bits() as u32,
            limits,
            order: order.to_vec(),
        };
        match self.regular.solve(decider, facts, &scope) {
            Outcome::Unsure(Some(floor)) => {
                let found = next_value(decider, facts, &floor).or_else(|| {
                    let found = self.with_numbers_of(decider, facts, &floor, &scope)?;
                    is_next_best(decider, facts, &floor, &found).then_some(found)
                });
                found.map_or(Outcome::Unsure(None), Outcome::Found)
            }
            outcome => outcome,
        }
    }

    /// The simplest input that has one text, if it is sure to be what the first plan that fits would
    /// give. Which plans there are depends on lemmas, and so on Z3.
    pub(super) fn simplest_natively(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Option<Witness> {
        let [length] = lengths_of_sequences(&decider.terms, variables)[..] else {
            return None;
        };
        if variables[0] != length
            || variables
                .iter()
                .filter(|&&it| !is_number(&decider.terms, it))
                .count()
                != 2
        {
            return None;
        }
        let mut alphabets = alphabets(&decider.terms, variables);
        let (alphabet, best) = loop {
            let alphabet = alphabets.next()?;
            match self.simplest_within(decider, facts, variables, alphabet, Vec::new()) {
                Outcome::Found(input) => break (alphabet, input),
                Outcome::Refuted(_) => {}
                Outcome::Unsure(_) => return None,
            }
        };
        // A wider alphabet would win in a shorter plan.
        let is_shorter = |most: &usize| best[0].1.number() > (*most).into();
        if let Some(most) = DENSE_LENGTHS.into_iter().rfind(is_shorter)
            && alphabet != Domain::Char
        {
            let shorter = self.simplest_within(
                decider,
                facts,
                &[length],
                Domain::Char,
                vec![(length, most)],
            );
            matches!(shorter, Outcome::Refuted(_)).then_some(())?;
        }
        suits_the_long_form(&decider.terms, facts, &best).then_some(best)
    }

    /// An input for facts that no plan fits, if automata know one.
    pub(super) fn beyond_plans(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Option<Witness> {
        for alphabet in alphabets(&decider.terms, variables) {
            if let Outcome::Found(input) =
                self.simplest_within(decider, facts, variables, alphabet, Vec::new())
            {
                return Some(input);
            }
        }
        match self.decide_natively(decider, facts)? {
            Decision::Satisfiable(input) => Some(input),
            _ => None,
        }
    }
}

fn alphabets(terms: &Terms, variables: &[Variable]) -> impl Iterator<Item = Domain> + use<> {
    short_plans(terms, variables)
        .into_iter()
        .map(|plan| plan.alphabets.cells)
}

/// Whether `variable` is a scalar parameter or field.
fn is_number(terms: &Terms, variable: Variable) -> bool {
    terms.sequence_info(variable).is_none() && terms.length_limit(variable).is_none()
}

fn own_simplest(decider: &mut Decider, facts: &[Term], variable: Variable) -> Option<Number> {
    match decider.scan(variable, &own_facts(&decider.terms, facts, variable)) {
        Scan::Simplest(value) => Some(value),
        _ => None,
    }
}

/// `floor`, than which no input is simpler, with the simplest of a few values in its last variable.
fn next_value(decider: &mut Decider, facts: &[Term], floor: &Witness) -> Option<Witness> {
    let (last, value) = floor.last().filter(|it| is_number(&decider.terms, it.0))?;
    let domain = decider.terms.domain(*last);
    let least = std::cmp::max_by_key(
        value.number(),
        own_simplest(decider, facts, *last)?,
        |&it| domain.rank(it),
    );
    let mut values: Vec<Number> = match domain {
        Domain::Char => (0..0x80u32).map(Number::from).collect(),
        Domain::Integer(range) if !range.low.is_negative() => {
            (0..VALUES_TRIED).map(|step| least + step.into()).collect()
        }
        _ => return None,
    };
    values.retain(|&it| domain.admits(it) && domain.rank(it) >= domain.rank(least));
    values.sort_by_cached_key(|&it| domain.rank(it));
    decider.load(floor);
    values.into_iter().find(|&value| {
        decider.values.set(*last, Datum::Number(value));
        decider.all_hold(facts)
    })?;
    Some(decider.snapshot(&Vec::from_iter(floor.iter().map(|it| it.0))))
}

/// Whether `found`, which is the simplest with its numbers, is the simplest of all. No input is simpler
/// than `floor`. So it is if, from where the two differ, its numbers come first and are each the simplest.
fn is_next_best(decider: &mut Decider, facts: &[Term], floor: &Witness, found: &Witness) -> bool {
    let rest = &found[floor
        .iter()
        .zip(&**found)
        .take_while(|(a, b)| a == b)
        .count()..];
    let numbers = rest
        .iter()
        .take_while(|it| is_number(&decider.terms, it.0))
        .count();
    rest[numbers..]
        .iter()
        .all(|it| !is_number(&decider.terms, it.0))
        && (rest[..numbers].iter())
            .all(|it| own_simplest(decider, facts, it.0) == Some(it.1.number()))
}

/// Whether `input`, which starts with a text, is too short for the long form or is also its simplest.
/// Folds within folds cannot be written out over runs, so there the form has no say.
fn suits_the_long_form(terms: &Terms, facts: &[Term], input: &Witness) -> bool {
    let (length, block) = (
        input[0].1.number().bits() as usize,
        block_size(terms, facts),
    );
    if length < Form::shortest_long(block).max(COMPACT) || has_nested_folds(terms, facts) {
        return true;
    }
    let text = input[1].1.sequence();
    let is_run = |start: usize, end: usize| {
        let first = text.cell(start.into());
        let is_text = terms.sequence_info(input[1].0).is_some_and(|it| it.is_text);
        (!is_text || Domain::ASCII.admits(first))
            && (start..end).all(|place| text.cell(place.into()) == first)
    };
    is_run(block, length - 3 * block) && is_run(length - 2 * block, length - block)
}
