//! What earlier questions have shown.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::decider::{Decision, Witness};
use cp_ir::term::{Datum, Map, Term, Variable};

/// How many witnesses are kept for one list of variables.
const RECENT_WITNESSES: usize = 12;

/// Lists of facts are sorted.
#[derive(Default)]
pub(crate) struct Cache {
    pub(crate) decisions: Map<Vec<Term>, Decision>,
    pub(crate) simplest: Map<Vec<Term>, Witness>,
    /// The value of each variable in the latest witness that has it.
    pub(crate) latest: Map<Variable, Datum>,
    /// Facts that conflict, by the last of them.
    cores: Map<Term, Vec<Rc<[Term]>>>,
    /// By their variables, latest first.
    witnesses: Map<Vec<Variable>, VecDeque<Witness>>,
}

impl Cache {
    /// Some of `facts` that are known to conflict.
    pub(crate) fn core_among(&self, facts: &[Term]) -> Option<Rc<[Term]>> {
        let cores = facts.iter().filter_map(|fact| self.cores.get(fact));
        let applies =
            |core: &&Rc<[Term]>| core.iter().all(|fact| facts.binary_search(fact).is_ok());
        cores.flatten().find(applies).cloned()
    }

    pub(crate) fn recent_witnesses(&self, variables: &[Variable]) -> Vec<Witness> {
        let recent = self.witnesses.get(variables);
        recent.into_iter().flatten().cloned().collect()
    }

    /// Keeps what `decision` can tell about other facts.
    pub(crate) fn learn(&mut self, decision: &Decision, variables: Vec<Variable>) {
        match decision {
            Decision::Satisfiable(witness) => {
                let recent = self.witnesses.entry(variables).or_default();
                recent.push_front(Rc::clone(witness));
                recent.truncate(RECENT_WITNESSES);
                self.latest.extend(witness.iter().cloned());
            }
            Decision::Conflict(core) => {
                if let Some(&last) = core.iter().max() {
                    self.cores.entry(last).or_default().push(Rc::clone(core));
                }
            }
            Decision::NoneWithin(_) => {}
        }
    }
}
