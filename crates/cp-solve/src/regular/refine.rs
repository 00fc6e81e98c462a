//! Adds to a search the facts that its input breaks, one at a time, until none is left.

use std::rc::Rc;

use super::compile::{Compiler, is_marker};
use super::dfa::{Dfa, MAYBE, NO, Verdict, YES};
use super::search::{Acceptor, GaveUp, Search};
use super::{Outcome, Scope};
use crate::decider::{Decider, Witness};
use crate::facts::own_facts;
use crate::scan::Scan;
use cp_ir::term::{Datum, Map, Number, Range, Term, Terms, Variable};

/// A sequence that must be longer than this is left to plans, which make it of runs.
const FAR: usize = 320;

/// Something that an automaton of a search stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Clause {
    /// This truth may hold.
    Possible(Term),
    /// It is sure to.
    Certain(Term),
    /// This variable is from the first number to the second.
    Within(Variable, usize, usize),
}

pub(super) struct Refiner {
    compiler: Compiler,
    acceptors: Map<Clause, Rc<Acceptor>>,
    /// Questions start alike, so most searches come up again. `None` is one that was given up.
    searches: Map<(Vec<Clause>, Scope), Option<Option<Witness>>>,
}

impl Refiner {
    pub(super) fn new(compiler: Compiler) -> Refiner {
        Refiner {
            compiler,
            acceptors: Map::default(),
            searches: Map::default(),
        }
    }

    pub(super) fn solve(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
        scope: &Scope,
    ) -> Outcome {
        let start = match starting_point(decider, facts, variables, scope) {
            Ok(start) => start,
            Err(outcome) => return outcome,
        };
        let terms = &mut decider.terms;
        let groups = self.compiler.neighbours(terms, facts);
        let truths = Vec::from_iter(groups.iter().map(|it| terms.all(it.iter().copied())));
        let refuted = |clauses: &[Clause]| {
            let used = groups.iter().zip(&truths);
            let used = used.filter(|it| clauses.contains(&Clause::Possible(*it.1)));
            Outcome::Refuted(used.flat_map(|it| it.0).copied().collect())
        };
        let (mut clauses, mut doubtful) = (Vec::new(), None);
        loop {
            match self.search(&mut decider.terms, &clauses, scope) {
                Ok(Some(values)) => {
                    decider.load(&start);
                    decider.load(&values);
                }
                Ok(None) if doubtful.is_none() => return refuted(&clauses),
                Ok(None) | Err(GaveUp) => return Outcome::Unsure(doubtful),
            }
            let mut broken = Vec::from_iter(bound_passed(decider, variables, scope));
            if let [Clause::Within(variable, low, _)] = broken[..]
                && scope.order.first() == Some(&variable)
                && decider.values.get(variable).number() >= low.into()
            {
                // It is already as low as it can be.
                return refuted(&clauses);
            } else if broken.is_empty() {
                let fails = |&&it: &&Term| !decider.values.holds(&decider.terms, it);
                broken.extend(truths.iter().filter(fails).map(|&it| Clause::Possible(it)));
            }
            if broken.is_empty() {
                return Outcome::Found(decider.snapshot(variables));
            }
            let mut next = self.smallest_new(&mut decider.terms, &broken, &clauses);
            if next.is_none() {
                // From here on, a word is only a guess: a simpler one may be right too.
                doubtful.get_or_insert_with(|| decider.snapshot(variables));
                let certain = broken.iter().map(|&clause| match clause {
                    Clause::Possible(truth) => Clause::Certain(truth),
                    other => other,
                });
                let certain = Vec::from_iter(certain.filter(|_| scope.order.is_empty()));
                next = self.smallest_new(&mut decider.terms, &certain, &clauses);
            }
            let Some(next) = next else {
                return Outcome::Unsure(doubtful);
            };
            clauses.push(next);
        }
    }

    /// Of the `wanted` clauses that are not `known`, the one with the smallest automaton.
    fn smallest_new(
        &mut self,
        terms: &mut Terms,
        wanted: &[Clause],
        known: &[Clause],
    ) -> Option<Clause> {
        let new = wanted.iter().filter(|it| !known.contains(it));
        let new: Vec<_> = new.map(|&it| (self.acceptor(terms, it), it)).collect();
        // Ties go by the tables, since the order of terms may differ between machines.
        let smallest = new
            .iter()
            .min_by_key(|(it, _)| (it.dfa.verdicts.len(), &it.dfa));
        smallest.map(|it| it.1)
    }

    fn acceptor(&mut self, terms: &mut Terms, clause: Clause) -> Rc<Acceptor> {
        let compiler = &mut self.compiler;
        let acceptor = self.acceptors.entry(clause).or_insert_with(|| {
            let dfa = match clause {
                Clause::Possible(truth) => compiler.fact(terms, truth).decided(YES),
                Clause::Certain(truth) => compiler.fact(terms, truth).decided(NO),
                Clause::Within(variable, low, high) => compiler.within(terms, variable, low, high),
            };
            Rc::new(Acceptor::new(dfa))
        });
        Rc::clone(acceptor)
    }

    fn search(
        &mut self,
        terms: &mut Terms,
        clauses: &[Clause],
        scope: &Scope,
    ) -> Result<Option<Witness>, GaveUp> {
        let mut key = (
            clauses.to_vec(),
            Scope {
                limits: Vec::new(),
                ..scope.clone()
            },
        );
        key.0.sort_unstable();
        if let Some(known) = self.searches.get(&key) {
            return known.clone().ok_or(GaveUp);
        }
        let acceptors = clauses.iter().map(|&it| self.acceptor(terms, it)).collect();
        let found = Search::new(terms, &self.compiler, acceptors, scope.last)
            .and_then(|search| search.run(&scope.order))
            .map(|values| values.map(Witness::from));
        self.searches.insert(key, found.as_ref().ok().cloned());
        found
    }
}

impl Dfa {
    /// The same, with `verdict` for "maybe".
    fn decided(&self, verdict: Verdict) -> Dfa {
        match self.verdicts.contains(&MAYBE) {
            true => self.with_verdicts([NO, verdict, YES]),
            false => self.clone(),
        }
    }
}

/// A bound of its type or of `scope` that the current value of some variable is outside.
fn bound_passed(decider: &Decider, variables: &[Variable], scope: &Scope) -> Option<Clause> {
    variables.iter().find_map(|&variable| {
        let Datum::Number(value) = decider.values.get(variable) else {
            return None;
        };
        let limit = scope.limits.iter().find(|it| it.0 == variable);
        let range = decider.terms.domain(variable).range();
        let high = limit.map_or(range.high, |it| range.high.min(it.1.into()));
        let end = |it: Number| it.min(u32::MAX.into()).bits() as usize;
        (!Range::new(range.low, high).contains(*value))
            .then(|| Clause::Within(variable, end(range.low), end(high)))
    })
}

/// The value of each variable while no automaton reads it, which is the simplest that it can have.
fn starting_point(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
    scope: &Scope,
) -> Result<Witness, Outcome> {
    for &variable in variables {
        let own = own_facts(&decider.terms, facts, variable);
        if decider.terms.has_sets(&own) {
            return Err(Outcome::Unsure(None));
        }
        let name = decider.terms.variable(variable);
        let limit = scope.limits.iter().find(|it| it.0 == variable);
        match decider.scan(variable, &own) {
            Scan::Impossible(core) => return Err(Outcome::Refuted(core)),
            Scan::Simplest(least) if limit.is_some_and(|it| least > it.1.into()) => {
                return Err(Outcome::Refuted(own));
            }
            Scan::Simplest(_) if decider.terms.sequence_info(variable).is_some() => {
                let plain = decider.values.get(variable).sequence();
                decider.values.set(variable, Datum::Sequence(plain));
            }
            Scan::Simplest(least)
                if least <= FAR.into() || decider.terms.length_limit(variable).is_none() => {}
            _ if is_marker(&decider.terms, name) => {
                decider.values.set(variable, Datum::Number(Number::ZERO))
            }
            _ => return Err(Outcome::Unsure(None)),
        }
    }
    Ok(decider.snapshot(variables))
}
