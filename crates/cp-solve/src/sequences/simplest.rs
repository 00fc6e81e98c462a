//! The simplest input that has sequences: the simplest in the first plan that fits.

use super::plan::{Form, Plan, short_plans, tiny_plan};
use super::{Attempt, Fit, SequenceTheory};
use crate::Unknown;
use crate::decider::{Decider, Witness};
use crate::facts::own_facts;
use crate::scan::Scan;
use crate::sequences::guess::guess_simplest;
use crate::simplest::simplest_solution;
use cp_ir::term::{Datum, Number, Term, Terms, Variable};

impl SequenceTheory {
    /// Of `facts` that have a solution.
    pub(crate) fn simplest(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
    ) -> Result<Option<Witness>, Unknown> {
        let variables = decider.terms.variables(facts);
        if let Some(guess) = guess_simplest(decider, facts, &variables) {
            return Ok(Some(guess));
        }
        if let Some(simplest) = self.simplest_natively(decider, facts, &variables) {
            return Ok(Some(simplest));
        }
        let Some(mut fit) = self.first_fit(decider, facts, &variables)? else {
            return Ok(self.beyond_plans(decider, facts, &variables));
        };
        let mut best = self.lifted(decider, &fit, facts, &variables, simplest_solution)?;
        if is_cramped(decider, &fit, &best, facts) {
            let series = self.long_plans(decider, facts, &variables)?;
            for plan in series.needed.into_iter().chain(series.spare) {
                if plan.alphabets == fit.plan.alphabets
                    && let Attempt::Fits(roomier) =
                        self.attempt(decider, plan, facts, &variables, usize::MAX)?
                {
                    let other =
                        self.lifted(decider, &roomier, facts, &variables, simplest_solution)?;
                    if ranks(&decider.terms, &other) < ranks(&decider.terms, &best) {
                        (fit, best) = (roomier, other);
                    }
                    if !is_cramped(decider, &fit, &best, facts) {
                        break;
                    }
                }
            }
        }
        Ok(Some(best))
    }

    fn first_fit(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Option<Fit>, Unknown> {
        let mut short = Vec::from_iter(tiny_plan(&decider.terms, facts, variables));
        short.extend(short_plans(&decider.terms, variables));
        if let Some(fit) = self.first_of(decider, short, facts, variables)? {
            return Ok(Some(fit));
        }
        let series = self.long_plans(decider, facts, variables)?;
        self.first_of(
            decider,
            [series.needed, series.spare].concat(),
            facts,
            variables,
        )
    }

    fn first_of(
        &mut self,
        decider: &mut Decider,
        plans: Vec<Plan>,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Option<Fit>, Unknown> {
        for plan in plans {
            if let Attempt::Fits(fit) = self.attempt(decider, plan, facts, variables, usize::MAX)? {
                return Ok(Some(fit));
            }
        }
        Ok(None)
    }
}

/// Whether a sequence fills its plan, and so a longer one might let an earlier number be simpler.
fn is_cramped(decider: &mut Decider, fit: &Fit, input: &Witness, facts: &[Term]) -> bool {
    let is_full = |(variable, value): &(Variable, Datum)| {
        (fit.plan.forms.iter()).any(|&(length, form)| {
            length == *variable
                && matches!(form, Form::Dense(most) if value.number() == most.into())
        })
    };
    let earlier = &input[..input.iter().rposition(is_full).unwrap_or(0)];
    earlier.iter().any(|&(variable, ref value)| {
            let own = own_facts(&decider.terms, facts, variable);
            matches!(value, Datum::Number(value)
                if !decider.terms.has_sets(&own) && !matches!(decider.scan(variable, &own), Scan::Simplest(least) if least == *value))
        })
}

fn ranks(terms: &Terms, input: &Witness) -> Vec<(Number, Number)> {
    let rank = |(variable, value): &(Variable, Datum)| match value {
        Datum::Number(value) => Some(terms.domain(*variable).rank(*value)),
        _ => None,
    };
    input.iter().filter_map(rank).collect()
}
