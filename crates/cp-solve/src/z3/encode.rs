//! Turns terms into Z3's, leaving numbers to a theory.

use ::z3::ast::Bool;
use ::z3::{Model, Solver};

use cp_ir::term::{Domain, Map, Node, Number, Op, Range, Term, Terms, Variable};

/// A way to write integers in Z3.
pub(super) trait Theory: Clone {
    fn constant(number: Number) -> Self;
    /// An unknown that can take at least the values of `range`.
    fn variable(index: u32, range: Range) -> Self;
    fn equal(&self, other: &Self) -> Bool;
    fn less(&self, other: &Self) -> Bool;
    fn choose(test: &Bool, then: &Self, otherwise: &Self) -> Self;
    /// The arithmetic operation of `node`.
    fn operate(terms: &Terms, node: &Node, arguments: &[Self]) -> Self;
    fn read(&self, model: &Model) -> Option<Number>;
}

/// The terms that one solver has been given.
pub(super) struct Encodings<T> {
    variables: Map<Variable, T>,
    truths: Map<Term, Bool>,
    numbers: Map<Term, T>,
}

impl<T> Default for Encodings<T> {
    fn default() -> Self {
        Encodings {
            variables: Map::default(),
            truths: Map::default(),
            numbers: Map::default(),
        }
    }
}

pub(super) struct Encoder<'a, T> {
    terms: &'a Terms,
    known: Encodings<T>,
    solver: &'a Solver,
}

impl<'a, T: Theory> Encoder<'a, T> {
    pub(super) fn new(terms: &'a Terms, variables: &[Variable], solver: &'a Solver) -> Self {
        Encoder::resume(terms, Encodings::default(), variables, solver)
    }

    /// Declares those of `variables` that are new, and confines each to its domain.
    pub(super) fn resume(
        terms: &'a Terms,
        mut known: Encodings<T>,
        variables: &[Variable],
        solver: &'a Solver,
    ) -> Self {
        for &variable in variables {
            if known.variables.contains_key(&variable) {
                continue;
            }
            let domain = terms.domain(variable);
            let unknown = T::variable(known.variables.len() as u32, domain.range());
            let outside = |range: Range| {
                Bool::or(&[
                    unknown.less(&T::constant(range.low)),
                    T::constant(range.high).less(&unknown),
                ])
            };
            solver.assert(outside(domain.range()).not());
            if domain == Domain::Char {
                solver.assert(outside(Domain::SURROGATES));
            }
            known.variables.insert(variable, unknown);
        }
        Encoder {
            terms,
            known,
            solver,
        }
    }

    pub(super) fn into_encodings(self) -> Encodings<T> {
        self.known
    }

    pub(super) fn read(&self, variable: Variable, model: &Model) -> Option<Number> {
        self.known.variables[&variable].read(model)
    }

    pub(super) fn truth(&mut self, term: Term) -> Bool {
        if let Some(known) = self.known.truths.get(&term) {
            return known.clone();
        }
        let node = &self.terms[term];
        let truth = match (node.op, &node.arguments[..]) {
            (Op::Truth(value), _) => Bool::from_bool(value),
            (Op::Not, &[inner]) => self.truth(inner).not(),
            (Op::And, parts) => Bool::and(
                &parts
                    .iter()
                    .map(|&part| self.truth(part))
                    .collect::<Vec<_>>(),
            ),
            (Op::Or, parts) => Bool::or(
                &parts
                    .iter()
                    .map(|&part| self.truth(part))
                    .collect::<Vec<_>>(),
            ),
            (Op::Choose, &[test, a, b]) => self.truth(test).ite(&self.truth(a), &self.truth(b)),
            (Op::Equal, &[a, b]) => self.number(a).equal(&self.number(b)),
            (Op::Less, &[a, b]) => self.number(a).less(&self.number(b)),
            (op, _) => unreachable!("{op:?} is not a truth"),
        };
        self.known.truths.insert(term, truth.clone());
        truth
    }

    fn number(&mut self, term: Term) -> T {
        if let Some(known) = self.known.numbers.get(&term) {
            return known.clone();
        }
        let node = &self.terms[term];
        let number = match (node.op, &node.arguments[..]) {
            (Op::Constant(number), _) => T::constant(number),
            (Op::Variable(variable), _) => self.known.variables[&variable].clone(),
            (Op::Choose, &[test, a, b]) => {
                let chosen = T::choose(&self.truth(test), &self.number(a), &self.number(b));
                // Otherwise Z3 bounds a count only after deciding each of its parts.
                if (a, b) == (Term::ONE, Term::ZERO) {
                    let (low, high) = (self.number(b), self.number(a));
                    self.solver.assert(chosen.less(&low).not());
                    self.solver.assert(high.less(&chosen).not());
                }
                chosen
            }
            (_, arguments) => {
                let arguments: Vec<T> = arguments
                    .iter()
                    .map(|&argument| self.number(argument))
                    .collect();
                T::operate(self.terms, node, &arguments)
            }
        };
        self.known.numbers.insert(term, number.clone());
        number
    }
}
