//! Decides facts with float arithmetic, which Z3 would take seconds to minutes over.
//!
//! A solution is found by native search, and so holds in real IEEE arithmetic. A conflict is proven
//! by ranges, or by the laws of rounding. What neither settles within a fixed number of steps is
//! reported as a bounded verdict.

mod bounds;
mod ladder;
mod laws;
mod network;
mod search;

use bounds::point;
use network::Region;
use search::{Outcome, Search};

use super::decide::{Verdict, Witness};
use super::{Solver, Unknown};
use cp_ir::term::{Datum, Domain, Map, Number, Op, Range, Term, Variable};

/// Steps of search before a proof is tried, and after it has failed.
const FIRST_STEPS: usize = 6_000;
const MORE_STEPS: usize = 500_000;
/// How many values are tried for a float in a sequence before one more digit is allowed.
const PATIENCE: usize = 8;

impl Solver {
    pub(super) fn decide_floats(&mut self, facts: &[Term]) -> Result<Verdict, Unknown> {
        let mut search = Search::new(&self.terms, facts, &mut self.values);
        let Some(root) = search.root() else {
            return Ok(Verdict::Conflict(facts.into()));
        };
        let mut outcome = search.explore(&root, FIRST_STEPS);
        if let Outcome::OutOfSteps = outcome {
            let nodes = search.network.terms;
            let relaxed = self.relax(facts, &nodes, &root);
            outcome = match self.decide(&relaxed)? {
                Verdict::Conflict(_) => Outcome::Impossible,
                _ => self.search_further(facts, &root)?,
            };
        }
        Ok(match outcome {
            Outcome::Found(solution) => Verdict::Satisfiable(self.assignment(facts, solution)),
            Outcome::Impossible => Verdict::Conflict(facts.into()),
            Outcome::OutOfSteps => Verdict::NoneWithin(super::Bound::FloatSearch),
        })
    }

    /// The simplest solution that search finds. `known` serves only if it finds none.
    pub(super) fn simplest_with_floats(
        &mut self,
        facts: &[Term],
        known: &Witness,
    ) -> Result<Witness, Unknown> {
        let mut search = Search::new(&self.terms, facts, &mut self.values);
        let root = search.root().expect("facts that have a solution");
        let outcome = match search.explore(&root, FIRST_STEPS) {
            Outcome::OutOfSteps => self.search_further(facts, &root)?,
            outcome => outcome,
        };
        let start = match outcome {
            Outcome::Found(solution) => solution,
            _ => known.iter().map(|(_, value)| value.number()).collect(),
        };
        let solution = Search::new(&self.terms, facts, &mut self.values).simplify(root, start);
        let simplest = self.assignment(facts, solution);
        self.memory
            .simplest
            .insert(facts.to_vec(), simplest.clone());
        Ok(simplest)
    }

    /// The simplest value of the float `term` in any solution of `facts`, which have one.
    pub(super) fn simplest_float(
        &mut self,
        domain: Domain,
        term: Term,
        facts: &[Term],
    ) -> Result<Number, Unknown> {
        let (mut known, mut patience) = (None, usize::MAX);
        if self.terms.has_float_arithmetic(facts) && self.witness(facts, Term::TRUE)?.is_some() {
            (known, patience) = (Some(self.values.value(&self.terms, term)), PATIENCE);
        }
        let narrow = |range: Range| {
            let is_within = self.terms.within(term, range);
            Ok(self.witness(facts, is_within)?.map(|_| range))
        };
        let simplest = ladder::climb(domain, domain.range(), known, patience, narrow)?;
        Ok(simplest.expect("facts that have a solution"))
    }

    fn assignment(&self, facts: &[Term], solution: Vec<Number>) -> Witness {
        let values = solution.into_iter().map(Datum::Number);
        self.terms
            .variables(facts)
            .into_iter()
            .zip(values)
            .collect()
    }

    /// Ranges say little about bits and remainders, so the exact solver first fixes the integers.
    fn search_further(&mut self, facts: &[Term], root: &Region) -> Result<Outcome, Unknown> {
        let variables = Search::new(&self.terms, facts, &mut self.values)
            .network
            .variables;
        let is_exact = |&fact: &Term| !self.terms.has_float_arithmetic(&[fact]);
        let mut exact: Vec<Term> = facts.iter().copied().filter(is_exact).collect();
        let mut places = Map::default();
        for (variable, domain, at) in variables {
            if !matches!(domain, Domain::Float(_)) {
                let term = self.terms.variable(variable);
                let is_within = self.terms.within(term, root[at]);
                self.terms.split(is_within, &mut exact);
                places.insert(variable, at);
            }
        }
        let mut guided = root.clone();
        for group in self.groups(exact) {
            let is_integer = |variable: &Variable| places.contains_key(variable);
            if self.terms.variables(&group).iter().all(is_integer) {
                for (variable, value) in self.simplest_of(&group)?.iter().flat_map(|all| all.iter())
                {
                    guided[places[variable]] = point(value.number());
                }
            }
        }
        let mut search = Search::new(&self.terms, facts, &mut self.values);
        if guided != *root
            && let Some(guided) = search.network.narrow(guided)
            && let found @ Outcome::Found(_) = search.explore(&guided, MORE_STEPS / 10)
        {
            return Ok(found);
        }
        Ok(search.explore(root, MORE_STEPS))
    }

    /// Integer facts that every solution of `facts` satisfies: each operation becomes an unknown
    /// that keeps to its range in `root`, and to the laws.
    fn relax(&mut self, facts: &[Term], nodes: &[Term], root: &Region) -> Vec<Term> {
        let mut stated = [facts, &laws::laws(&mut self.terms, facts)].concat();
        for (&term, &range) in nodes.iter().zip(root) {
            if let Op::Float(..) = self.terms[term].op {
                stated.push(self.terms.within(term, range));
            }
        }
        let (mut relaxed, mut done) = (Vec::new(), Map::default());
        for fact in stated {
            let fact = self.without_rounding(fact, &mut done);
            self.terms.split(fact, &mut relaxed);
        }
        relaxed.sort_unstable();
        relaxed.dedup();
        relaxed
    }

    fn without_rounding(&mut self, term: Term, done: &mut Map<Term, Term>) -> Term {
        if !self.terms[term].rounds {
            return term;
        } else if let Some(&result) = done.get(&term) {
            return result;
        }
        let (op, mut arguments) = (self.terms[term].op, self.terms[term].arguments.clone());
        let result = if let Op::Float(op, ty) = op {
            let unknown = self.terms.declare(Domain::Integer(op.range(ty)));
            self.terms.variable(unknown)
        } else {
            for argument in &mut arguments {
                *argument = self.without_rounding(*argument, done);
            }
            self.terms.make(op, arguments)
        };
        done.insert(term, result);
        result
    }
}
