//! Writes terms as the nodes of a worker's table, each once.

use cp_ir::protocol::{Node, NodeId, Operation};
use cp_ir::term::{Domain, Map, Op, Term, Terms, Variable};

/// What one worker has been sent of one specification's terms.
#[derive(Default)]
pub(super) struct Exported {
    terms: Map<Term, NodeId>,
    variables: Map<Variable, NodeId>,
    count: usize,
    /// The end of the table, which goes with the next query.
    pub(super) unsent: Vec<Node>,
}

impl Exported {
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(super) fn variable(&mut self, terms: &Terms, variable: Variable) -> NodeId {
        if let Some(&id) = self.variables.get(&variable) {
            return id;
        }
        let domain = terms.domain(variable);
        let id = self.push(Node {
            operation: match domain {
                Domain::Char => Operation::CharVariable,
                _ => Operation::Variable,
            },
            arguments: Vec::new(),
            range: domain.range(),
        });
        self.variables.insert(variable, id);
        id
    }

    pub(super) fn term(&mut self, terms: &Terms, term: Term) -> NodeId {
        if let Some(&id) = self.terms.get(&term) {
            return id;
        }
        let node = &terms[term];
        let operation = match node.op {
            Op::Variable(variable) => return self.variable(terms, variable),
            Op::Truth(value) => Operation::Truth(value),
            Op::Constant(number) => Operation::Constant(number),
            Op::Not => Operation::Not,
            Op::And => Operation::And,
            Op::Or => Operation::Or,
            Op::Choose => Operation::Choose,
            Op::Equal => Operation::Equal,
            Op::Less => Operation::Less,
            Op::Add => Operation::Add,
            Op::Subtract => Operation::Subtract,
            Op::Multiply => Operation::Multiply,
            Op::Divide => Operation::Divide,
            Op::Remainder => Operation::Remainder,
            Op::Narrow(_) => Operation::Narrow,
            Op::Wrapping(op, ty) => Operation::Wrapping(op, ty),
            Op::CountOnes => Operation::CountOnes,
            op => unreachable!("{op:?} was not reduced to integers"),
        };
        let export = |&argument: &Term| self.term(terms, argument);
        let arguments = node.arguments.iter().map(export).collect();
        let id = self.push(Node {
            operation,
            arguments,
            range: node.range,
        });
        self.terms.insert(term, id);
        id
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.unsent.push(node);
        self.count += 1;
        self.count - 1
    }
}
