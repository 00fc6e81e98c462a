//! Keeps inputs within the lengths that can be held in memory, and says when only longer ones fit.

use super::decide::{Verdict, Witness};
use super::{Bound, Solver, Unknown};
use cp_ir::term::{Term, Variable};

impl Solver {
    /// That each length among `variables` is within its limit.
    pub(super) fn within_limits(&mut self, variables: &[Variable]) -> Vec<Term> {
        let mut facts = Vec::new();
        for &variable in variables {
            if let Some(limit) = self.terms.length_limit(variable) {
                let (length, limit) = (self.terms.variable(variable), self.terms.constant(limit));
                facts.push(self.terms.at_most(length, limit));
            }
        }
        self.terms.facts(&facts)
    }

    pub(super) fn lengths_fit(&self, variables: &[Variable]) -> bool {
        variables.iter().all(|&variable| {
            let limit = self.terms.length_limit(variable);
            limit.is_none_or(|limit| self.values.get(variable).number() <= limit.into())
        })
    }

    pub(super) fn simplest_within_limits(
        &mut self,
        facts: &[Term],
    ) -> Result<Option<Witness>, Unknown> {
        let (simplest, variables) = (self.simplest_of(facts)?, self.terms.variables(facts));
        simplest.iter().for_each(|witness| self.load(witness));
        if simplest.is_none() || self.lengths_fit(&variables) {
            return Ok(simplest);
        }
        let limits = self.within_limits(&variables);
        let facts = self.terms.facts(&[facts, &limits].concat());
        self.simplest_of(&facts)
    }

    /// `verdict`, or another if its witness is too long.
    pub(super) fn limited(
        &mut self,
        verdict: Verdict,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Verdict, Unknown> {
        let Verdict::Satisfiable(witness) = &verdict else {
            return Ok(verdict);
        };
        self.load(witness);
        if self.lengths_fit(variables) {
            return Ok(verdict);
        }
        let limits = self.within_limits(variables);
        let limits = self.terms.all(limits);
        Ok(self.witness(facts, limits)?.map_or_else(
            || Verdict::NoneWithin(Bound::LengthLimit),
            Verdict::Satisfiable,
        ))
    }
}
