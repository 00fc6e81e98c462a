//! Finds the simplest input: each variable in turn takes the simplest value that leaves a solution.
//!
//! That value is defined by yes/no answers alone. Witnesses only shorten the search for it.

use super::decide::Witness;
use super::scan::Scan;
use super::{Solver, Unknown};
use cp_ir::term::{Datum, Domain, Map, Number, Range, Term, Variable};

const DESCENTS: usize = 4;

impl Solver {
    /// The simplest solution of one group of facts, if there is any.
    pub(super) fn simplest_of(&mut self, facts: &[Term]) -> Result<Option<Witness>, Unknown> {
        if let Some(known) = self.memory.simplest.get(facts) {
            return Ok(Some(known.clone()));
        }
        if self.terms.has_sequences(facts) {
            let simplest = self.simplest_with_sequences(facts)?;
            self.memory
                .simplest
                .extend(simplest.clone().map(|found| (facts.to_vec(), found)));
            return Ok(simplest);
        }
        let Some(witness) = self.witness(facts, Term::TRUE)? else {
            return Ok(None);
        };
        if self.terms.has_float_arithmetic(facts) && !self.needs_sets(facts) {
            return self.simplest_with_floats(facts, &witness).map(Some);
        }
        let variables = self.terms.variables(facts);
        if self.are_many_integers(&variables) {
            return self.simplest_by_windows(facts, &variables).map(Some);
        }
        let Some(&first) = variables.first() else {
            return Ok(Some(witness));
        };
        let (values, rest) = match (
            self.simplest_prefix(facts, &variables)?,
            self.terms.domain(first),
        ) {
            (Some(settled), _) => settled,
            (None, Domain::Set(ty)) => {
                let (set, rest) = self.simplest_set(first, ty, facts)?;
                (vec![set], rest)
            }
            (None, _) => {
                let value = self.simplest_value(first, facts)?;
                (vec![Datum::Number(value)], self.fix(facts, first, value))
            }
        };
        // A variable that drops out along with the first is free.
        let mut assignment: Vec<(Variable, Datum)> = (variables.iter())
            .map(|&variable| {
                (
                    variable,
                    Datum::Number(self.terms.domain(variable).simplest()),
                )
            })
            .collect();
        for (entry, value) in assignment.iter_mut().zip(values) {
            entry.1 = value;
        }
        for group in self.groups(rest) {
            let solved = self
                .simplest_of(&group)?
                .expect("a value that leaves a solution");
            for (variable, value) in solved.iter() {
                if let Ok(index) = variables.binary_search(variable) {
                    assignment[index].1 = value.clone();
                }
            }
        }
        let simplest = Witness::from(assignment);
        self.memory
            .simplest
            .insert(facts.to_vec(), simplest.clone());
        Ok(Some(simplest))
    }

    /// What is left of `facts` once `variable` has this value.
    pub(super) fn fix(&mut self, facts: &[Term], variable: Variable, value: Number) -> Vec<Term> {
        let (value, mut done, mut rest) = (self.terms.constant(value), Map::default(), Vec::new());
        for &fact in facts {
            let fixed = self.terms.substitute(fact, variable, value, &mut done);
            self.terms.split(fixed, &mut rest);
        }
        rest
    }

    /// The simplest value of `variable` in any solution of `facts`, which have one.
    pub(super) fn simplest_value(
        &mut self,
        variable: Variable,
        facts: &[Term],
    ) -> Result<Number, Unknown> {
        let (term, own) = (
            self.terms.variable(variable),
            self.own_facts(facts, variable),
        );
        let mut floor = Number::ZERO;
        if let Scan::Simplest(value) = self.scan(variable, &own) {
            let has_value = self.terms.is(term, value);
            if own.len() == facts.len() || self.witness(facts, has_value)?.is_some() {
                return Ok(value);
            }
            floor = value.abs();
        }
        self.simplest_in(self.terms.domain(variable), term, floor, facts)
    }

    /// The simplest value that `term` takes in any solution of `facts`, which have one. An integer
    /// is known to be no nearer zero than `floor`.
    pub(super) fn simplest_in(
        &mut self,
        domain: Domain,
        term: Term,
        floor: Number,
        facts: &[Term],
    ) -> Result<Number, Unknown> {
        if let Domain::Float(_) = domain {
            return self.simplest_float(domain, term, facts);
        }
        if let Domain::Char | Domain::CharUpTo(_) = domain {
            if let Some(simplest) = self.simplest_by_descent(domain, term, facts)? {
                return Ok(simplest);
            }
            for (first, last) in Domain::CHAR_CLASSES {
                let in_class = self.terms.within(term, Range::new(first, last));
                if let Some(least) = self.least(term, first.into(), facts, in_class)? {
                    return Ok(least);
                }
            }
        }
        let magnitude = self.terms.abs(term);
        let least = self
            .least(magnitude, floor, facts, Term::TRUE)?
            .expect("facts that have a solution");
        let is_positive = self.terms.is(term, least);
        let can_be_positive =
            !domain.range().low.is_negative() || self.witness(facts, is_positive)?.is_some();
        Ok(if can_be_positive { least } else { -least })
    }

    /// Asks for a simpler character than the best so far, which a literal in a condition leaves
    /// none of. Gives up if there keep being some.
    fn simplest_by_descent(
        &mut self,
        domain: Domain,
        term: Term,
        facts: &[Term],
    ) -> Result<Option<Number>, Unknown> {
        let (mut best, mut is_simpler) = (None, Term::TRUE);
        for _ in 0..DESCENTS {
            if self.witness(facts, is_simpler)?.is_none() {
                return Ok(best);
            }
            let found = self.values.value(&self.terms, term);
            if let [variable] = *self.terms[term].variables {
                self.improve(variable, facts);
            }
            let improved = self.values.value(&self.terms, term);
            let value = std::cmp::min_by_key(found, improved, |&value| domain.rank(value));
            let mut ranges = Domain::CHAR_CLASSES
                .map(|(first, last)| Range::new(first, last))
                .to_vec();
            let class = domain.rank(value).0.bits() as usize;
            ranges[class].high = value - Number::ONE;
            ranges.truncate(class + usize::from(ranges[class].low < value));
            (best, is_simpler) = (Some(value), self.terms.in_ranges(term, &ranges));
        }
        Ok(None)
    }

    /// The least value of `term`, which is at least `low`, in any solution of `facts` and `extra`.
    pub(super) fn least(
        &mut self,
        term: Term,
        mut low: Number,
        facts: &[Term],
        extra: Term,
    ) -> Result<Option<Number>, Unknown> {
        let Some(mut high) = self.attained(term, facts, extra)? else {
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
            let limit = self.terms.constant(probe);
            let is_within = self.terms.at_most(term, limit);
            let question = self.terms.and(extra, is_within);
            match self.attained(term, facts, question)? {
                Some(value) => high = value,
                None => (low, stride) = (probe + Number::ONE, stride * 16.into()),
            }
        }
        Ok(Some(high))
    }

    /// A value of `term` in some solution, made as small as native search readily can.
    fn attained(
        &mut self,
        term: Term,
        facts: &[Term],
        extra: Term,
    ) -> Result<Option<Number>, Unknown> {
        if self.witness(facts, extra)?.is_none() {
            return Ok(None);
        }
        let found = self.values.value(&self.terms, term);
        if let [variable] = *self.terms[term].variables
            && self.improve(variable, &[facts, &[extra]].concat())
        {
            return Ok(Some(found.min(self.values.value(&self.terms, term))));
        }
        Ok(Some(found))
    }
}
