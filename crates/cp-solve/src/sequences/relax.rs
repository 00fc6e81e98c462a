//! Proves conflicts for sequences of any length.
//!
//! Each cell and fold becomes an unknown of its own, held only by [`lemmas`](super::lemmas). That
//! allows more than sequences do, so a conflict that remains is real.
//!
//! For `v.iter().all(|&x| x > 5) && v[2] == 0`, the unknowns are the cell `v[2]` and the first place
//! where the test fails. One fact says that there is no such place. A lemma says that if the test
//! fails at 2, there is one no later than 2. Integer reasoning does the rest.

use std::rc::Rc;

use super::digits::by_digits;
use super::lemmas::{Depth, FreePlaces, lemmas};
use super::plan::DENSE_LENGTHS;
use super::shape::Shape;
use crate::Unknown;
use crate::decider::{Decider, Decision};
use crate::facts::{facts_about, independent_groups, own_facts};
use crate::scan::Scan;
use crate::sequences::plan::lengths_of_sequences;
use cp_ir::term::{Domain, Fold, Map, Number, Op, Range, SequenceOp, Term, Terms, Variable};

#[derive(Default)]
pub(super) struct Relaxation {
    /// Facts without the ranges that hold only where they do not panic. Lemmas hold everywhere.
    unconditional: Map<Term, Term>,
    abstracted: Map<Term, Term>,
    /// By operation, sequence and abstracted index.
    reads: Map<(SequenceOp, Term, Term), Term>,
    free_places: FreePlaces,
    known: Map<(Vec<Term>, Depth), Rc<Relaxed>>,
}

struct Relaxed {
    /// For each original fact, those that it became.
    stated: Vec<Vec<Term>>,
    all: Vec<Term>,
}

impl Relaxation {
    /// Some of `facts` that no input satisfies together with `extra`, if that can be proven.
    pub(super) fn refute(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        extra: Term,
        depth: Depth,
    ) -> Result<Option<Vec<Term>>, Unknown> {
        if extra == Term::FALSE {
            return Ok(Some(Vec::new()));
        }
        let relaxed = self.relaxed(&mut decider.terms, facts, depth);
        let mut all = relaxed.all.clone();
        decider.terms.split(extra, &mut all);
        for group in independent_groups(&decider.terms, all) {
            if let Decision::Conflict(core) = decider.decide(&group)? {
                let is_used = |(_, stated): &(&Term, &Vec<Term>)| {
                    stated.iter().any(|fact| core.contains(fact))
                };
                let used = facts.iter().zip(&relaxed.stated).filter(is_used);
                return Ok(Some(used.map(|(&fact, _)| fact).collect()));
            }
        }
        Ok(None)
    }

    /// For the length of each sequence, a value that no solution is below. It is the least that plans
    /// tell apart from the true one. `None` if a length must pass its limit.
    pub(super) fn least_lengths(
        &mut self,
        decider: &mut Decider,
        facts: &[Term],
        variables: &[Variable],
    ) -> Result<Option<Vec<usize>>, Unknown> {
        let relaxed = self.relaxed(&mut decider.terms, facts, Depth::Alone);
        let mut floors = Vec::new();
        'sequences: for length in lengths_of_sequences(&decider.terms, variables) {
            let term = decider.terms.variable(length);
            let facts = facts_about(&decider.terms, term, &relaxed.all);
            let mut floor = match decider.scan(length, &own_facts(&decider.terms, &facts, length)) {
                Scan::Simplest(low) => low,
                _ => Number::ZERO,
            };
            for step in DENSE_LENGTHS
                .into_iter()
                .chain(decider.terms.length_limit(length))
            {
                if floor <= step.into() {
                    let is_within = decider.terms.within(term, Range::new(0, step));
                    if decider.witness(&facts, is_within)?.is_some() {
                        floors.push(floor.bits() as usize);
                        continue 'sequences;
                    }
                    floor = (step + 1).into();
                }
            }
            return Ok(None);
        }
        Ok(Some(floors))
    }

    fn relaxed(&mut self, terms: &mut Terms, facts: &[Term], depth: Depth) -> Rc<Relaxed> {
        let key = (facts.to_vec(), depth);
        if let Some(known) = self.known.get(&key) {
            return Rc::clone(known);
        }
        let unconditional = |&fact: &Term| match terms.has_sequence_op(fact) {
            true => *self.unconditional.entry(fact).or_insert_with(|| {
                let fact = by_digits(terms, fact);
                terms.without_promises(fact)
            }),
            false => fact,
        };
        let facts: Vec<Term> = facts.iter().map(unconditional).collect();
        let mut truths = lemmas(terms, &mut self.free_places, &facts, depth);
        for truth in &mut truths {
            *truth = self.abstracted(terms, *truth);
        }
        let mut stated = Vec::new();
        for fact in facts {
            let fact = self.abstracted(terms, fact);
            truths.push(fact);
            stated.push(terms.facts(&[fact]));
        }
        let all = terms.facts(&truths);
        Rc::clone(
            self.known
                .entry(key)
                .or_insert(Rc::new(Relaxed { stated, all })),
        )
    }

    fn abstracted(&mut self, terms: &mut Terms, term: Term) -> Term {
        if !terms.has_sequence_op(term) {
            return term;
        } else if let Some(&known) = self.abstracted.get(&term) {
            return known;
        }
        let (op, mut arguments) = (terms[term].op, terms[term].arguments.clone());
        let result = match op {
            Op::Sequence(SequenceOp::Byte) => self.abstracted(terms, arguments[1]),
            Op::Sequence(op @ (SequenceOp::Cell | SequenceOp::Part)) => {
                let index = self.abstracted(terms, arguments[1]);
                let key = (op, arguments[0], terms.normalised(index));
                match terms.as_literal_sequence(key.1).cloned() {
                    Some(literal) => Shape::of_literal(terms, &literal).read(terms, op, index),
                    None => *self
                        .reads
                        .entry(key)
                        .or_insert_with(|| unknown_for(terms, term)),
                }
            }
            Op::Sequence(_) => unknown_for(terms, term),
            _ => {
                for argument in &mut arguments {
                    *argument = self.abstracted(terms, *argument);
                }
                terms.make(op, arguments)
            }
        };
        self.abstracted.insert(term, result);
        result
    }
}

fn unknown_for(terms: &mut Terms, term: Term) -> Term {
    let node = &terms[term];
    let exact = |number: Number| number.clamp(Range::EXACT.low, Range::EXACT.high);
    let integers = Domain::Integer(Range::new(exact(node.range.low), exact(node.range.high)));
    let domain = match node.op {
        Op::Sequence(SequenceOp::Cell) => match terms[node.arguments[0]].op {
            Op::Sequence(SequenceOp::Unknown(sequence)) => terms.domain(sequence),
            _ => integers,
        },
        Op::Sequence(SequenceOp::Fold(Fold::Floats(_, ty), _)) => Domain::Float(ty),
        _ => integers,
    };
    let (is_truth, variable) = (node.is_truth, terms.declare(domain));
    let unknown = terms.variable(variable);
    if is_truth {
        terms.less(Term::ZERO, unknown)
    } else {
        unknown
    }
}
