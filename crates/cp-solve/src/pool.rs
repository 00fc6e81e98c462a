//! Auxiliary variables that each question uses again, so that similar questions share their terms.

use cp_ir::term::{Domain, Map, Term, Terms, Variable};

#[derive(Default)]
pub(crate) struct VariablePool(Map<Domain, Stock>);

#[derive(Default)]
struct Stock {
    variables: Vec<Variable>,
    used: usize,
}

impl VariablePool {
    /// Frees the variables of the last question.
    pub(crate) fn restart(&mut self) {
        for stock in self.0.values_mut() {
            stock.used = 0;
        }
    }

    pub(crate) fn next(&mut self, terms: &mut Terms, domain: Domain) -> Term {
        let stock = self.0.entry(domain).or_default();
        if stock.used == stock.variables.len() {
            stock.variables.push(terms.declare(domain));
        }
        stock.used += 1;
        terms.variable(stock.variables[stock.used - 1])
    }

    pub(crate) fn in_use(&self) -> Vec<Variable> {
        let used = self.0.values().flat_map(|it| &it.variables[..it.used]);
        used.copied().collect()
    }
}
