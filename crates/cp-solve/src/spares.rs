//! The unknowns that stand in for what Z3 is not told, and the way back from their values.

use super::Solver;
use super::decide::Verdict;
use cp_ir::term::{Datum, Domain, Map, Term, Terms, Variable};

/// Unknowns that are used again by each question, so that similar questions share their terms.
#[derive(Default)]
pub(super) struct Spares(Map<Purpose, Map<Domain, Pool>>);

/// Keeps apart the unknowns of two stages of one question.
type Purpose = &'static str;

#[derive(Default)]
struct Pool {
    variables: Vec<Variable>,
    used: usize,
}

impl Spares {
    /// Frees the unknowns of the last question.
    pub(super) fn restart(&mut self, purpose: Purpose) {
        for pool in self.0.entry(purpose).or_default().values_mut() {
            pool.used = 0;
        }
    }

    pub(super) fn next(&mut self, terms: &mut Terms, purpose: Purpose, domain: Domain) -> Term {
        let pools = self.0.entry(purpose).or_default();
        let pool = pools.entry(domain).or_default();
        if pool.used == pool.variables.len() {
            pool.variables.push(terms.declare(domain));
        }
        pool.used += 1;
        terms.variable(pool.variables[pool.used - 1])
    }

    pub(super) fn in_use(&self, purpose: Purpose) -> Vec<Variable> {
        let pools = self.0.get(purpose).into_iter().flat_map(Map::values);
        let used = pools.flat_map(|pool| &pool.variables[..pool.used]);
        used.copied().collect()
    }
}

impl Solver {
    /// The verdict on `facts`, if they hold under `assignment`. Those of `variables` that it leaves
    /// out are free.
    pub(super) fn confirm(
        &mut self,
        assignment: &[(Variable, Datum)],
        facts: &[Term],
        variables: &[Variable],
    ) -> Option<Verdict> {
        for &variable in variables {
            let simplest = self.terms.domain(variable).simplest();
            self.values.set(variable, Datum::Number(simplest));
        }
        self.load(assignment);
        let holds = self.all_hold(facts);
        holds.then(|| Verdict::Satisfiable(self.snapshot(variables)))
    }
}
