//! Conditions that nobody wrote, made while solving. Only this solver knows their ids.

use std::sync::Arc;

use super::Solver;
use cp_ir::condition::ConditionId;
use cp_ir::term::Term;
use cp_ir::value::Value;

impl Solver {
    pub(super) fn derive(&mut self, truth: Term) -> ConditionId {
        let mut facts = Vec::new();
        self.terms.split(truth, &mut facts);
        Arc::make_mut(&mut self.conditions).add_split(Term::TRUE, truth, facts, Vec::new())
    }

    /// Evaluates any condition, derived ones too, on values for all typed parameters.
    pub fn holds(&mut self, condition: ConditionId, inputs: &[Option<Value>]) -> bool {
        let all = Arc::clone(&self.conditions);
        self.store(inputs) && self.all_hold(&all.get(condition).facts)
    }

    /// Gives the variables these values, if they are of the right types.
    pub(super) fn store(&mut self, inputs: &[Option<Value>]) -> bool {
        let all = Arc::clone(&self.conditions);
        all.layouts.iter().zip(inputs).all(|pair| match pair {
            (Some(layout), Some(value)) => {
                layout.reset(&self.terms, &mut self.values);
                layout
                    .store(value, &all.variants, &mut self.values)
                    .is_some()
            }
            (layout, _) => layout.is_none(),
        })
    }

    /// Those of `facts` that share variables with `term`, directly or through each other.
    pub(super) fn facts_about(&self, term: Term, facts: &[Term]) -> Vec<Term> {
        let groups = self.groups([facts, &[term]].concat());
        let mut own = groups
            .into_iter()
            .find(|group| group.contains(&term))
            .unwrap_or_default();
        own.retain(|fact| *fact != term || facts.contains(fact));
        own
    }
}
