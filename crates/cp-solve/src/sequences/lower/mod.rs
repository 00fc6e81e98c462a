//! Rewrites facts about sequences as facts about the unknowns of one plan.
//!
//! With the three cells `a`, `b`, `c` and the length `n`, `v.contains(&7)` becomes
//! `0 < n && a == 7 || 1 < n && b == 7 || 2 < n && c == 7`.

mod folds;

use std::rc::Rc;

use super::digits::by_digits;
use super::plan::{Form, Plan};
use super::shape::{Extent, Shape};
use crate::decider::Witness;

use cp_ir::term::{Datum, Evaluator, Map, Op, SequenceOp, Term, Terms, Variable};

/// How many terms one fact may come to. It is judged beforehand, so that memory plays no part.
const MAX_TERMS: u128 = 400_000;

/// Facts that imply the original one.
pub(super) struct Lowered {
    pub(super) facts: Vec<Term>,
    /// Whether they also follow from it, for every input of the plan.
    pub(super) is_exact: bool,
}

pub(super) struct Lowering {
    plan: Plan,
    /// All unknowns are new, so that they stand in the order of the parameters.
    numbers: Map<Variable, Term>,
    extents: Map<Variable, Extent>,
    /// By the term of the sequence.
    shapes: Map<Term, Rc<Shape>>,
    unknowns: Map<Variable, Rc<Shape>>,
    facts: Map<Term, Rc<Lowered>>,
    /// The terms done so far that have no index in them and needed no proviso.
    closed: Map<Term, Term>,
    /// For each fold being written out: its index, that index's place, and the terms done there.
    frames: Vec<(Variable, Term, Map<Term, Term>)>,
    provisos: Vec<Term>,
    is_exact: bool,
}

impl Lowering {
    pub(super) fn new(terms: &mut Terms, inputs: &[Variable], plan: &Plan) -> Lowering {
        let (mut numbers, mut extents) = (Map::default(), Map::default());
        let (mut shapes, mut unknowns) = (Map::default(), Map::default());
        for &variable in inputs {
            if let Some(sequence) = terms.sequence_info(variable) {
                if let Some(extent) = extents.get_mut(&sequence.length) {
                    let shape = Rc::new(Shape::new(terms, variable, extent, plan.alphabets));
                    shapes.insert(terms.unknown_sequence(variable), Rc::clone(&shape));
                    unknowns.insert(variable, shape);
                }
            } else if let Some(&(_, form)) =
                plan.forms.iter().find(|(length, _)| *length == variable)
            {
                let extent = Extent::new(terms, variable, form);
                numbers.insert(variable, extent.total);
                extents.insert(variable, extent);
            } else {
                let domain = terms.domain(variable);
                let twin = match terms.length_limit(variable) {
                    Some(limit) => terms.declare_length(domain.range(), limit),
                    None => terms.declare(domain),
                };
                numbers.insert(variable, terms.variable(twin));
            }
        }
        Lowering {
            plan: plan.clone(),
            numbers,
            extents,
            shapes,
            unknowns,
            facts: Map::default(),
            closed: Map::default(),
            frames: Vec::new(),
            provisos: Vec::new(),
            is_exact: true,
        }
    }

    /// What makes the unknowns stand for values of `variables`.
    pub(super) fn restrictions(&self, terms: &mut Terms, variables: &[Variable]) -> Vec<Term> {
        let mut truths = Vec::new();
        for variable in variables {
            truths.extend(
                self.unknowns
                    .get(variable)
                    .iter()
                    .flat_map(|shape| &shape.restrictions),
            );
            if let Some(extent) = self.extents.get(variable) {
                truths.push(terms.within(extent.total, terms.domain(*variable).range()));
            }
        }
        terms.facts(&truths)
    }

    /// The values of `variables`, where the unknowns have `assignment` or else their simplest value.
    pub(super) fn input(
        &self,
        terms: &Terms,
        values: &mut Evaluator,
        assignment: &[(Variable, Datum)],
        variables: &[Variable],
    ) -> Witness {
        for variable in variables {
            let parts = match self.unknowns.get(variable) {
                Some(shape) => shape.terms(),
                None => vec![self.numbers[variable]],
            };
            for unknown in terms.variables(&parts) {
                values.set(unknown, Datum::Number(terms.domain(unknown).simplest()));
            }
        }
        for (unknown, value) in assignment {
            values.set(*unknown, value.clone());
        }
        let mut value = |variable: Variable| match terms.sequence_info(variable) {
            Some(sequence) => {
                let length = values.value(terms, self.numbers[&sequence.length]);
                Datum::Sequence(self.unknowns[&variable].sequence(
                    terms,
                    values,
                    length,
                    terms.domain(variable).simplest(),
                ))
            }
            None => values
                .get(terms[self.numbers[&variable]].variables[0])
                .clone(),
        };
        variables
            .iter()
            .map(|&variable| (variable, value(variable)))
            .collect()
    }

    pub(super) fn fact(&mut self, terms: &mut Terms, fact: Term) -> Rc<Lowered> {
        if let Some(known) = self.facts.get(&fact) {
            return Rc::clone(known);
        }
        self.is_exact = true;
        let truth = if terms.has_sequence_op(fact) {
            let fact = by_digits(terms, fact);
            self.stronger(terms, fact, true, &mut Map::default())
        } else {
            let rename = &mut |terms: &mut Terms, term: Term, _: &[Term]| match terms[term].op {
                Op::Variable(variable) => Some(self.numbers[&variable]),
                _ => None,
            };
            terms.rewrite(
                &[fact],
                |terms, term| !terms[term].variables.is_empty(),
                rename,
            )[0]
        };
        let mut truths = std::mem::take(&mut self.provisos);
        let is_exact = self.is_exact && truths.is_empty();
        truths.push(truth);
        let lowered = Rc::new(Lowered {
            facts: terms.facts(&truths),
            is_exact,
        });
        self.facts.insert(fact, Rc::clone(&lowered));
        lowered
    }

    /// `term`, in which a part that cannot be lowered is taken to be the opposite of `wanted`.
    fn stronger(
        &mut self,
        terms: &mut Terms,
        term: Term,
        wanted: bool,
        done: &mut Map<(Term, bool), Term>,
    ) -> Term {
        if let Some(&known) = done.get(&(term, wanted)) {
            return known;
        }
        let (op, mut parts) = (terms[term].op, terms[term].arguments.clone());
        let result = if terms.has_sequence_op(term) && matches!(op, Op::And | Op::Or | Op::Not) {
            for part in &mut parts {
                *part = self.stronger(terms, *part, wanted != (op == Op::Not), done);
            }
            terms.make(op, parts)
        } else {
            self.lower_or(terms, term, !wanted)
        };
        done.insert((term, wanted), result);
        result
    }

    fn lower_or(&mut self, terms: &mut Terms, term: Term, otherwise: bool) -> Term {
        let (provisos, is_small) = (self.provisos.len(), self.cost(terms, term) <= MAX_TERMS);
        is_small
            .then(|| self.lower(terms, term))
            .flatten()
            .unwrap_or_else(|| {
                self.provisos.truncate(provisos);
                self.frames.clear();
                self.is_exact = false;
                Term::truth(otherwise)
            })
    }

    /// Each term is written out once for each place of each index in it.
    fn cost(&self, terms: &Terms, term: Term) -> u128 {
        let places = self.plan.forms.iter().map(|&(_, form)| match form {
            Form::Dense(most) => most,
            Form::Long(block) => 3 * block + 2,
        });
        let places = places.max().unwrap_or(self.plan.rounds) as u128;
        let copies = |term: Term| {
            let indices = terms[term]
                .variables
                .iter()
                .filter(|&&variable| terms.is_index(variable));
            let loops = indices.count() + usize::from(terms.as_loop(term).is_some());
            places.saturating_pow(loops as u32)
        };
        terms
            .reachable(&[term])
            .into_iter()
            .map(copies)
            .fold(0, u128::saturating_add)
    }

    fn lower(&mut self, terms: &mut Terms, term: Term) -> Option<Term> {
        let node = &terms[term];
        if node.variables.is_empty() && !terms.has_sequence_op(term) {
            return Some(term);
        }
        let frame = match terms.has_free_index(term) {
            true => self
                .frames
                .iter()
                .rposition(|frame| terms.mentions(term, frame.0)),
            false => None,
        };
        if let Some(&known) = frame
            .map_or(&self.closed, |frame| &self.frames[frame].2)
            .get(&term)
        {
            return Some(known);
        }
        let (op, provisos, mut arguments) = (node.op, self.provisos.len(), node.arguments.clone());
        let result = match op {
            Op::Variable(variable) => match (frame, self.extents.get(&variable)) {
                (Some(frame), _) => self.frames[frame].1,
                (None, Some(extent)) => extent.as_sum(terms),
                (None, None) => self.numbers[&variable],
            },
            Op::Sequence(op @ (SequenceOp::Cell | SequenceOp::Part)) => {
                let index = self.lower(terms, arguments[1])?;
                self.shape(terms, arguments[0]).read(terms, op, index)
            }
            Op::Sequence(SequenceOp::Byte) => self.lower(terms, arguments[1])?,
            Op::Sequence(_) => self.unrolled(terms, terms.as_loop(term)?)?,
            _ => {
                for argument in &mut arguments {
                    *argument = self.lower(terms, *argument)?;
                }
                match op {
                    Op::Less => terms.precedes(arguments[0], arguments[1]),
                    Op::Equal => terms.coincides(arguments[0], arguments[1]),
                    _ => terms.make(op, arguments),
                }
            }
        };
        match frame {
            Some(frame) => self.frames[frame].2.insert(term, result),
            None if self.provisos.len() == provisos => self.closed.insert(term, result),
            None => None,
        };
        Some(result)
    }

    fn shape(&mut self, terms: &mut Terms, sequence: Term) -> Rc<Shape> {
        let shape = self.shapes.entry(sequence).or_insert_with(|| {
            let literal = terms
                .as_literal_sequence(sequence)
                .expect("a sequence of the plan")
                .clone();
            Rc::new(Shape::of_literal(terms, &literal))
        });
        Rc::clone(shape)
    }
}
