//! The small language that conditions are translated to: truths and mathematical integers.
//!
//! Terms are total, shared and simplified as they are built, so equal terms have equal ids. Rust's
//! panics are separate terms, made by the translation. Where a condition panics, its other terms
//! may have any value.

mod build;
mod decimal;
mod definedness;
mod domain;
mod evaluate;
mod float;
mod hash;
mod number;
mod origin;
mod pools;
mod rewrite;
mod sequences;
pub mod sets;
pub mod unicode;

use std::sync::Arc;

pub use domain::Domain;
pub use evaluate::{Datum, Evaluator, binary};
pub use float::{FloatOp, FloatType, magnitude, negated};
pub use hash::{Map, Set};
pub use number::{Number, Range};
pub use origin::Unwritten;
pub use pools::PoolRead;

pub use sequences::{
    Automaton, Fold, Loop, Sequence, SequenceInfo, SequenceOp, State, Stretch, Subject,
};

use crate::value::IntType;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    pub const FALSE: Term = Term(0);
    pub const TRUE: Term = Term(1);
    pub const ZERO: Term = Term(2);
    pub const ONE: Term = Term(3);

    /// Its position among the terms of its [`Terms`].
    fn index(self) -> usize {
        self.0 as usize
    }

    pub fn truth(value: bool) -> Term {
        Term(value.into())
    }
}

/// One unknown: a parameter, or a part of one. They are ordered as `simplest` takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operation whose result is cut to the bits of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrapping {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
}

cp_message::message!(
    enum Wrapping {
        Add,
        Subtract,
        Multiply,
        And,
        Or,
        Xor,
    }
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Truth(bool),
    Constant(Number),
    Variable(Variable),
    Not,
    /// Of two or more arguments, sorted.
    And,
    Or,
    /// If, then, else: of truths or of numbers.
    Choose,
    Equal,
    Less,
    /// A Unicode predicate of a code point.
    InClass(unicode::CharClass),
    Add,
    Subtract,
    Multiply,
    /// Euclidean, so the remainder is never negative.
    Divide,
    Remainder,
    /// Its argument, which lies in this range wherever its value matters.
    Narrow(Range),
    Wrapping(Wrapping, IntType),
    /// Of a number that is not negative.
    CountOnes,
    /// Of the codes of floats.
    Float(FloatOp, FloatType),
    Set(sets::SetOp),
    Sequence(SequenceOp),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub arguments: Vec<Term>,
    pub is_truth: bool,
    /// Bounds on the value. A truth is 0 or 1.
    pub range: Range,
    /// The variables below this node, sorted.
    pub variables: Arc<[Variable]>,
    pub depth: u32,
}

/// All the terms and variables of a specification.
///
/// Floats, sets and sequences each keep what only they need in tables of their own.
#[derive(Clone, Debug)]
pub struct Terms {
    nodes: Vec<Node>,
    ids: Map<(Op, Vec<Term>), Term>,
    domains: Vec<Domain>,
    floats: float::Tables,
    sets: sets::Tables,
    sequences: sequences::Tables,
    origins: origin::Tables,
    /// By the length of each pool, its rows of starts and lengths.
    pools: Map<Variable, (Variable, Variable)>,
}

impl Default for Terms {
    fn default() -> Terms {
        let mut terms = Terms {
            nodes: Vec::new(),
            ids: Map::default(),
            domains: Vec::new(),
            floats: float::Tables::default(),
            sets: sets::Tables::default(),
            sequences: sequences::Tables::default(),
            origins: origin::Tables::default(),
            pools: Map::default(),
        };
        terms.intern(Op::Truth(false), Vec::new(), Range::new(0, 0));
        terms.intern(Op::Truth(true), Vec::new(), Range::new(1, 1));
        terms.constant(0);
        terms.constant(1);
        terms
    }
}

impl std::ops::Index<Term> for Terms {
    type Output = Node;
    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }
}

impl Terms {
    pub fn declare(&mut self, domain: Domain) -> Variable {
        self.domains.push(domain);
        Variable(self.domains.len() as u32 - 1)
    }

    pub fn domain(&self, variable: Variable) -> Domain {
        self.domains[variable.index()]
    }

    /// Shrinks a domain, once an enum's variants are all known.
    pub fn restrict(&mut self, variable: Variable, domain: Domain) {
        self.domains[variable.index()] = domain;
    }

    pub fn as_constant(&self, term: Term) -> Option<Number> {
        match self[term].op {
            Op::Constant(number) => Some(number),
            _ => None,
        }
    }

    pub fn mentions(&self, term: Term, variable: Variable) -> bool {
        self[term].variables.contains(&variable)
    }

    /// The variables of all of `terms`, sorted.
    pub fn variables(&self, terms: &[Term]) -> Vec<Variable> {
        let mut variables = Vec::new();
        for &term in terms {
            variables.extend_from_slice(&self[term].variables);
        }
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// `roots` and every term below them, each once.
    pub fn reachable(&self, roots: &[Term]) -> Vec<Term> {
        // A term is younger than its arguments. A bit for each older one costs less than hashing.
        let words = roots.iter().max().map_or(0, |last| last.index() / 64 + 1);
        let seen = &mut vec![0u64; words][..];
        let (mut pending, mut found) = (roots.to_vec(), Vec::new());
        while let Some(term) = pending.pop() {
            let (word, bit) = (term.0 as usize / 64, 1 << (term.0 % 64));
            if seen[word] & bit == 0 {
                seen[word] |= bit;
                found.push(term);
                pending.extend_from_slice(&self[term].arguments);
            }
        }
        found
    }

    /// Adds to `facts` the smallest truths that together say `term`.
    pub fn split(&mut self, term: Term, facts: &mut Vec<Term>) {
        let node = &self[term];
        match node.op {
            Op::Truth(true) => {}
            Op::And => node
                .arguments
                .clone()
                .into_iter()
                .for_each(|part| self.split(part, facts)),
            Op::Not if self[node.arguments[0]].op == Op::Or => {
                for part in self[node.arguments[0]].arguments.clone() {
                    let denied = self.not(part);
                    self.split(denied, facts);
                }
            }
            _ => facts.push(term),
        }
    }

    fn intern(&mut self, op: Op, arguments: Vec<Term>, range: Range) -> Term {
        let key = (op, arguments);
        if let Some(&term) = self.ids.get(&key) {
            return term;
        }
        let arguments = key.1.clone();
        let is_truth = match op {
            Op::Truth(_) | Op::Not | Op::And | Op::Or | Op::Equal | Op::Less => true,
            Op::InClass(_) | Op::Set(sets::SetOp::Has) => true,
            Op::Sequence(SequenceOp::Fold(Fold::Any | Fold::Accepts(_), _)) => true,
            Op::Choose => self[arguments[1]].is_truth,
            _ => false,
        };
        let variables = match op {
            Op::Variable(variable) => Arc::from([variable]),
            Op::Sequence(op) => self.sequence_variables(op, &arguments),
            _ => self.shared_variables(&arguments),
        };
        let depth = 1 + arguments
            .iter()
            .map(|&argument| self[argument].depth)
            .max()
            .unwrap_or(0);
        self.floats.record(op, &arguments);
        self.sets.record(op, &arguments);
        self.sequences.record(op, &arguments, &variables);
        let term = Term(self.nodes.len() as u32);
        self.nodes.push(Node {
            op,
            arguments,
            is_truth,
            range,
            variables,
            depth,
        });
        self.ids.insert(key, term);
        term
    }

    /// Most nodes have the variables of one argument, and share its list.
    fn shared_variables(&self, arguments: &[Term]) -> Arc<[Variable]> {
        let mut lists = arguments
            .iter()
            .map(|&term| &self[term].variables)
            .filter(|list| !list.is_empty());
        match lists.next() {
            Some(first) if lists.all(|list| list == first) => Arc::clone(first),
            _ => self.variables(arguments).into(),
        }
    }
}
