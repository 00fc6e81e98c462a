//! The simplest input that has sequences: the simplest in the first plan that fits.

use super::plan::Form;
use super::{Attempt, Fit};
use crate::decide::Witness;
use crate::scan::Scan;
use crate::{Solver, Unknown};
use cp_ir::term::{Datum, Number, Term, Variable};

impl Solver {
    pub(crate) fn simplest_with_sequences(
        &mut self,
        facts: &[Term],
    ) -> Result<Option<Witness>, Unknown> {
        let variables = self.terms.variables(facts);
        if let Some(plain) = self.plainest(facts, &variables) {
            return Ok(Some(plain));
        }
        let Ok(mut fit) = self.first_fit(facts, &variables)? else {
            return Ok(None);
        };
        let mut best = self.lifted(&fit, facts, &variables, Solver::simplest_of)?;
        if self.is_cramped(&fit, &best, facts) {
            for plan in self.long_plans(facts, &variables)? {
                if plan.alphabets == fit.plan.alphabets
                    && let Attempt::Fits(roomier) = self.attempt(plan, facts, &variables)?
                {
                    let other = self.lifted(&roomier, facts, &variables, Solver::simplest_of)?;
                    if self.ranks(&other) < self.ranks(&best) {
                        (fit, best) = (roomier, other);
                    }
                    if !self.is_cramped(&fit, &best, facts) {
                        break;
                    }
                }
            }
        }
        Ok(Some(best))
    }

    /// Whether a sequence fills its plan, and so a longer one might let an earlier number be simpler.
    fn is_cramped(&mut self, fit: &Fit, input: &Witness, facts: &[Term]) -> bool {
        let is_full = |(variable, value): &(Variable, Datum)| {
            (fit.plan.forms.iter()).any(|&(length, form)| {
                length == *variable
                    && matches!(form, Form::Dense(most) if value.number() == most.into())
            })
        };
        let earlier = &input[..input.iter().rposition(is_full).unwrap_or(0)];
        earlier.iter().any(|&(variable, ref value)| {
            let own = self.own_facts(facts, variable);
            matches!(value, Datum::Number(value)
                if !self.needs_sets(&own) && !matches!(self.scan(variable, &own), Scan::Simplest(least) if least == *value))
        })
    }

    fn ranks(&self, input: &Witness) -> Vec<(Number, Number)> {
        let rank = |(variable, value): &(Variable, Datum)| match value {
            Datum::Number(value) => Some(self.terms.domain(*variable).rank(*value)),
            _ => None,
        };
        input.iter().filter_map(rank).collect()
    }
}
