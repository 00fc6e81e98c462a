//! Decides whether facts have a solution, and hands each kind of fact to its theory.
//!
//! A theory turns its facts into facts without its own operations, and asks about those in turn.
//! Nests go first, then sequences, sets, Unicode predicates and floats; what is left is for Z3. So no
//! theory is entered twice at once, and each can be taken out of the decider while it works.

use std::mem;
use std::rc::Rc;

use crate::cache::Cache;
use crate::facts::opposites;
use crate::floats::{decide_floats, decide_with_known_floats};
use crate::lengths::within_length_limits;
use crate::local_search::search_natively;
use crate::nested::{self, NestedTheory, Nests};
use crate::scan::{Scan, scan};
use crate::sequences::SequenceTheory;
use crate::sets::SetTheory;
use crate::unicode::{UnicodeTheory, class_tests};
use crate::{Bound, Unknown, z3};
use cp_ir::condition::Conditions;
use cp_ir::term::{Datum, Evaluator, Set, Term, Terms, Variable};

/// A value for each variable of some facts, sorted by variable.
pub(crate) type Witness = Rc<[(Variable, Datum)]>;

#[derive(Clone)]
pub(crate) enum Decision {
    Satisfiable(Witness),
    /// Some of the facts, which are proven to conflict: an unsatisfiable core.
    Conflict(Rc<[Term]>),
    /// A search up to this bound found no solution, and nothing proved that there is none.
    NoneWithin(Bound),
}

pub(crate) struct Decider {
    /// Those of the conditions, and those made while solving.
    pub(crate) terms: Terms,
    /// The current assignment. Any question may change it.
    pub(crate) values: Evaluator,
    pub(crate) cache: Cache,
    pub(crate) z3: z3::Client,
    /// Lent by a theory whose questions share most of their facts.
    pub(crate) incremental: Option<Incremental>,
    /// Facts that only ask for an extra input. A question that has one gets a shorter search.
    pub(crate) optional: Set<Term>,
    pub(crate) nested: NestedTheory,
    sequences: SequenceTheory,
    sets: SetTheory,
    unicode: UnicodeTheory,
}

pub(crate) struct Incremental {
    pub(crate) solver: z3::IncrementalSolver,
    /// It is not asked about more new facts than this, as it would keep them all.
    pub(crate) most_new_facts: usize,
}

impl Decider {
    pub(crate) fn new(conditions: &Conditions, z3: z3::Client) -> Decider {
        let mut inputs = Vec::new();
        for layout in conditions.layouts.iter().flatten() {
            layout.for_each_variable(&mut |variable, _| inputs.push(variable));
        }
        let mut terms = conditions.terms.clone();
        let nests = Nests::of(&conditions.layouts, &mut terms, &mut inputs);
        Decider {
            terms,
            nested: NestedTheory::new(nests),
            values: Evaluator::default(),
            cache: Cache::default(),
            z3,
            incremental: None,
            optional: Set::default(),
            sequences: SequenceTheory::new(inputs, conditions),
            sets: SetTheory::default(),
            unicode: UnicodeTheory::default(),
        }
    }

    /// Decides `facts`, which are sorted.
    pub(crate) fn decide(&mut self, facts: &[Term]) -> Result<Decision, Unknown> {
        if let Some(decision) = self.cache.decisions.get(facts) {
            return Ok(decision.clone());
        }
        let variables = self.terms.variables(facts);
        let decision = match self.recall(facts, &variables) {
            Some(decision) => decision,
            None => {
                let decision = self.search(facts, &variables)?;
                let decision = within_length_limits(self, decision, facts, &variables)?;
                self.cache.learn(&decision, variables);
                decision
            }
        };
        self.cache
            .decisions
            .insert(facts.to_vec(), decision.clone());
        Ok(decision)
    }

    /// A witness of `facts` and `extra` together, which also becomes the current assignment.
    pub(crate) fn witness(
        &mut self,
        facts: &[Term],
        extra: Term,
    ) -> Result<Option<Witness>, Unknown> {
        let mut facts = facts.to_vec();
        self.terms.split(extra, &mut facts);
        facts.sort_unstable();
        facts.dedup();
        let Decision::Satisfiable(witness) = self.decide(&facts)? else {
            return Ok(None);
        };
        self.load(&witness);
        self.cache.latest.extend(witness.iter().cloned());
        Ok(Some(witness))
    }

    fn recall(&mut self, facts: &[Term], variables: &[Variable]) -> Option<Decision> {
        if let Some(core) = self.cache.core_among(facts) {
            return Some(Decision::Conflict(core));
        }
        if self.terms.has_sequences(facts) {
            // A witness from elsewhere may lie outside the plans that define this answer.
            return None;
        }
        let mut recent = self.cache.recent_witnesses(variables).into_iter();
        let witness = recent.find(|witness| {
            self.load(witness);
            self.all_hold(facts)
        });
        witness.map(Decision::Satisfiable)
    }

    fn search(&mut self, facts: &[Term], variables: &[Variable]) -> Result<Decision, Unknown> {
        if facts.contains(&Term::FALSE) {
            return Ok(Decision::Conflict(Rc::new([Term::FALSE])));
        } else if let Some(core) = opposites(&self.terms, facts) {
            return Ok(Decision::Conflict(core.into()));
        } else if nested::has_nests(self, facts) {
            return nested::decide(self, facts);
        } else if self.terms.has_sequences(facts) {
            return self.with_sequences(|theory, decider| theory.decide(decider, facts, variables));
        } else if self.terms.has_sets(facts) {
            if let Some(decision) = decide_with_known_floats(self, facts, variables)? {
                return Ok(decision);
            }
            let mut theory = mem::take(&mut self.sets);
            let decision = theory.decide(self, facts, variables);
            self.sets = theory;
            return decision;
        } else if let Some(decision) = search_natively(self, facts, variables) {
            return Ok(decision);
        }
        let decision = self.decide_scalars(facts, variables)?;
        if let Decision::Satisfiable(witness) = &decision {
            self.load(witness);
            assert!(
                self.all_hold(facts),
                "Z3's model does not satisfy the conditions"
            );
        }
        Ok(decision)
    }

    /// Some of `facts` that conflict with `extra` by the lemmas alone, at every length.
    pub(crate) fn refute(
        &mut self,
        facts: &[Term],
        extra: Term,
    ) -> Result<Option<Vec<Term>>, Unknown> {
        self.with_sequences(|theory, decider| theory.refute(decider, facts, extra))
    }

    pub(crate) fn with_sequences<T>(
        &mut self,
        work: impl FnOnce(&mut SequenceTheory, &mut Decider) -> T,
    ) -> T {
        let mut theory = mem::take(&mut self.sequences);
        let result = work(&mut theory, self);
        self.sequences = theory;
        result
    }

    /// Decides facts without sequences or sets, past the cache and the local search.
    pub(crate) fn decide_scalars(
        &mut self,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Decision, Unknown> {
        let tests = class_tests(&self.terms, facts);
        if !tests.is_empty() {
            let mut theory = mem::take(&mut self.unicode);
            let decision = theory.decide(self, facts, variables, &tests);
            self.unicode = theory;
            return decision;
        } else if self.terms.has_float_arithmetic(facts) {
            return decide_floats(self, facts);
        }
        let incremental = (self.incremental.as_mut())
            .filter(|it| it.solver.count_new(facts) <= it.most_new_facts)
            .map(|it| &mut it.solver);
        z3::decide(&self.terms, facts, variables, incremental, &mut self.z3)
    }

    /// Makes `assignment` a witness of `facts`, if they hold under it. Those of `variables` that it
    /// leaves out take their simplest values.
    pub(crate) fn confirm(
        &mut self,
        assignment: &[(Variable, Datum)],
        facts: &[Term],
        variables: &[Variable],
    ) -> Option<Decision> {
        for &variable in variables {
            let simplest = self.terms.domain(variable).simplest();
            self.values.set(variable, Datum::Number(simplest));
        }
        self.load(assignment);
        let holds = self.all_hold(facts);
        holds.then(|| Decision::Satisfiable(self.snapshot(variables)))
    }

    pub(crate) fn load(&mut self, assignment: &[(Variable, Datum)]) {
        for (variable, value) in assignment {
            self.values.set(*variable, value.clone());
        }
    }

    pub(crate) fn snapshot(&self, variables: &[Variable]) -> Witness {
        let entry = |&variable: &Variable| (variable, self.values.get(variable).clone());
        variables.iter().map(entry).collect()
    }

    pub(crate) fn all_hold(&mut self, facts: &[Term]) -> bool {
        self.values.all_hold(&self.terms, facts)
    }

    /// Solves `facts` for `variable`, with the others at their current values.
    pub(crate) fn scan(&mut self, variable: Variable, facts: &[Term]) -> Scan {
        scan(&self.terms, &mut self.values, variable, facts)
    }
}
