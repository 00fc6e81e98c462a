//! Answers a query by the [`Method`] that it names.

use std::rc::Rc;

use cp_ir::protocol::{Encoding, Method, Node, NodeId, Query, Reply};
use cp_ir::term::Map;
use z3::ast::Bool;
use z3::{Params, SatResult, Solver};

use super::bits::Bits;
use super::encode::{Encoder, Theory};
use super::integers::Integers;

pub(super) struct Solvers {
    nodes: Vec<Node>,
    /// Holds no facts between queries, so that a hard fact slows only its own. Making a solver
    /// costs as much as many queries do.
    shared: Rc<Solver>,
    incremental: Map<usize, Guarded<Integers>>,
}

impl Solvers {
    pub(super) fn new() -> Self {
        Solvers {
            nodes: Vec::new(),
            shared: new_solver(),
            incremental: Map::default(),
        }
    }

    pub(super) fn answer(&mut self, mut query: Query) -> Reply {
        if query.starts_over {
            self.nodes.clear();
            self.incremental.clear();
        }
        self.nodes.append(&mut query.new_nodes);
        match query.method {
            Method::Shared(Encoding::Integers) => self.ask_shared::<Integers>(&query),
            Method::Shared(Encoding::Bits) => self.ask_shared::<Bits>(&query),
            Method::Fresh(Encoding::Integers) => self.ask_fresh::<Integers>(&query),
            Method::Fresh(Encoding::Bits) => self.ask_fresh::<Bits>(&query),
            Method::Incremental(number) => (self.incremental.entry(number))
                .or_insert_with(|| Guarded::new(new_solver()))
                .ask(&self.nodes, &query),
        }
    }

    fn ask_shared<T: Theory>(&self, query: &Query) -> Reply {
        self.shared.push();
        let reply = Guarded::<T>::new(Rc::clone(&self.shared)).ask(&self.nodes, query);
        self.shared.pop(1);
        reply
    }

    fn ask_fresh<T: Theory>(&self, query: &Query) -> Reply {
        let solver = new_solver();
        let mut encoder = Encoder::<T>::new(&solver);
        encoder.declare(&self.nodes, &query.variables);
        for &fact in &query.facts {
            solver.assert(encoder.truth(&self.nodes, fact));
        }
        match solver.check() {
            SatResult::Sat => encoder.model(&query.variables),
            SatResult::Unsat => Reply::Core((0..query.facts.len()).collect()),
            SatResult::Unknown => Reply::GaveUp,
        }
    }
}

fn new_solver() -> Rc<Solver> {
    let (solver, mut params) = (Solver::new(), Params::new());
    // Ctrl-C should end the worker with the compiler, not just one query.
    params.set_bool("ctrl_c", false);
    solver.set_params(&params);
    Rc::new(solver)
}

/// A solver whose facts each hold only under a literal of their own. A query assumes the literals
/// of its facts, and Z3's unsatisfiable core then says which of them conflict.
struct Guarded<T> {
    solver: Rc<Solver>,
    encoder: Encoder<T>,
    literals: Map<NodeId, Bool>,
}

impl<T: Theory> Guarded<T> {
    fn new(solver: Rc<Solver>) -> Self {
        Guarded {
            encoder: Encoder::new(&solver),
            solver,
            literals: Map::default(),
        }
    }

    fn ask(&mut self, nodes: &[Node], query: &Query) -> Reply {
        self.encoder.declare(nodes, &query.variables);
        let mut assumed = Vec::new();
        for &fact in &query.facts {
            let number = self.literals.len();
            let literal = self.literals.entry(fact).or_insert_with(|| {
                let literal = Bool::new_const(format!("fact{number}"));
                (self.solver).assert(literal.implies(self.encoder.truth(nodes, fact)));
                literal
            });
            assumed.push(literal.clone());
        }
        match self.solver.check_assumptions(&assumed) {
            SatResult::Sat => self.encoder.model(&query.variables),
            SatResult::Unsat => {
                let core = self.solver.get_unsat_core();
                let positions = 0..assumed.len();
                Reply::Core(
                    positions
                        .filter(|&at| core.contains(&assumed[at]))
                        .collect(),
                )
            }
            SatResult::Unknown => Reply::GaveUp,
        }
    }
}
