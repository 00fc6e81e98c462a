//! Decides facts about the strings and sequences within the items of a sequence.
//!
//! Such a *nest* is solved with a few *slots*, each an item with variables of its own. With two,
//! `v.iter().any(|s| s.len() > 3)` becomes `0 < n && a.len() > 3 || 1 < n && b.len() > 3`, where `n`
//! is at most 2. That is a question for the other theories. More slots are tried in a fixed series
//! of [`Stage`]s. A conflict is proven for any number of items from the lemmas of sequences, and
//! what neither settles is a bounded verdict.

mod lift;
mod peel;
mod proof;
mod table;

use std::rc::Rc;

use cp_ir::term::{Map, Term, Terms, Variable};
pub(crate) use table::Nests;

use crate::decider::{Decider, Decision, Witness};
use crate::facts::independent_groups;
use crate::lengths::simplest_within_limits;
use crate::{Bound, Unknown};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stage {
    slots: usize,
    /// Whether there may be more items, which then equal the last slot.
    repeats: bool,
}

const fn exactly(slots: usize) -> Stage {
    Stage {
        slots,
        repeats: false,
    }
}

const STAGES: [Stage; 3] = [exactly(2), exactly(4), exactly(8)];

/// Only for facts that plainly need more items.
const LONG_STAGES: [Stage; 2] = [
    Stage {
        slots: 4,
        repeats: true,
    },
    exactly(table::MOST_SLOTS),
];

#[derive(Default)]
pub(crate) struct NestedTheory {
    pub(crate) nests: Rc<Nests>,
    /// What each fact becomes, by the stage and the nests that have slots.
    peeled: Map<(Stage, Vec<usize>, Term), Rc<[Term]>>,
}

impl NestedTheory {
    pub(crate) fn new(nests: Nests) -> Self {
        Self {
            nests: Rc::new(nests),
            ..Self::default()
        }
    }
}

/// Whether these facts are for this theory.
pub(crate) fn has_nests(decider: &Decider, facts: &[Term]) -> bool {
    let nests = &decider.nested.nests;
    !nests.is_empty() && !nests.among(&decider.terms.variables(facts)).is_empty()
}

pub(crate) fn decide(decider: &mut Decider, facts: &[Term]) -> Result<Decision, Unknown> {
    Question::new(decider, facts)
        .search(decider, |decider, group| decider.witness(group, Term::TRUE))
}

/// The simplest input in the first stage that has one.
pub(crate) fn simplest(decider: &mut Decider, facts: &[Term]) -> Result<Option<Witness>, Unknown> {
    Ok(
        match Question::new(decider, facts).search(decider, simplest_within_limits)? {
            Decision::Satisfiable(witness) => Some(witness),
            Decision::Conflict(_) | Decision::NoneWithin(_) => None,
        },
    )
}

type Solve = fn(&mut Decider, &[Term]) -> Result<Option<Witness>, Unknown>;

struct Question<'a> {
    facts: &'a [Term],
    variables: Vec<Variable>,
    nests: Rc<Nests>,
    /// The nests that the facts look into.
    open: Vec<usize>,
}

impl<'a> Question<'a> {
    fn new(decider: &Decider, facts: &'a [Term]) -> Self {
        let (variables, nests) = (
            decider.terms.variables(facts),
            Rc::clone(&decider.nested.nests),
        );
        Question {
            facts,
            open: nests.among(&variables),
            variables,
            nests,
        }
    }

    fn search(&self, decider: &mut Decider, solve: Solve) -> Result<Decision, Unknown> {
        let (mut searched, mut is_plainly_short) = (exactly(0), false);
        for stage in STAGES {
            if self.slots(stage) == self.slots(searched) {
                break;
            }
            searched = stage;
            let (longer, culprits) = match self.attempt(decider, stage, solve)? {
                Decision::Conflict(culprits) => {
                    (self.is_longer(&mut decider.terms, stage), culprits)
                }
                Decision::NoneWithin(bound) if stage != STAGES[0] => {
                    let proof = self.refute(decider, Term::TRUE)?;
                    return Ok(proof.map_or(Decision::NoneWithin(bound), |core| {
                        Decision::Conflict(core.into())
                    }));
                }
                Decision::NoneWithin(_) => (Term::TRUE, Rc::from([])),
                found @ Decision::Satisfiable(_) => return Ok(found),
            };
            if let Some(core) = self.refute(decider, longer)? {
                return Ok(Decision::Conflict(
                    decider.terms.facts(&[&core, &*culprits].concat()).into(),
                ));
            }
            is_plainly_short = culprits.iter().any(|&fact| {
                self.peeled(decider, stage, fact)
                    .is_ok_and(|it| it.contains(&Term::FALSE))
            });
        }
        let longer = self.is_longer(&mut decider.terms, searched);
        let is_short = decider.terms.not(longer);
        if is_plainly_short || self.refute(decider, is_short)?.is_some() {
            for stage in LONG_STAGES {
                if let found @ Decision::Satisfiable(_) = self.attempt(decider, stage, solve)? {
                    return Ok(found);
                }
                searched = stage;
            }
        }
        let fewest = self.slots(searched).into_iter().min();
        Ok(Decision::NoneWithin(Bound::Items(fewest.unwrap_or(0))))
    }

    fn refute(&self, decider: &mut Decider, extra: Term) -> Result<Option<Vec<Term>>, Unknown> {
        let lengths = Vec::from_iter(self.open.iter().map(|&nest| self.nests[nest].length));
        proof::refute(decider, self.facts, &lengths, extra)
    }

    /// How many each open nest has.
    fn slots(&self, stage: Stage) -> Vec<usize> {
        self.open
            .iter()
            .map(|&nest| self.nests[nest].slots_at(stage.slots).len())
            .collect()
    }

    /// Whether some open nest has more items than slots.
    fn is_longer(&self, terms: &mut Terms, stage: Stage) -> Term {
        let mut each = Vec::new();
        for (&nest, slots) in self.open.iter().zip(self.slots(stage)) {
            let (length, slots) = (
                terms.variable(self.nests[nest].length),
                terms.constant(slots),
            );
            each.push(terms.less(slots, length));
        }
        terms.any(each)
    }

    fn peeled(
        &self,
        decider: &mut Decider,
        stage: Stage,
        fact: Term,
    ) -> Result<Rc<[Term]>, Unknown> {
        let key = (stage, self.open.clone(), fact);
        if let Some(known) = decider.nested.peeled.get(&key) {
            return Ok(Rc::clone(known));
        }
        let facts = Rc::from(peel::fact(
            &mut decider.terms,
            &self.nests,
            &self.open,
            stage,
            fact,
        )?);
        Ok(Rc::clone(decider.nested.peeled.entry(key).or_insert(facts)))
    }

    /// A conflict here is only one within the stage.
    fn attempt(
        &self,
        decider: &mut Decider,
        stage: Stage,
        solve: Solve,
    ) -> Result<Decision, Unknown> {
        let (mut all, mut peeled) = (Vec::new(), Vec::new());
        if !stage.repeats {
            let longer = self.is_longer(&mut decider.terms, stage);
            let is_short = decider.terms.not(longer);
            decider.terms.split(is_short, &mut all);
        }
        for &fact in self.facts {
            let facts = self.peeled(decider, stage, fact)?;
            if facts.contains(&Term::FALSE) {
                return Ok(Decision::Conflict(Rc::from([fact])));
            }
            all.extend_from_slice(&facts);
            peeled.push((fact, facts));
        }
        let (groups, mut assignment) = (independent_groups(&decider.terms, all), Vec::new());
        for group in &groups {
            match decider.decide(group)? {
                Decision::Satisfiable(_) => {}
                Decision::Conflict(core) => {
                    peeled.retain(|(_, facts)| facts.iter().any(|fact| core.contains(fact)));
                    return Ok(Decision::Conflict(
                        peeled.iter().map(|(fact, _)| *fact).collect(),
                    ));
                }
                missed @ Decision::NoneWithin(_) => return Ok(missed),
            }
        }
        for group in &groups {
            assignment.extend_from_slice(&solve(decider, group)?.unwrap_or_default());
        }
        for &nest in &self.open {
            let lifted = lift::rows(decider, &self.nests, nest, stage.slots, &assignment);
            assignment.extend(lifted);
        }
        // Facts without the guards of their condition may read past the end of an item.
        let confirmed = decider.confirm(&assignment, self.facts, &self.variables);
        Ok(confirmed.unwrap_or(Decision::NoneWithin(Bound::Items(stage.slots))))
    }
}
