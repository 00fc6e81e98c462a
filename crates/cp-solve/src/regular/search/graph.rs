//! The product of some automata, built only as far as a search goes.

use std::collections::VecDeque;
use std::rc::Rc;

use super::columns::{Column, Columns};
use crate::regular::compile::Compiler;
use crate::regular::dfa::{Dfa, Inputs, Interner, NO};
use cp_ir::term::{Map, Op, Terms, Variable};

const MAX_MARKERS: usize = 8;
/// Stands for the distance from a state that never leads to acceptance.
const NEVER: u32 = u32::MAX;

/// An automaton that accepts where its verdict is not [`NO`].
pub(in crate::regular) struct Acceptor {
    pub(in crate::regular) dfa: Dfa,
    /// For each state, how many symbols lead to acceptance.
    distances: Box<[u32]>,
}

impl Acceptor {
    pub(in crate::regular) fn new(dfa: Dfa) -> Acceptor {
        let (next, count) = (&*dfa.next, dfa.verdicts.len());
        // The transitions into a state are a linked list, of their indices plus one.
        let (heads, links) = (&mut vec![0; count][..], &mut vec![0; next.len()][..]);
        let mut transition = 0;
        while transition < next.len() {
            let target = next[transition] as usize;
            (links[transition], heads[target]) = (heads[target], transition + 1);
            transition += 1;
        }
        let mut distances: Box<[u32]> = vec![NEVER; count].into();
        let mut queue = VecDeque::from_iter((0..count).filter(|&it| dfa.verdicts[it] != NO));
        queue.iter().for_each(|&state| distances[state] = 0);
        while let Some(state) = queue.pop_front() {
            let mut link = heads[state];
            while link > 0 {
                let source = (link - 1) / dfa.symbols;
                if distances[source] == NEVER {
                    distances[source] = distances[state] + 1;
                    queue.push_back(source);
                }
                link = links[link - 1];
            }
        }
        Acceptor { dfa, distances }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    Marker(usize),
    /// By its place in [`Graph::columns`].
    Column(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// A bit for each marker that has come.
    pub(super) placed: u32,
    /// The sum of the automata's distances to acceptance.
    pub(super) distance: u32,
    pub(super) can_end: bool,
}

/// Moves, each with the node that it leads to.
type Edges = Rc<[(Move, usize)]>;

/// A move, and the symbol that it is to each automaton. A marker that one ignores is `usize::MAX`.
type Step = (Move, u32, Box<[usize]>);

/// A node is the markers that have come, the characters that go on, and a state of each automaton.
/// Nodes from which some automaton cannot accept are left out.
pub(super) struct Graph {
    acceptors: Vec<Rc<Acceptor>>,
    /// The first are the lengths of the sequences.
    pub(super) markers: Vec<Variable>,
    pub(super) spelling: Columns,
    pub(super) columns: Vec<Column>,
    pub(super) nodes: Vec<Node>,
    numbers: Interner,
    edges: Vec<Option<Edges>>,
    steps: Map<(u32, u32), Rc<[Step]>>,
}

impl Graph {
    /// Its node 0 is the start. Texts have no character above `last`.
    pub(super) fn new(
        terms: &Terms,
        compiler: &Compiler,
        acceptors: Vec<Rc<Acceptor>>,
        last: u32,
    ) -> Option<Graph> {
        let inputs =
            (acceptors.iter()).fold(Inputs::default(), |all, it| all.union(&it.dfa.inputs));
        let spelling = Columns::new(
            terms,
            &compiler.alphabet,
            &compiler.comparisons,
            &inputs,
            last,
        )?;
        let lengths = spelling
            .texts
            .iter()
            .filter_map(|&it| terms.sequence_info(it));
        let mut markers: Vec<Variable> = lengths.map(|info| info.length).collect();
        // The fields of one sequence's items would have to end together.
        if (1..markers.len()).any(|at| markers[..at].contains(&markers[at])) {
            return None;
        }
        let mut others = terms.variables(&inputs.markers);
        others.retain(|it| !markers.contains(it));
        markers.append(&mut others);
        if markers.len() > MAX_MARKERS {
            return None;
        }
        let mut graph = Graph {
            acceptors,
            markers,
            spelling,
            columns: Vec::new(),
            nodes: Vec::new(),
            numbers: Interner::default(),
            edges: Vec::new(),
            steps: Map::default(),
        };
        let distances = graph.acceptors.iter().map(|it| it.distances[0]);
        let distance = distances.fold(0, u32::saturating_add);
        graph.number_of(&vec![0; graph.acceptors.len() + 2], distance);
        Some(graph)
    }

    fn number_of(&mut self, key: &[u32], distance: u32) -> usize {
        let number = self.numbers.number_of(key) as usize;
        if number == self.nodes.len() {
            self.edges.push(None);
            self.nodes.push(Node {
                placed: key[0],
                distance,
                can_end: self.spelling.can_end(key[1]),
            });
        }
        number
    }

    /// The markers first, and then the columns from the simplest on.
    pub(super) fn edges(&mut self, terms: &Terms, compiler: &Compiler, node: usize) -> Edges {
        if let Some(known) = &self.edges.as_slice()[node] {
            return Rc::clone(known);
        }
        let from: Box<[u32]> = self.numbers.get(node).into();
        let steps = self.steps(terms, compiler, from[0], from[1]);
        let acceptors = self.acceptors.clone();
        let rows = acceptors.iter().zip(&from[2..]).map(|(it, &state)| {
            let row = &it.dfa.next[state as usize * it.dfa.symbols..];
            (row, &*it.distances)
        });
        let rows: Box<[(&[u32], &[u32])]> = rows.collect();
        let (mut edges, mut to, mut rest) = (Vec::new(), from.clone(), &*steps);
        'steps: while let [(step, pending, symbols), others @ ..] = rest {
            rest = others;
            let (mut distance, mut at) = (0, 0);
            while at < rows.len() {
                let state = match symbols[at] {
                    usize::MAX => from[at + 2],
                    symbol => rows[at].0[symbol],
                };
                match rows[at].1[state as usize] {
                    NEVER => continue 'steps,
                    own => distance += own,
                }
                to[at + 2] = state;
                at += 1;
            }
            to[0] = match step {
                Move::Marker(marker) => from[0] | 1 << *marker,
                Move::Column(_) => from[0],
            };
            to[1] = *pending;
            edges.push((*step, self.number_of(&to, distance)));
        }
        let edges: Edges = edges.into();
        self.edges[node] = Some(Rc::clone(&edges));
        edges
    }

    fn steps(
        &mut self,
        terms: &Terms,
        compiler: &Compiler,
        placed: u32,
        pending: u32,
    ) -> Rc<[Step]> {
        if let Some(known) = self.steps.get(&(placed, pending)) {
            return Rc::clone(known);
        }
        let (texts, mut steps) = (self.spelling.sequences, Vec::new());
        for (marker, &variable) in self.markers.iter().enumerate() {
            let cuts_character =
                marker < texts && self.spelling.next_part(pending, marker).is_some();
            if placed >> marker & 1 == 0 && !cuts_character {
                let symbol = |it: &Rc<Acceptor>| {
                    let mut names = it.dfa.inputs.markers.iter();
                    let own = names.position(|&name| terms[name].op == Op::Variable(variable));
                    own.unwrap_or(usize::MAX)
                };
                let symbols = self.acceptors.iter().map(symbol).collect();
                steps.push((Move::Marker(marker), pending, symbols));
            }
        }
        if placed.count_ones() < self.markers.len() as u32 || !self.spelling.can_end(pending) {
            let ended = placed & ((1 << texts) - 1);
            for column in &*self.spelling.at(&compiler.comparisons, pending, ended) {
                let letter_of = &|track| self.spelling.letter(column, track);
                let symbols = self
                    .acceptors
                    .iter()
                    .map(|it| it.dfa.inputs.column(letter_of));
                let step = Move::Column(self.columns.len());
                steps.push((step, column.pending, symbols.collect()));
                self.columns.push(column.clone());
            }
        }
        let steps: Rc<[Step]> = steps.into();
        self.steps.insert((placed, pending), Rc::clone(&steps));
        steps
    }
}
