//! What the solver and its Z3 worker process say to each other: one JSON message a line.
//!
//! The worker keeps a table of formula nodes, to which each query appends those that it has not
//! been sent yet. So a large fact crosses the pipe once, however often it is asked about.

use crate::term::{Number, Range, Wrapping};
use crate::value::IntType;

/// The only argument of a program that is started as a worker.
pub const WORKER_ARGUMENT: &str = "--z3-worker";

/// A position in the worker's table. A node's arguments come before it.
pub type NodeId = usize;

/// Asks whether some values of `variables` make all of `facts` true.
#[derive(Debug)]
pub struct Query {
    /// Whether to empty the table and drop the incremental solvers first.
    pub starts_over: bool,
    pub new_nodes: Vec<Node>,
    pub facts: Vec<NodeId>,
    pub variables: Vec<NodeId>,
    pub method: Method,
    pub memory_limit_bytes: u64,
}

cp_message::message!(struct Query {
    starts_over, new_nodes, facts, variables, method, memory_limit_bytes,
});

/// Every method is exact, so the answer does not depend on which one gives it.
#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// One solver that all queries share, and that keeps no facts. It starts quickest.
    Shared(Encoding),
    /// A new solver, which preprocesses far more. Its conflicts name all the facts.
    Fresh(Encoding),
    /// The solver of this number, which keeps its facts, as integers, for later queries.
    Incremental(usize),
}

cp_message::message!(
    enum Method {
        Shared(value),
        Fresh(value),
        Incremental(value),
    }
);

#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Integers,
    Bits,
}

cp_message::message!(
    enum Encoding {
        Integers,
        Bits,
    }
);

#[derive(Debug)]
pub struct Node {
    pub operation: Operation,
    pub arguments: Vec<NodeId>,
    /// Bounds on the value.
    pub range: Range,
}

cp_message::message!(struct Node { operation, arguments, range });

/// The operations of terms that concern only truths and integers, with the same meanings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Truth(bool),
    Constant(Number),
    /// Takes any value within the node's bounds.
    Variable,
    /// Likewise, but no surrogate.
    CharVariable,
    Not,
    And,
    Or,
    Choose,
    Equal,
    Less,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Narrow,
    Wrapping(Wrapping, IntType),
    CountOnes,
}

cp_message::message!(
    enum Operation {
        Truth(value),
        Constant(value),
        Variable,
        CharVariable,
        Not,
        And,
        Or,
        Choose,
        Equal,
        Less,
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
        Narrow,
        Wrapping(a, b),
        CountOnes,
    }
);

#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    /// The worker's first message, with Z3's version.
    Ready(String),
    /// A value for each of the query's variables.
    Model(Vec<Number>),
    /// The positions, among the query's facts, of some that conflict.
    Core(Vec<usize>),
    GaveUp,
    /// Z3 has passed the query's limit, and the worker waits to be killed.
    OutOfMemory,
}

cp_message::message!(
    enum Reply {
        Ready(value),
        Model(value),
        Core(value),
        GaveUp,
        OutOfMemory,
    }
);
