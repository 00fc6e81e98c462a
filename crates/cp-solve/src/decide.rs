//! Decides one group of facts.

use std::collections::VecDeque;
use std::rc::Rc;

use super::scan::Scan;
use super::{Bound, Solver, Unknown};
use cp_ir::term::{Datum, Map, Term, Variable};

/// How many recent witnesses are tried before searching.
const RECENT_WITNESSES: usize = 12;
/// Moving more variables than this, one by one, costs more than asking Z3.
const MAX_MOVES: usize = 8;

/// A value for each variable of some facts, sorted by variable.
pub(super) type Witness = Rc<[(Variable, Datum)]>;

#[derive(Clone)]
pub(super) enum Verdict {
    Satisfiable(Witness),
    /// Some of the facts, which are proven to conflict.
    Conflict(Rc<[Term]>),
    NoneWithin(Bound),
}

#[derive(Default)]
pub(super) struct Memory {
    verdicts: Map<Vec<Term>, Verdict>,
    /// By their last fact.
    cores: Map<Term, Vec<Rc<[Term]>>>,
    /// By their variables, latest first.
    witnesses: Map<Vec<Variable>, VecDeque<Witness>>,
    /// The value of each variable in the latest witness that has it.
    latest: Map<Variable, Datum>,
    pub(super) simplest: Map<Vec<Term>, Witness>,
    pub(super) sequences: super::sequences::SequenceMemory,
    pub(super) spares: super::spares::Spares,
}

impl Solver {
    /// Sorts `facts` into groups that share no variable. Each group is sorted.
    pub(super) fn groups(&self, mut facts: Vec<Term>) -> Vec<Vec<Term>> {
        fn root(parents: &mut [usize], mut index: usize) -> usize {
            while parents[index] != index {
                parents[index] = parents[parents[index]];
                index = parents[index];
            }
            index
        }
        facts.sort_unstable();
        facts.dedup();
        let mut parents: Vec<usize> = (0..facts.len()).collect();
        let mut first_user: Map<Variable, usize> = Map::default();
        for (index, &fact) in facts.iter().enumerate() {
            for &variable in self.terms[fact].variables.iter() {
                let other = *first_user.entry(variable).or_insert(index);
                let (a, b) = (root(&mut parents, index), root(&mut parents, other));
                parents[a.max(b)] = a.min(b);
            }
        }
        let mut groups = vec![Vec::new(); facts.len()];
        for (index, &fact) in facts.iter().enumerate() {
            groups[root(&mut parents, index)].push(fact);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }

    /// Decides `facts`, which are sorted.
    pub(super) fn decide(&mut self, facts: &[Term]) -> Result<Verdict, Unknown> {
        if let Some(verdict) = self.memory.verdicts.get(facts) {
            return Ok(verdict.clone());
        }
        let variables = self.terms.variables(facts);
        let verdict = match self.recall(facts, &variables) {
            Some(verdict) => verdict,
            None => {
                let verdict = self.search(facts, &variables)?;
                let verdict = self.limited(verdict, facts, &variables)?;
                self.remember(&verdict, variables);
                verdict
            }
        };
        self.memory.verdicts.insert(facts.to_vec(), verdict.clone());
        Ok(verdict)
    }

    /// A witness of `facts` and `extra` together, which is also left in `self.values`.
    pub(super) fn witness(
        &mut self,
        facts: &[Term],
        extra: Term,
    ) -> Result<Option<Witness>, Unknown> {
        let mut facts = facts.to_vec();
        self.terms.split(extra, &mut facts);
        facts.sort_unstable();
        facts.dedup();
        let Verdict::Satisfiable(witness) = self.decide(&facts)? else {
            return Ok(None);
        };
        self.load(&witness);
        self.memory.latest.extend(witness.iter().cloned());
        Ok(Some(witness))
    }

    fn recall(&mut self, facts: &[Term], variables: &[Variable]) -> Option<Verdict> {
        let mut cores = facts
            .iter()
            .filter_map(|fact| self.memory.cores.get(fact))
            .flatten();
        if let Some(core) =
            cores.find(|core| core.iter().all(|fact| facts.binary_search(fact).is_ok()))
        {
            return Some(Verdict::Conflict(Rc::clone(core)));
        }
        if self.terms.has_sequences(facts) {
            // A witness from elsewhere may lie outside the plans that define this answer.
            return None;
        }
        let recent = self.memory.witnesses.get(variables)?.clone();
        let witness = recent.into_iter().find(|witness| {
            self.load(witness);
            self.all_hold(facts)
        });
        witness.map(Verdict::Satisfiable)
    }

    fn remember(&mut self, verdict: &Verdict, variables: Vec<Variable>) {
        match verdict {
            Verdict::Satisfiable(witness) => {
                let recent = self.memory.witnesses.entry(variables).or_default();
                recent.push_front(Rc::clone(witness));
                recent.truncate(RECENT_WITNESSES);
                self.memory.latest.extend(witness.iter().cloned());
            }
            Verdict::Conflict(core) => {
                if let Some(&last) = core.iter().max() {
                    self.memory
                        .cores
                        .entry(last)
                        .or_default()
                        .push(Rc::clone(core));
                }
            }
            Verdict::NoneWithin(_) => {}
        }
    }

    fn search(&mut self, facts: &[Term], variables: &[Variable]) -> Result<Verdict, Unknown> {
        if let Some(&fact) = facts.iter().find(|&&fact| fact == Term::FALSE) {
            return Ok(Verdict::Conflict(Rc::new([fact])));
        }
        if self.terms.has_sequences(facts) {
            return self.decide_sequences(facts, variables);
        } else if self.needs_sets(facts) {
            return self.decide_sets(facts, variables);
        }
        let verdict = match self.search_natively(facts, variables) {
            Some(verdict) => return Ok(verdict),
            None => self.ask_z3(facts, variables)?,
        };
        if let Verdict::Satisfiable(witness) = &verdict {
            self.load(witness);
            assert!(
                self.all_hold(facts),
                "Z3's model does not satisfy the conditions"
            );
        }
        Ok(verdict)
    }

    /// Gives each variable the simplest value that its own facts allow, and then moves one
    /// variable at a time.
    fn search_natively(&mut self, facts: &[Term], variables: &[Variable]) -> Option<Verdict> {
        for &variable in variables {
            if let Scan::Impossible(core) = self.scan(variable, &self.own_facts(facts, variable)) {
                return Some(Verdict::Conflict(core.into()));
            }
        }
        let mut holds = self.all_hold(facts) || self.resume(facts, variables);
        let movable = variables.iter().rev().take(MAX_MOVES);
        for &variable in movable.filter(|_| variables.len() > 1) {
            if holds {
                break;
            }
            holds = self.improve(variable, facts) && self.all_hold(facts);
        }
        holds.then(|| Verdict::Satisfiable(self.snapshot(variables)))
    }

    /// Whether `facts` hold once each variable has its latest value, where its own facts allow
    /// that. A question mostly differs from the one before in one variable. If not, nothing changes.
    fn resume(&mut self, facts: &[Term], variables: &[Variable]) -> bool {
        // With float arithmetic, luck here could change a bounded verdict.
        if variables.len() < 2 || self.terms.has_float_arithmetic(facts) {
            return false;
        }
        let before = self.snapshot(variables);
        for (variable, simplest) in before.iter() {
            if let Some(latest) = self.memory.latest.get(variable) {
                self.values.set(*variable, latest.clone());
                if !self.all_hold(&self.own_facts(facts, *variable)) {
                    self.values.set(*variable, simplest.clone());
                }
            }
        }
        let holds = self.all_hold(facts);
        if !holds {
            self.load(&before);
        }
        holds
    }

    /// Moves `variable` to the simplest value found at which its facts hold, if there is one.
    pub(super) fn improve(&mut self, variable: Variable, facts: &[Term]) -> bool {
        let before = self.values.get(variable).clone();
        let affected: Vec<Term> = facts
            .iter()
            .copied()
            .filter(|&fact| self.terms.mentions(fact, variable))
            .collect();
        let found = !self.terms.has_sequences(&affected)
            && matches!(
                self.scan(variable, &affected),
                Scan::Simplest(_) | Scan::Found
            );
        if !found {
            self.values.set(variable, before);
        }
        found
    }

    /// Those of `facts` that are about `variable` alone.
    pub(super) fn own_facts(&self, facts: &[Term], variable: Variable) -> Vec<Term> {
        facts
            .iter()
            .copied()
            .filter(|&fact| *self.terms[fact].variables == [variable] && !self.terms[fact].iterates)
            .collect()
    }

    pub(super) fn load(&mut self, assignment: &[(Variable, Datum)]) {
        for (variable, value) in assignment {
            self.values.set(*variable, value.clone());
        }
    }

    pub(super) fn snapshot(&self, variables: &[Variable]) -> Witness {
        variables
            .iter()
            .map(|&variable| (variable, self.values.get(variable).clone()))
            .collect()
    }

    pub(super) fn all_hold(&mut self, facts: &[Term]) -> bool {
        facts
            .iter()
            .all(|&fact| self.values.holds(&self.terms, fact))
    }

    pub(super) fn ask_z3(
        &mut self,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Verdict, Unknown> {
        if let tests @ [_, ..] = &self.class_tests(facts)[..] {
            return self.decide_classes(facts, variables, tests);
        }
        if self.terms.has_float_arithmetic(facts) {
            return self.decide_floats(facts);
        }
        let standing = self.memory.sequences.standing(facts);
        super::z3::decide(&self.terms, facts, variables, standing, &mut self.z3)
    }
}
