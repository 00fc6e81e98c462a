//! Notes the branches that the walk meets, and which of them lead to a failure.

use std::rc::Rc;

use quote::ToTokens;

use super::source::comparison;
use super::value::Logic;
use super::{Branch, Source, Test, Tracer, Value};
use crate::draft::code::Ty;

/// How a branch's body ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    /// It goes on, with or without a value.
    Stays,
    /// By `return`, `break` or `continue`, with no failure.
    Leaves,
    /// With `Err` or `None`.
    Fails,
    Panics,
}

impl Exit {
    pub(super) fn is_failure(self) -> bool {
        matches!(self, Self::Fails | Self::Panics)
    }
}

impl Tracer<'_> {
    /// Makes `truth` a branch that tests `subject`.
    pub(super) fn branch(
        &mut self,
        mut truth: Value,
        subject: &Value,
        test: Test,
        at: &dyn ToTokens,
    ) -> Value {
        truth.ty = Ty::BOOL;
        truth.scale.clear();
        if truth.source.is_some() && truth.origins != 0 {
            truth.logic = Some(Rc::new(Logic::Branch(self.found.branches.len())));
            let subject = Value {
                binders: truth.binders.clone(),
                origins: truth.origins,
                ..subject.clone()
            };
            self.found.branches.push(Branch {
                subject,
                test,
                fails_if: None,
                place: self.place(at),
                depth: self.calls.len(),
                rank: self.found.branches.len(),
            });
        }
        truth
    }

    /// Makes `truth` a branch with these names for its two outcomes.
    pub(super) fn case(
        &mut self,
        truth: Value,
        subject: &Value,
        names: [&str; 2],
        at: &dyn ToTokens,
    ) -> Value {
        match truth.source.clone() {
            Some(source) => self.branch(
                truth,
                subject,
                Test::Case(source, names.map(str::to_owned)),
                at,
            ),
            None => truth,
        }
    }

    pub(super) fn compare(
        &mut self,
        left: &Value,
        operator: &str,
        right: &Value,
        at: &dyn ToTokens,
    ) -> Value {
        let Some([operator, _, mirrored]) = comparison(operator) else {
            return Value::from([left, right]);
        };
        // A constant goes to the right, where its type allows that.
        let is_turned = left.is_constant()
            && !right.is_constant()
            && (left.number.is_some() || left.ty.referent() == right.ty.referent());
        let is_scalar =
            |it: &Value| matches!(it.ty.referent(), Ty::Primitive(name) if *name != "str");
        if left.ty.is_reference() && right.ty.is_reference() && is_scalar(left) && is_scalar(right)
        {
            return self.compare(&left.plain(), operator, &right.plain(), at);
        } else if is_turned {
            return self.compare(right, mirrored, left, at);
        }
        let source =
            (left.source.as_ref().zip(right.source.as_ref())).map(|(a, b)| a.binary(operator, b));
        let truth = Value::from([left, right]).with(source, Ty::BOOL);
        let scale = truth.scale.clone();
        // A loop runs as long as what its condition compares is large.
        Value {
            scale,
            ..self.branch(
                truth,
                left,
                Test::Compare(operator, right.clone().into()),
                at,
            )
        }
    }

    /// Notes that the code goes one way or another by `truth`.
    pub(super) fn decided_by(&mut self, truth: Value, at: &dyn ToTokens) -> Value {
        if truth.source.is_none() {
            self.untraced(&truth, at);
        }
        if truth.logic.is_some() {
            return truth;
        }
        let subject = truth.clone();
        self.case(truth, &subject, ["yes", "no"], at)
    }

    pub(super) fn untraced(&mut self, subject: &Value, at: &dyn ToTokens) {
        if subject.origins != 0 {
            self.found.untraced.push((self.place(at), subject.origins));
        }
    }

    /// Notes that the function ends in this way when `truth` is `outcome`.
    pub(super) fn exits_if(&mut self, truth: &Value, outcome: bool, exit: Exit, at: &dyn ToTokens) {
        if !exit.is_failure() {
            return;
        }
        let passing = if outcome {
            negated(truth)
        } else {
            truth.clone()
        };
        if self.path.len() == self.call().path_start {
            self.call_mut().checks.push(passing.clone());
        }
        if exit == Exit::Fails && self.is_handled {
            return;
        }
        let around: Vec<Value> = self
            .path
            .iter()
            .filter(|it| !truth.carries(it))
            .cloned()
            .collect();
        if around.is_empty()
            && truth
                .logic
                .as_ref()
                .is_some_and(|it| self.blame(it, outcome))
        {
            return;
        }
        if exit == Exit::Panics && self.calls.len() > 1 {
            return;
        }
        let failing = negated(&passing);
        let all = || around.iter().chain([&failing]);
        let sources: Option<Vec<Source>> = all().map(|it| it.source.clone()).collect();
        let whole = Value::from(all()).with(sources.and_then(Source::all), Ty::BOOL);
        let subject = whole.clone().named(&truth.name);
        let name = if exit == Exit::Panics {
            "panics"
        } else {
            "refused"
        };
        if let Some(logic) = self.case(whole, &subject, [name, "accepted"], at).logic {
            self.blame(&logic, true);
        }
    }

    /// Marks each branch that alone gives `logic` this outcome. False if there is none.
    fn blame(&mut self, logic: &Logic, outcome: bool) -> bool {
        match (logic, outcome) {
            (Logic::Branch(position), _) => {
                self.found.branches[*position].fails_if = Some(outcome);
                true
            }
            (Logic::Not(inner), _) => self.blame(inner, !outcome),
            (Logic::Or(parts), true) | (Logic::And(parts), false) => {
                parts.iter().filter(|it| self.blame(it, outcome)).count() > 0
            }
            _ => false,
        }
    }

    /// Drops the failing branches from `start` on, and gives the conditions of their failing.
    pub fn take_failures(&mut self, start: usize) -> Vec<Source> {
        let take = |branch: &mut Branch| {
            let failure = branch.condition(branch.fails_if?)?;
            branch.test = Test::Covered;
            Some(failure)
        };
        self.found.branches[start..]
            .iter_mut()
            .filter_map(take)
            .collect()
    }

    /// Drops the branches from `start` on.
    pub(super) fn cover(&mut self, start: usize) {
        for branch in &mut self.found.branches[start..] {
            branch.test = Test::Covered;
        }
    }
}

pub(super) fn negated(truth: &Value) -> Value {
    Value {
        source: truth.source.as_ref().map(Source::negated),
        logic: truth.logic.clone().map(|it| Rc::new(Logic::Not(it))),
        binds: None,
        ..truth.clone()
    }
}

/// `left && right`, or `left || right`.
pub(super) fn joined(left: &Value, operator: &str, right: &Value) -> Value {
    let source =
        (left.source.as_ref().zip(right.source.as_ref())).map(|(a, b)| a.binary(operator, b));
    let parts = left.logic.iter().chain(&right.logic).cloned().collect();
    let logic = if operator == "&&" {
        Logic::And(parts)
    } else {
        Logic::Or(parts)
    };
    Value {
        logic: Some(Rc::new(logic)),
        ..Value::from([left, right]).with(source, Ty::BOOL)
    }
}
