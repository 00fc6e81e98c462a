//! Decides facts about texts with automata, natively and for all lengths.
//!
//! Most conditions on text are regular: splitting, trimming, searching, patterns, parsing, and
//! lengths and counts against constants, however they are nested. Each such fact becomes a finite
//! automaton ([`compile`]), and a word that all of them accept is an input ([`search`]). Where there
//! is none, the facts conflict. A fact that is not regular, such as `s.contains(t)`, gets an
//! automaton that answers "maybe" where it cannot tell.
//!
//! Facts join the search only once an input has broken them. For `s.len() < 80`,
//! `s.split_whitespace().count() == 0` and `s.split_whitespace().any(|w| w.len() > 3)`, the empty
//! text breaks the third. That alone gives "aaaa", which breaks the second. Those two have no word
//! in common, and so are the core.

mod alphabet;
mod compile;
mod dfa;
mod eliminate;
mod known;
mod refine;
mod search;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use alphabet::{Alphabet, spelled_domain};
use compile::Compiler;
use refine::Refiner;

use crate::decider::{Decider, Witness};
use cp_ir::term::{Domain, Map, Term, Terms, Variable};

/// How far counters follow a total that can turn back: enough to be exact in the shortest plans.
const SLACK: i128 = 8;
/// Each text multiplies the size of a column.
const MAX_TEXTS: usize = 3;

/// Which inputs are looked at, and which of them is wanted.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Scope {
    /// The last character that texts may have.
    pub(crate) last: u32,
    /// Lengths, each with its greatest value.
    pub(crate) limits: Vec<(Variable, usize)>,
    /// Each of these in turn is as simple as it can be.
    pub(crate) order: Vec<Variable>,
}

impl Scope {
    pub(crate) fn any_input() -> Scope {
        Scope {
            last: char::MAX as u32,
            limits: Vec::new(),
            order: Vec::new(),
        }
    }
}

pub(crate) enum Outcome {
    Found(Witness),
    /// These facts have no solution in the scope.
    Refuted(Vec<Term>),
    /// The automata could not tell. They may have an input that they cannot fault, though it is wrong.
    Unsure(Option<Witness>),
}

#[derive(Default)]
pub(crate) struct RegularTheory {
    /// The specification's conditions, which make the alphabets.
    roots: Vec<Term>,
    alphabets: Map<Domain, Rc<Alphabet>>,
    /// By the domain of their alphabet, and their slack.
    refiners: Map<(Domain, i128), Refiner>,
    eliminator: eliminate::Eliminator,
    known: known::KnownValues,
}

impl RegularTheory {
    pub(crate) fn new(roots: Vec<Term>) -> RegularTheory {
        RegularTheory {
            roots,
            ..RegularTheory::default()
        }
    }

    /// The outcome depends on nothing but the arguments and the specification.
    pub(crate) fn solve(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        scope: &Scope,
    ) -> Outcome {
        let variables = decider.terms.variables(facts);
        let doubtful = match self.refine(decider, facts, &variables, scope, SLACK) {
            Outcome::Unsure(doubtful) => doubtful,
            outcome => return outcome,
        };
        let is_spelled = domain_of(&decider.terms, &variables).is_some();
        let Some(plainer) = is_spelled
            .then(|| self.known.put_in(&mut decider.terms, facts))
            .flatten()
        else {
            return Outcome::Unsure(doubtful);
        };
        match self.refine(decider, &plainer.facts, &variables, scope, SLACK) {
            Outcome::Refuted(core) => Outcome::Refuted(plainer.sources(&core)),
            Outcome::Unsure(None) => Outcome::Unsure(doubtful),
            outcome => outcome,
        }
    }

    /// Whether `facts`, of which [`solve`](Self::solve) is unsure, conflict once a variable is eliminated.
    pub(crate) fn refutes(&mut self, decider: &mut Decider, facts: &[Term]) -> bool {
        let is_spelled = domain_of(&decider.terms, &decider.terms.variables(facts)).is_some();
        is_spelled
            && self
                .eliminator
                .ways(&mut decider.terms, facts)
                .iter()
                .any(|facts| {
                    // Such a proof holds at every length, so it has no use for slack.
                    let variables = decider.terms.variables(facts);
                    let outcome = self.refine(decider, facts, &variables, &Scope::any_input(), 0);
                    facts.contains(&Term::FALSE) || matches!(outcome, Outcome::Refuted(_))
                })
    }

    fn refine(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
        scope: &Scope,
        slack: i128,
    ) -> Outcome {
        let terms = &mut decider.terms;
        let Some(domain) = domain_of(terms, variables) else {
            return Outcome::Unsure(None);
        };
        let refiner = self.refiners.entry((domain, slack)).or_insert_with(|| {
            let alphabet = self.alphabets.entry(domain);
            let alphabet =
                alphabet.or_insert_with(|| Alphabet::new(terms, &self.roots, domain).into());
            Refiner::new(Compiler::new(terms, Rc::clone(alphabet), slack))
        });
        refiner.solve(decider, facts, variables, scope)
    }
}

/// That of the largest alphabet which spells one of `variables`, unless they have too many texts.
fn domain_of(terms: &Terms, variables: &[Variable]) -> Option<Domain> {
    let domains = Vec::from_iter(variables.iter().filter_map(|&it| spelled_domain(terms, it)));
    let largest = domains.iter().max_by_key(|domain| domain.range().high);
    largest.copied().filter(|_| domains.len() <= MAX_TEXTS)
}
