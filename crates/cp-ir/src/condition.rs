//! Conditions as terms, and their evaluation without a solver.

use std::cell::RefCell;

use crate::layout::{Layout, Variants};
use crate::term::{Evaluator, Term, Terms};
use crate::types::Types;
use crate::value::Value;

/// Names one condition among the [`Conditions`] of a specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConditionId(pub usize);

#[derive(Clone, Debug)]
pub struct Condition {
    /// Evaluation does not panic.
    pub defined: Term,
    /// The result, where it is defined. The user's comparisons are the `Less` and `Equal` below it.
    pub value: Term,
    /// The smallest truths that together say `defined && value`.
    pub facts: Vec<Term>,
    /// Evaluation goes past the bound of a loop or a recursion. Such inputs are not `defined`,
    /// though the real code may give a result for them.
    pub beyond: Term,
    /// `value`, with an unknown for the result of each call that can go past a bound. So it is
    /// right for every input. `None` if there is no such term.
    pub outline: Option<Term>,
    parameters: Vec<usize>,
}

/// The translated conditions of one specification. They hold no tokens, so they are `Send`.
#[derive(Clone, Debug, Default)]
pub struct Conditions {
    pub terms: Terms,
    pub types: Types,
    /// One per parameter.
    pub layouts: Vec<Option<Layout>>,
    pub variants: Variants,
    pub assumptions: Vec<ConditionId>,
    conditions: Vec<Condition>,
}

impl Conditions {
    /// The parameters that `condition` mentions, in order.
    pub fn parameters(&self, condition: ConditionId) -> &[usize] {
        &self.get(condition).parameters
    }

    /// The variants of a [`Type::Enum`](crate::types::Type::Enum), in order of first mention.
    pub fn variants(&self, enum_type: &str) -> &[String] {
        self.variants.get(enum_type).map_or(&[], Vec::as_slice)
    }

    /// Evaluates without a solver. `inputs` has an entry per parameter, `Some` for each that
    /// `condition` mentions.
    pub fn holds(&self, condition: ConditionId, inputs: &[Option<Value>]) -> bool {
        thread_local! {
            /// Kept, because its table is as long as all the terms.
            static EVALUATOR: RefCell<Evaluator> = RefCell::default();
        }
        let condition = self.get(condition);
        EVALUATOR.with_borrow_mut(|values| {
            values.forget();
            let mut store = |parameter: usize| {
                let layout = self.layouts[parameter].as_ref()?;
                layout.reset(&self.terms, values);
                layout.store(inputs.get(parameter)?.as_ref()?, &self.variants, values)
            };
            condition
                .parameters
                .iter()
                .all(|&parameter| store(parameter).is_some())
                && values.holds(&self.terms, condition.defined)
                && values.holds(&self.terms, condition.value)
        })
    }

    pub fn all(&self) -> &[Condition] {
        &self.conditions
    }

    pub fn get(&self, condition: ConditionId) -> &Condition {
        &self.conditions[condition.0]
    }

    /// Adds the condition that holds where both `defined` and `value` do.
    pub fn add(&mut self, defined: Term, value: Term, parameters: Vec<usize>) -> ConditionId {
        let mut facts = Vec::new();
        self.terms.split(defined, &mut facts);
        self.terms.split(value, &mut facts);
        self.add_split(defined, value, facts, parameters)
    }

    /// Like `add`, for terms that a solver may have made, and has split into `facts`.
    pub fn add_split(
        &mut self,
        defined: Term,
        value: Term,
        mut facts: Vec<Term>,
        mut parameters: Vec<usize>,
    ) -> ConditionId {
        facts.sort_unstable();
        facts.dedup();
        parameters.sort_unstable();
        parameters.dedup();
        self.conditions.push(Condition {
            defined,
            value,
            facts,
            beyond: Term::FALSE,
            outline: Some(value),
            parameters,
        });
        ConditionId(self.conditions.len() - 1)
    }

    /// Sets [`Condition::beyond`] and [`Condition::outline`], and returns the condition.
    pub fn bound(
        &mut self,
        condition: ConditionId,
        beyond: Term,
        outline: Option<Term>,
    ) -> ConditionId {
        let bounded = &mut self.conditions[condition.0];
        (bounded.beyond, bounded.outline) = (beyond, outline);
        condition
    }

    /// Like `add`, for a condition that is made of `parts`. It implies `join` of their values.
    pub fn combine(
        &mut self,
        defined: Term,
        value: Term,
        parts: &[ConditionId],
        join: fn(&mut Terms, Vec<Term>) -> Term,
    ) -> ConditionId {
        let beyond: Vec<Term> = parts.iter().map(|&id| self.get(id).beyond).collect();
        let outlines: Option<Vec<Term>> = parts.iter().map(|&id| self.get(id).outline).collect();
        let (beyond, outline) = (
            self.terms.any(beyond),
            outlines.map(|each| join(&mut self.terms, each)),
        );
        let whole = self.add(defined, value, self.parameters_of(parts));
        self.bound(whole, beyond, outline)
    }

    pub fn parameters_of(&self, conditions: &[ConditionId]) -> Vec<usize> {
        conditions
            .iter()
            .flat_map(|&id| self.parameters(id))
            .copied()
            .collect()
    }
}
