//! Decides facts about strings and sequences, without Z3's theory of strings.
//!
//! [Automata](crate::regular) come first, and settle most facts about text. Otherwise an input is
//! looked for in a fixed series of [`Plan`]s, each of which turns sequences into a few
//! numbers. A conflict is proven for all lengths from lemmas that every sequence obeys. What neither
//! settles is a bounded verdict. Plans depend only on the facts and on yes/no answers, so the
//! outcome is the same with every Z3.
//!
//! For `v.len() > 10 && v.contains(&-7)`, the first plan has 8 cells, and fails. The lemmas show no
//! conflict, but that 11 cells are needed, so the next plan has 16, and fits. For
//! `v.is_empty() && v.contains(&-7)`, the lemma that the -7 lies below `v.len()` proves a conflict.

mod chains;
mod counting;
mod digits;
mod guess;
mod languages;
mod lemmas;
mod lower;
mod native;
mod plan;
mod relax;
mod shape;
mod simplest;
mod verdict;

use std::rc::Rc;

use lower::Lowering;
use plan::Plan;

use crate::Unknown;
use crate::decider::{Decider, Decision, Incremental, Witness};
use crate::facts::independent_groups;
use crate::regular::{Outcome, RegularTheory};
use crate::z3::IncrementalSolver;
use cp_ir::condition::Conditions;
use cp_ir::term::{Map, Term, Variable};

#[derive(Default)]
pub(crate) struct SequenceTheory {
    /// The variables of all parameters, in order.
    inputs: Vec<Variable>,
    lowerings: Map<Plan, Lowering>,
    solvers: Map<Plan, IncrementalSolver>,
    relaxation: relax::Relaxation,
    regular: RegularTheory,
    /// The conflict, if any, among facts that ruled out a plan.
    culprits: Map<Vec<Term>, Option<Rc<[Term]>>>,
}

/// A plan in which some facts have a solution.
struct Fit {
    plan: Plan,
    solution: Solution,
}

enum Solution {
    /// What the facts became.
    Groups(Vec<Vec<Term>>),
    /// The simplest in the plan, as automata have found it.
    Simplest(Witness),
}

enum Attempt {
    Fits(Fit),
    /// These facts have no solution in the plan. Nor have they any other with sequences up to this
    /// length, unless that is zero.
    Fails(Vec<Term>, usize),
    /// The same, as automata have shown.
    Refuted(Vec<Term>, usize),
    TooLarge,
}

impl SequenceTheory {
    pub(crate) fn new(inputs: Vec<Variable>, conditions: &Conditions) -> SequenceTheory {
        let roots = conditions
            .all()
            .iter()
            .flat_map(|it| [it.defined, it.value]);
        SequenceTheory {
            inputs,
            regular: RegularTheory::new(roots.collect()),
            ..SequenceTheory::default()
        }
    }

    pub(super) fn decide(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Decision, Unknown> {
        let fit = match self.search(decider, facts, variables)? {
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
        for depth in [lemmas::Depth::Alone, lemmas::Depth::Thorough] {
            if let Some(core) = self.relaxation.refute(decider, facts, extra, depth)? {
                return Ok(Some(core));
            }
        }
        Ok(None)
    }

    /// Z3 is asked only if the facts come to at most `most` terms.
    fn attempt(
        &mut self,
        decider: &mut Decider,
        plan: Plan,
        facts: &[Term],
        variables: &[Variable],
        most: usize,
    ) -> Result<Attempt, Unknown> {
        match self.simplest_in_plan(decider, &plan, facts, variables) {
            Outcome::Found(input) => {
                let solution = Solution::Simplest(input);
                return Ok(Attempt::Fits(Fit { plan, solution }));
            }
            Outcome::Refuted(culprits) => {
                return Ok(Attempt::Refuted(culprits, plan.complete_up_to()));
            }
            Outcome::Unsure(_) if most == 0 => return Ok(Attempt::TooLarge),
            Outcome::Unsure(_) => {}
        }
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
        if most < usize::MAX && decider.terms.reachable(&all).len() > most {
            return Ok(Attempt::TooLarge);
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
            let solution = Solution::Groups(groups);
            Attempt::Fits(Fit { plan, solution })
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
        let groups = match &fit.solution {
            Solution::Groups(groups) => groups,
            Solution::Simplest(input) => return Ok(Rc::clone(input)),
        };
        let mut assignment = Vec::new();
        for group in groups {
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
