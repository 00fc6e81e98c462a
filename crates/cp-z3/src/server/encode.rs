//! Turns nodes into Z3's terms. Only Bool, Int and bit-vector terms are used, which mean the same
//! in every version.

use std::rc::Rc;

use cp_ir::protocol::{Node, NodeId, Operation, Reply};
use cp_ir::term::{Domain, Map, Number, Range};
use z3::ast::Bool;
use z3::{Model, Solver};

/// A way to write integers in Z3.
pub(super) trait Theory: Clone {
    fn constant(number: Number) -> Self;
    /// An unknown that can take at least the values of `range`.
    fn variable(index: u32, range: Range) -> Self;
    fn equal(&self, other: &Self) -> Bool;
    fn less(&self, other: &Self) -> Bool;
    fn choose(test: &Bool, then: &Self, otherwise: &Self) -> Self;
    /// The arithmetic operation of `node`.
    fn operate(nodes: &[Node], node: &Node, arguments: &[Self]) -> Self;
    fn read(&self, model: &Model) -> Option<Number>;
}

/// The nodes that one solver has been given.
pub(super) struct Encoder<T> {
    solver: Rc<Solver>,
    variables: u32,
    truths: Map<NodeId, Bool>,
    numbers: Map<NodeId, T>,
}

impl<T: Theory> Encoder<T> {
    pub(super) fn new(solver: &Rc<Solver>) -> Self {
        Encoder {
            solver: Rc::clone(solver),
            variables: 0,
            truths: Map::default(),
            numbers: Map::default(),
        }
    }

    /// Declares those of `variables` that are new, and confines each to its domain.
    pub(super) fn declare(&mut self, nodes: &[Node], variables: &[NodeId]) {
        for &variable in variables {
            if self.numbers.contains_key(&variable) {
                continue;
            }
            let Node {
                operation, range, ..
            } = nodes[variable];
            let unknown = T::variable(self.variables, range);
            let outside = |range: Range| {
                Bool::or(&[
                    unknown.less(&T::constant(range.low)),
                    T::constant(range.high).less(&unknown),
                ])
            };
            self.solver.assert(outside(range).not());
            if operation == Operation::CharVariable {
                self.solver.assert(outside(Domain::SURROGATES));
            }
            self.variables += 1;
            self.numbers.insert(variable, unknown);
        }
    }

    /// The values of `variables`, after a check that succeeded.
    pub(super) fn model(&self, variables: &[NodeId]) -> Reply {
        let read = |model: Model| {
            let value = |variable| self.numbers[variable].read(&model);
            variables.iter().map(value).collect::<Option<_>>()
        };
        let values = self.solver.get_model().and_then(read);
        values.map_or(Reply::GaveUp, Reply::Model)
    }

    pub(super) fn truth(&mut self, nodes: &[Node], id: NodeId) -> Bool {
        if let Some(known) = self.truths.get(&id) {
            return known.clone();
        }
        let Node {
            operation,
            arguments,
            ..
        } = &nodes[id];
        let truth = match (*operation, &arguments[..]) {
            (Operation::Truth(value), _) => Bool::from_bool(value),
            (Operation::Not, &[inner]) => self.truth(nodes, inner).not(),
            (Operation::And, parts) => Bool::and(&self.truths(nodes, parts)),
            (Operation::Or, parts) => Bool::or(&self.truths(nodes, parts)),
            (Operation::Choose, &[test, a, b]) => {
                let test = self.truth(nodes, test);
                test.ite(&self.truth(nodes, a), &self.truth(nodes, b))
            }
            (Operation::Equal, &[a, b]) => self.number(nodes, a).equal(&self.number(nodes, b)),
            (Operation::Less, &[a, b]) => self.number(nodes, a).less(&self.number(nodes, b)),
            (operation, _) => unreachable!("{operation:?} is not a truth"),
        };
        self.truths.insert(id, truth.clone());
        truth
    }

    fn truths(&mut self, nodes: &[Node], ids: &[NodeId]) -> Vec<Bool> {
        ids.iter().map(|&id| self.truth(nodes, id)).collect()
    }

    fn number(&mut self, nodes: &[Node], id: NodeId) -> T {
        if let Some(known) = self.numbers.get(&id) {
            return known.clone();
        }
        let node @ Node {
            operation,
            arguments,
            ..
        } = &nodes[id];
        let number = match (*operation, &arguments[..]) {
            (Operation::Constant(number), _) => T::constant(number),
            (Operation::Choose, &[test, a, b]) => {
                let test = self.truth(nodes, test);
                let (then, otherwise) = (self.number(nodes, a), self.number(nodes, b));
                let chosen = T::choose(&test, &then, &otherwise);
                // Otherwise Z3 bounds a count only after deciding each of its parts.
                if [nodes[a].operation, nodes[b].operation]
                    == [Number::ONE, Number::ZERO].map(Operation::Constant)
                {
                    self.solver.assert(chosen.less(&otherwise).not());
                    self.solver.assert(then.less(&chosen).not());
                }
                chosen
            }
            // The evaluator gives 0 for a divisor of 0, where Z3 would allow any number.
            (Operation::Divide | Operation::Remainder, &[a, b])
                if nodes[b].range.contains(Number::ZERO) =>
            {
                let (zero, sides) = (
                    T::constant(Number::ZERO),
                    [a, b].map(|side| self.number(nodes, side)),
                );
                T::choose(
                    &sides[1].equal(&zero),
                    &zero,
                    &T::operate(nodes, node, &sides),
                )
            }
            (_, arguments) => {
                let encode = |&argument: &NodeId| self.number(nodes, argument);
                let arguments: Vec<T> = arguments.iter().map(encode).collect();
                T::operate(nodes, node, &arguments)
            }
        };
        self.numbers.insert(id, number.clone());
        number
    }
}
