//! Decides facts about strings and sequences, without Z3's theory of strings.
//!
//! An input is looked for in a fixed series of [`Plan`]s, each of which turns sequences into a few
//! numbers. A conflict is proven for all lengths from lemmas that every sequence obeys. What neither
//! settles is a bounded verdict. Plans depend only on the facts and on yes/no answers, so the
//! outcome is the same with every Z3.
//!
//! For `s.len() > 10 && s.contains('x')`, the first plan has 8 ASCII cells, and fails. The lemmas
//! show no conflict, but that 11 cells are needed, so the next plan has 16, and fits. For
//! `s.is_empty() && s.contains('x')`, the lemma that the `x` lies below `s.len()` proves a conflict.

mod counting;
mod digits;
mod guess;
mod languages;
mod lemmas;
mod lower;

mod plan;
mod relax;

mod shape;
mod simplest;

use std::collections::VecDeque;
use std::rc::Rc;

use lemmas::Depth;
use lower::Lowering;
use plan::{Plan, SHORT};

use crate::decider::{Decider, Decision, Incremental, Witness};
use crate::facts::independent_groups;
use crate::sequences::guess::guess_simplest;
use crate::sequences::plan::{lengths_of_sequences, short_plans};
use crate::z3::IncrementalSolver;
use crate::{Bound, Unknown};
use cp_ir::term::{Map, Term, Terms, Variable};

#[derive(Default)]
pub(crate) struct SequenceTheory {
    /// The variables of all parameters, in order.
    inputs: Vec<Variable>,
    lowerings: Map<Plan, Lowering>,
    solvers: Map<Plan, IncrementalSolver>,
    relaxation: relax::Relaxation,
    /// The conflict, if any, among facts that ruled out a plan.
    culprits: Map<Vec<Term>, Option<Rc<[Term]>>>,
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

impl SequenceTheory {
    pub(crate) fn new(inputs: Vec<Variable>) -> SequenceTheory {
        SequenceTheory {
            inputs,
            ..SequenceTheory::default()
        }
    }

    pub(super) fn decide(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Decision, Unknown> {
        if let Some(guess) = guess_simplest(decider, facts, variables) {
            return Ok(Decision::Satisfiable(guess));
        }
        let fit = match self.first_fit(decider, facts, variables)? {
            Ok(fit) => fit,
            Err(decision) => return Ok(decision),
        };
        let witness = self.lifted(decider, &fit, facts, variables, |decider, group| {
            decider.witness(group, Term::TRUE)
        })?;
        Ok(Decision::Satisfiable(witness))
    }

    pub(super) fn refute(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        extra: Term,
    ) -> Result<Option<Vec<Term>>, Unknown> {
        for depth in [Depth::Alone, Depth::Thorough] {
            if let Some(core) = self.relaxation.refute(decider, facts, extra, depth)? {
                return Ok(Some(core));
            }
        }
        Ok(None)
    }

    fn first_fit(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Result<Fit, Decision>, Unknown> {
        // Larger plans take turns with deeper proofs, so an easy solution or an easy conflict comes early.
        let mut depths = [Depth::Alone, Depth::Applied, Depth::Thorough].into_iter();
        let (mut plans, mut has_long_plans) = (
            VecDeque::from(short_plans(&decider.terms, variables)),
            false,
        );
        let (mut searched, mut excluded) = (0, Vec::new());
        while let Some(plan) = plans.pop_front() {
            let (culprits, reach) = match self.attempt(decider, plan, facts, variables)? {
                Attempt::Fits(fit) => return Ok(Ok(fit)),
                Attempt::Fails(culprits, reach) => (culprits, reach),
            };
            // If only some facts ruled the plan out, they are decided alone, which is quick. Should they
            // have a solution, the plan was just too small, and no proof is tried yet.
            let is_explained = culprits.len() < facts.len();
            if is_explained && let Some(core) = self.conflict_among(decider, &culprits)? {
                return Ok(Err(Decision::Conflict(core)));
            }
            let has_reached_further = reach > searched;
            if has_reached_further {
                (searched, excluded) = (reach, culprits);
            }
            if plans.is_empty() && !std::mem::replace(&mut has_long_plans, true) {
                plans = self.long_plans(decider, facts, variables)?.into();
            }
            let depth = match plans.is_empty() {
                true => Some(Depth::Thorough),
                false if is_explained => None,
                false => depths
                    .next()
                    .or(has_reached_further.then_some(Depth::Thorough)),
            };
            if let Some(depth) = depth {
                let longer = match searched {
                    0 => Term::TRUE,
                    _ => is_longer_than(&mut decider.terms, searched, variables),
                };
                if let Some(core) = self.relaxation.refute(decider, facts, longer, depth)? {
                    let core = decider.terms.facts(&[core, excluded].concat());
                    return Ok(Err(Decision::Conflict(core.into())));
                }
            }
            if plans.is_empty()
                && searched <= SHORT
                && self
                    .relaxation
                    .least_lengths(decider, facts, variables)?
                    .is_none()
            {
                return Ok(Err(Decision::NoneWithin(Bound::LengthLimit)));
            }
        }
        Ok(Err(Decision::NoneWithin(Bound::Length(searched))))
    }

    /// A conflict among `culprits` alone. No input is made for them: without the facts that guard
    /// them, they may read past the end of a sequence.
    fn conflict_among(
        &mut self,
        decider: &mut Decider,
        culprits: &[Term],
    ) -> Result<Option<Rc<[Term]>>, Unknown> {
        for group in independent_groups(&decider.terms, culprits.to_vec()) {
            if !self.culprits.contains_key(&group) {
                let variables = decider.terms.variables(&group);
                let decision = match decider.terms.has_sequences(&group) {
                    true if guess_simplest(decider, &group, &variables).is_some() => None,
                    true => self.first_fit(decider, &group, &variables)?.err(),
                    false => Some(decider.decide(&group)?),
                };
                let core = match decision {
                    Some(Decision::Conflict(core)) => Some(core),
                    _ => None,
                };
                self.culprits.insert(group.clone(), core);
            }
            if let Some(core) = &self.culprits[&group] {
                return Ok(Some(Rc::clone(core)));
            }
        }
        Ok(None)
    }

    fn attempt(
        &mut self,
        decider: &mut Decider,
        plan: Plan,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Attempt, Unknown> {
        let lowering = self.lowerings.entry(plan.clone());
        let lowering =
            lowering.or_insert_with(|| Lowering::new(&mut decider.terms, &self.inputs, &plan));
        let (mut all, mut lowered) = (
            lowering.restrictions(&mut decider.terms, variables),
            Vec::new(),
        );
        // The cheap ones come first, and often rule the plan out.
        let mut order = facts.to_vec();
        order.sort_by_key(|&fact| decider.terms.has_sequence_op(fact));
        for fact in order {
            let one = lowering.fact(&mut decider.terms, fact);
            all.extend_from_slice(&one.facts);
            lowered.push((fact, one));
            if all.contains(&Term::FALSE) {
                all = vec![Term::FALSE];
                break;
            }
        }
        let (groups, mut is_missed) = (independent_groups(&decider.terms, all), false);
        for group in &groups {
            match self.in_plan(decider, &plan, true, |decider| decider.decide(group))? {
                Decision::Satisfiable(_) => {}
                Decision::Conflict(core) => {
                    lowered.retain(|(_, one)| one.facts.iter().any(|fact| core.contains(fact)));
                    let is_exact = lowered.iter().all(|(_, one)| one.is_exact);
                    let culprits = lowered.into_iter().map(|(fact, _)| fact).collect();
                    return Ok(Attempt::Fails(
                        culprits,
                        if is_exact { plan.complete_up_to() } else { 0 },
                    ));
                }
                Decision::NoneWithin(_) => is_missed = true,
            }
        }
        Ok(if is_missed {
            Attempt::Fails(facts.to_vec(), 0)
        } else {
            Attempt::Fits(Fit { plan, groups })
        })
    }

    /// Does `work` with the incremental solver of `plan` on hand.
    fn in_plan<T>(
        &mut self,
        decider: &mut Decider,
        plan: &Plan,
        will_recur: bool,
        work: impl FnOnce(&mut Decider) -> T,
    ) -> T {
        let solver = self.solvers.entry(plan.clone()).or_default();
        decider.incremental = Some(Incremental {
            solver: std::mem::take(solver),
            most_new_facts: if will_recur { usize::MAX } else { 2 },
        });
        let result = work(decider);
        *solver = decider
            .incremental
            .take()
            .expect("the solver that was lent")
            .solver;
        result
    }

    /// The input that the solutions which `solve` gives to the groups of `fit` stand for.
    fn lifted(
        &mut self,
        decider: &mut Decider,
        fit: &Fit,
        facts: &[Term],
        variables: &[Variable],
        solve: fn(&mut Decider, &[Term]) -> Result<Option<Witness>, Unknown>,
    ) -> Result<Witness, Unknown> {
        let mut assignment = Vec::new();
        for group in &fit.groups {
            assignment.extend_from_slice(
                &self
                    .in_plan(decider, &fit.plan, false, |decider| solve(decider, group))?
                    .expect("a plan that fits"),
            );
        }
        let lowering = &self.lowerings[&fit.plan];
        let input = lowering.input(&decider.terms, &mut decider.values, &assignment, variables);
        decider.load(&input);
        assert!(
            decider.all_hold(facts),
            "a plan's solution does not satisfy the conditions"
        );
        Ok(input)
    }
}

fn is_longer_than(terms: &mut Terms, length: usize, variables: &[Variable]) -> Term {
    let (limit, mut each) = (terms.constant(length), Vec::new());
    for length in lengths_of_sequences(terms, variables) {
        let length = terms.variable(length);
        each.push(terms.less(limit, length));
    }
    terms.any(each)
}
