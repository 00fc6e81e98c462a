//! Decides comparisons between many integers as difference constraints, by Bellman-Ford.
//!
//! `a < b` says `a - b <= -1`: an edge from `b` to `a` of weight -1. Lowering each variable to what
//! its edges allow ends in a solution, unless a cycle has a negative weight. `a < b`, `b <= c` and
//! `c == a` make such a cycle, and so are a conflict. A constant is a difference from the node of 0.

use crate::decider::{Decider, Decision, Witness};
use cp_ir::term::{Datum, Domain, Number, Op, Set, Term, Terms, Variable};

/// Fewer are quickly settled by moving one at a time, or by Z3.
const MANY: usize = 6;
/// Sums of numbers within this cannot overflow.
const LARGEST: i128 = 1 << 80;

/// `to - from <= weight`. The variables are the nodes from 1 on.
struct Edge {
    from: usize,
    to: usize,
    weight: i128,
    /// The facts that say so, and `Term::TRUE` for none.
    reasons: [Term; 2],
}

/// `None` if the comparisons among `facts` have a solution that some other fact refuses.
pub(crate) fn decide(
    decider: &mut Decider,
    facts: &[Term],
    variables: &[Variable],
) -> Option<Decision> {
    let edges = edges(&decider.terms, facts, variables)?;
    match lower(&edges, variables.len() + 1) {
        Ok(values) => {
            let value =
                |(&variable, value)| (variable, Datum::Number(Number::Small(value - values[0])));
            let assignment = Vec::from_iter(variables.iter().zip(&values[1..]).map(value));
            decider.confirm(&assignment, facts, variables)
        }
        Err(mut core) => {
            core.retain(|&fact| fact != Term::TRUE);
            core.sort_unstable();
            core.dedup();
            Some(Decision::Conflict(core.into()))
        }
    }
}

/// The simplest solution of `facts`, which have one, if they are all comparisons.
///
/// The values that a variable has in solutions lie between its shortest paths to and from 0,
/// without a hole. So each can take the one nearest zero, and no dead end follows.
pub(crate) fn simplest(terms: &Terms, facts: &[Term], variables: &[Variable]) -> Option<Witness> {
    let edges = edges(terms, facts, variables)?;
    let stated: Set<Term> = edges.iter().flat_map(|edge| edge.reasons).collect();
    if !facts.iter().all(|fact| stated.contains(fact)) {
        return None;
    }
    let mut ranges = vec![(-LARGEST, LARGEST); variables.len() + 1];
    for node in 0..ranges.len() {
        let value = 0.max(ranges[node].0).min(ranges[node].1);
        let mut is_narrowed = ranges[node] != (value, value);
        ranges[node] = (value, value);
        while std::mem::take(&mut is_narrowed) {
            for edge in &edges {
                let (low, high) = (
                    ranges[edge.to].0 - edge.weight,
                    ranges[edge.from].1 + edge.weight,
                );
                is_narrowed |= low > ranges[edge.from].0 || high < ranges[edge.to].1;
                ranges[edge.from].0 = low.max(ranges[edge.from].0);
                ranges[edge.to].1 = high.min(ranges[edge.to].1);
            }
        }
    }
    let values = ranges[1..]
        .iter()
        .map(|range| Datum::Number(Number::Small(range.0)));
    Some(variables.iter().copied().zip(values).collect())
}

fn small(number: Number) -> Option<i128> {
    match number {
        Number::Small(number) if (-LARGEST..LARGEST).contains(&number) => Some(number),
        _ => None,
    }
}

fn edges(terms: &Terms, facts: &[Term], variables: &[Variable]) -> Option<Vec<Edge>> {
    if variables.len() < MANY {
        return None;
    }
    let mut edges = Vec::new();
    let mut add = |(from, a): (usize, i128), (to, b): (usize, i128), gap: i128, fact| {
        let (weight, reasons) = (a - b - gap, [fact, Term::TRUE]);
        edges.push(Edge {
            from,
            to,
            weight,
            reasons,
        });
    };
    for (index, &variable) in variables.iter().enumerate() {
        let Domain::Integer(range) = terms.domain(variable) else {
            return None;
        };
        add((index + 1, 0), (0, small(range.low)?), 0, Term::TRUE);
        add((0, small(range.high)?), (index + 1, 0), 0, Term::TRUE);
    }
    let mut unequal = Vec::new();
    for &fact in facts {
        let is_denied = terms[fact].op == Op::Not;
        let node = &terms[if is_denied {
            terms[fact].arguments[0]
        } else {
            fact
        }];
        let side = |index: usize| shifted(terms, *node.arguments.get(index)?, variables);
        let (Some(a), Some(b)) = (side(0), side(1)) else {
            continue;
        };
        match (node.op, is_denied) {
            (Op::Less, false) => add(b, a, 1, fact),
            (Op::Less, true) => add(a, b, 0, fact),
            (Op::Equal, false) => {
                add(a, b, 0, fact);
                add(b, a, 0, fact);
            }
            (Op::Equal, true) => unequal.push((a, b, fact)),
            _ => {}
        }
    }
    // `a <= b` and `a != b` say `a < b`.
    for ((a, x), (b, y), fact) in unequal {
        for edge in &mut edges {
            let bound = (edge.from, edge.to, edge.weight);
            if edge.reasons[1] == Term::TRUE && (bound == (a, b, x - y) || bound == (b, a, y - x)) {
                (edge.weight, edge.reasons[1]) = (edge.weight - 1, fact);
            }
        }
    }
    Some(edges)
}

/// A term as a node plus a constant.
fn shifted(terms: &Terms, term: Term, variables: &[Variable]) -> Option<(usize, i128)> {
    let node = &terms[term];
    let plain = |index: usize| match terms[node.arguments[index]].op {
        Op::Constant(_) | Op::Variable(_) => shifted(terms, node.arguments[index], variables),
        _ => None,
    };
    match node.op {
        Op::Constant(number) => Some((0, small(number)?)),
        Op::Variable(variable) => Some((variables.binary_search(&variable).ok()? + 1, 0)),
        Op::Add | Op::Subtract => match (node.op, plain(0)?, plain(1)?) {
            (Op::Add, (0, a), (node, b)) | (Op::Add, (node, a), (0, b)) => Some((node, a + b)),
            (Op::Subtract, (node, a), (0, b)) => Some((node, a - b)),
            _ => None,
        },
        _ => None,
    }
}

/// A value for each node, or the reasons of a negative cycle.
fn lower(edges: &[Edge], nodes: usize) -> Result<Vec<i128>, Vec<Term>> {
    let mut values = vec![0; nodes];
    // The edge that last lowered each node. A cycle of these is a negative one.
    let mut causes: Vec<Option<&Edge>> = vec![None; nodes];
    loop {
        let mut last = None;
        for edge in edges {
            if values[edge.from] + edge.weight < values[edge.to] {
                values[edge.to] = values[edge.from] + edge.weight;
                (causes[edge.to], last) = (Some(edge), Some(edge.to));
            }
        }
        let Some(last) = last else {
            return Ok(values);
        };
        let back = |start: usize| std::iter::successors(causes[start], |edge| causes[edge.from]);
        if let Some(first) = back(last).nth(nodes) {
            let rest = back(first.from).take_while(|edge| edge.to != first.to);
            return Err(rest.chain([first]).flat_map(|edge| edge.reasons).collect());
        }
    }
}
