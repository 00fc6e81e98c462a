//! Decides facts about strings and sequences, without Z3's theory of strings.
//!
//! An input is looked for in a fixed series of [`Plan`]s, each of which turns sequences into a few
//! numbers. A conflict is proven for all lengths from laws that every sequence obeys. What neither
//! settles is a bounded verdict. Plans depend only on the facts and on yes/no answers, so the
//! outcome is the same with every Z3.

mod counting;
mod digits;
mod languages;
mod laws;
mod lower;
mod plain;
mod plan;
mod relax;
mod scramble;
mod shape;
mod simplest;

use std::collections::VecDeque;
use std::rc::Rc;

use laws::Depth;
use lower::Lowering;
use plan::{Plan, SHORT};

use super::decide::{Verdict, Witness};
use super::{Bound, Solver, Unknown};
use cp_ir::term::{Map, Term, Variable};

#[derive(Default)]
pub(super) struct SequenceMemory {
    lowerings: Map<Plan, Lowering>,
    relaxation: relax::Relaxation,
    /// The conflict, if any, among facts that ruled out a plan.
    culprits: Map<Vec<Term>, Option<Rc<[Term]>>>,
    solvers: Map<Plan, super::z3::IncrementalSolver>,
    /// The plan whose facts are being decided, and whether they are likely to come up again.
    current: Option<(Plan, bool)>,
}

impl SequenceMemory {
    /// The solver of the current plan, if that is the one to ask.
    pub(super) fn standing(&mut self, facts: &[Term]) -> Option<&mut super::z3::IncrementalSolver> {
        let (plan, will_recur) = self.current.as_ref()?;
        let solver = self.solvers.entry(plan.clone()).or_default();
        (*will_recur || solver.count_new(facts) <= 2).then_some(solver)
    }
}

/// A plan in which some facts have a solution.
struct Fit {
    plan: Plan,
    /// What the facts became.
    groups: Vec<Vec<Term>>,
}

enum Attempt {
    Fits(Fit),
    /// These facts have no solution in the plan. Nor have they any other with sequences up to this
    /// length, unless that is zero.
    Fails(Vec<Term>, usize),
}

impl Solver {
    pub(super) fn decide_sequences(
        &mut self,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Verdict, Unknown> {
        if let Some(plain) = self.plainest(facts, variables) {
            return Ok(Verdict::Satisfiable(plain));
        }
        let fit = match self.first_fit(facts, variables)? {
            Ok(fit) => fit,
            Err(verdict) => return Ok(verdict),
        };
        let witness = self.lifted(&fit, facts, variables, |this, group| {
            this.witness(group, Term::TRUE)
        })?;
        Ok(Verdict::Satisfiable(witness))
    }

    fn first_fit(
        &mut self,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Result<Fit, Verdict>, Unknown> {
        // Proofs grow dearer and plans larger by turns, so an easy answer of either kind is cheap.
        let mut depths = [Depth::Alone, Depth::Applied, Depth::Thorough].into_iter();
        let (mut plans, mut has_long_plans) = (VecDeque::from(self.short_plans(variables)), false);
        let (mut searched, mut excluded) = (0, Vec::new());
        while let Some(plan) = plans.pop_front() {
            let (culprits, reach) = match self.attempt(plan, facts, variables)? {
                Attempt::Fits(fit) => return Ok(Ok(fit)),
                Attempt::Fails(culprits, reach) => (culprits, reach),
            };
            // A few facts are quickly decided. If they can hold, they only need a larger plan, and
            // nothing yet suggests a conflict.
            let is_explained = culprits.len() < facts.len();
            if is_explained && let Some(core) = self.conflict_among(&culprits)? {
                return Ok(Err(Verdict::Conflict(core)));
            }
            let is_news = reach > searched;
            if is_news {
                (searched, excluded) = (reach, culprits);
            }
            if plans.is_empty() && !std::mem::replace(&mut has_long_plans, true) {
                plans = self.long_plans(facts, variables)?.into();
            }
            let depth = match plans.is_empty() {
                true => Some(Depth::Thorough),
                false if is_explained => None,
                false => depths.next().or(is_news.then_some(Depth::Thorough)),
            };
            if let Some(depth) = depth {
                let longer = match searched {
                    0 => Term::TRUE,
                    _ => self.is_longer_than(searched, variables),
                };
                if let Some(core) = self.refute(facts, longer, depth)? {
                    let core = self.terms.facts(&[core, excluded].concat());
                    return Ok(Err(Verdict::Conflict(core.into())));
                }
            }
            if plans.is_empty()
                && searched <= SHORT
                && self.least_lengths(facts, variables)?.is_none()
            {
                return Ok(Err(Verdict::NoneWithin(Bound::LengthLimit)));
            }
        }
        Ok(Err(Verdict::NoneWithin(Bound::Length(searched))))
    }

    /// No input is made for `culprits`: apart from the facts that guard them, they may read past the
    /// end of a sequence.
    fn conflict_among(&mut self, culprits: &[Term]) -> Result<Option<Rc<[Term]>>, Unknown> {
        for group in self.groups(culprits.to_vec()) {
            if !self.memory.sequences.culprits.contains_key(&group) {
                let variables = self.terms.variables(&group);
                let verdict = match self.terms.has_sequences(&group) {
                    true if self.plainest(&group, &variables).is_some() => None,
                    true => self.first_fit(&group, &variables)?.err(),
                    false => Some(self.decide(&group)?),
                };
                let core = match verdict {
                    Some(Verdict::Conflict(core)) => Some(core),
                    _ => None,
                };
                self.memory.sequences.culprits.insert(group.clone(), core);
            }
            if let Some(core) = &self.memory.sequences.culprits[&group] {
                return Ok(Some(Rc::clone(core)));
            }
        }
        Ok(None)
    }

    fn is_longer_than(&mut self, length: usize, variables: &[Variable]) -> Term {
        let (limit, mut each) = (self.terms.constant(length), Vec::new());
        for length in self.lengths_of_sequences(variables) {
            let length = self.terms.variable(length);
            each.push(self.terms.less(limit, length));
        }
        self.terms.any(each)
    }

    fn attempt(
        &mut self,
        plan: Plan,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Attempt, Unknown> {
        let lowering = self.memory.sequences.lowerings.entry(plan.clone());
        let lowering =
            lowering.or_insert_with(|| Lowering::new(&mut self.terms, &self.conditions, &plan));
        let (mut all, mut lowered) = (
            lowering.restrictions(&mut self.terms, variables),
            Vec::new(),
        );
        // The cheap ones come first, and often rule the plan out.
        let mut order = facts.to_vec();
        order.sort_by_key(|&fact| self.terms[fact].iterates);
        for fact in order {
            let one = lowering.fact(&mut self.terms, fact);
            all.extend_from_slice(&one.facts);
            lowered.push((fact, one));
            if all.contains(&Term::FALSE) {
                all = vec![Term::FALSE];
                break;
            }
        }
        let (groups, mut is_missed) = (self.groups(all), false);
        for group in &groups {
            match self.in_plan(&plan, true, |this| this.decide(group))? {
                Verdict::Satisfiable(_) => {}
                Verdict::Conflict(core) => {
                    lowered.retain(|(_, one)| one.facts.iter().any(|fact| core.contains(fact)));
                    let is_exact = lowered.iter().all(|(_, one)| one.is_exact);
                    let culprits = lowered.into_iter().map(|(fact, _)| fact).collect();
                    return Ok(Attempt::Fails(
                        culprits,
                        if is_exact { plan.complete_up_to() } else { 0 },
                    ));
                }
                Verdict::NoneWithin(_) => is_missed = true,
            }
        }
        Ok(if is_missed {
            Attempt::Fails(facts.to_vec(), 0)
        } else {
            Attempt::Fits(Fit { plan, groups })
        })
    }

    fn in_plan<T>(
        &mut self,
        plan: &Plan,
        will_recur: bool,
        work: impl FnOnce(&mut Solver) -> T,
    ) -> T {
        self.memory.sequences.current = Some((plan.clone(), will_recur));
        let result = work(self);
        self.memory.sequences.current = None;
        result
    }

    /// The input that the solutions which `solve` gives to the groups of `fit` stand for.
    fn lifted(
        &mut self,
        fit: &Fit,
        facts: &[Term],
        variables: &[Variable],
        solve: fn(&mut Solver, &[Term]) -> Result<Option<Witness>, Unknown>,
    ) -> Result<Witness, Unknown> {
        let mut assignment = Vec::new();
        for group in &fit.groups {
            assignment.extend_from_slice(
                &self
                    .in_plan(&fit.plan, false, |this| solve(this, group))?
                    .expect("a plan that fits"),
            );
        }
        let lowering = &self.memory.sequences.lowerings[&fit.plan];
        let input = lowering.input(&self.terms, &mut self.values, &assignment, variables);
        self.load(&input);
        assert!(
            self.all_hold(facts),
            "a plan's solution does not satisfy the conditions"
        );
        Ok(input)
    }
}
