//! Rewrites facts about sequences as facts about the unknowns of one plan.

use std::rc::Rc;

use super::digits::by_digits;
use super::plan::{Form, Plan};
use super::shape::{Extent, Shape};
use crate::decide::Witness;
use cp_ir::condition::Conditions;
use cp_ir::term::{
    Datum, Evaluator, Fold, Loop, Map, Number, Op, SequenceOp, Stretch, Subject, Term, Terms,
    Variable,
};

/// How many terms one fact may come to. It is judged beforehand, so that memory plays no part.
const MAX_TERMS: u128 = 400_000;
const MAX_INNER: i32 = 32;

/// Where a stretch starts, and where it ends unless it is a single index.
type Place = (Term, Option<Term>);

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
    pub(super) fn new(terms: &mut Terms, conditions: &Conditions, plan: &Plan) -> Lowering {
        let (mut numbers, mut extents) = (Map::default(), Map::default());
        let (mut shapes, mut unknowns) = (Map::default(), Map::default());
        for layout in conditions.layouts.iter().flatten() {
            layout.for_each_variable(&mut |variable, _| {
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
            });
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
        let truth = if terms[fact].iterates {
            let fact = by_digits(terms, fact);
            self.stronger(terms, fact, true)
        } else {
            let rename = &mut |terms: &mut Terms, term: Term, _: &[Term]| match terms[term].op {
                Op::Variable(variable) => Some(self.numbers[&variable]),
                _ => None,
            };
            terms.rewrite(&[fact], |node| !node.variables.is_empty(), rename)[0]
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
    fn stronger(&mut self, terms: &mut Terms, term: Term, wanted: bool) -> Term {
        let (op, mut parts) = (terms[term].op, terms[term].arguments.clone());
        if terms[term].iterates && matches!(op, Op::And | Op::Or | Op::Not) {
            for part in &mut parts {
                *part = self.stronger(terms, *part, wanted != (op == Op::Not));
            }
            return terms.make(op, parts);
        }
        let (provisos, is_small) = (self.provisos.len(), self.cost(terms, term) <= MAX_TERMS);
        is_small
            .then(|| self.lower(terms, term))
            .flatten()
            .unwrap_or_else(|| {
                self.provisos.truncate(provisos);
                self.frames.clear();
                self.is_exact = false;
                Term::truth(!wanted)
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
        if node.variables.is_empty() && !node.iterates {
            return Some(term);
        }
        let frame = match node.is_open {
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
            Op::Variable(_) if let Some(frame) = frame => self.frames[frame].1,
            Op::Variable(length) if let Some(extent) = self.extents.get(&length) => {
                extent.as_sum(terms)
            }
            Op::Variable(variable) => self.numbers[&variable],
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

    fn unrolled(&mut self, terms: &mut Terms, fold: Loop) -> Option<Term> {
        let outer = Loop {
            start: self.lower(terms, fold.start)?,
            end: self.lower(terms, fold.end)?,
            extra: self.lower(terms, fold.extra)?,
            ..fold
        };
        let fold = self.flattened(terms, fold)?;
        let (places, is_in_order) = self.places(terms, fold, outer)?;
        let mut stretches = Vec::new();
        for (from, to) in places {
            self.frames.push((fold.index, from, Map::default()));
            let (body, step) = (self.lower(terms, fold.body)?, self.lower(terms, fold.step)?);
            self.frames.pop();
            stretches.push(Stretch {
                from,
                to,
                body,
                step,
            });
        }
        Some(terms.unroll(outer, &stretches, is_in_order, &mut self.provisos))
    }

    /// `fold` with the short searches in its body written out, as `s.contains(t)` has one. Only then
    /// can it be told where the body changes along a run.
    fn flattened(&mut self, terms: &mut Terms, mut fold: Loop) -> Option<Loop> {
        if !self
            .plan
            .forms
            .iter()
            .any(|(_, form)| matches!(form, Form::Long(_)))
        {
            return Some(fold);
        }
        let mut written = Map::default();
        for term in terms.reachable(&[fold.body, fold.step]) {
            let Some(inner) = terms
                .as_loop(term)
                .filter(|_| terms.mentions(term, fold.index))
            else {
                continue;
            };
            if inner.kind == Fold::Any && inner.start == Term::ZERO && !terms[inner.end].is_open {
                let end = self.lower(terms, inner.end)?;
                if terms[end].range.high <= MAX_INNER.into() {
                    let (index, most) = (
                        terms.variable(inner.index),
                        terms.constant(terms[end].range.high),
                    );
                    let is_inside = terms.less(index, inner.end);
                    let body = terms.and(is_inside, inner.body);
                    written.insert(
                        term,
                        terms.fold(Loop {
                            end: most,
                            body,
                            ..inner
                        }),
                    );
                }
            }
        }
        let parts = terms.rewrite(
            &[fold.body, fold.step],
            |node| node.is_open,
            &mut |_, term, _| written.get(&term).copied(),
        );
        (fold.body, fold.step) = (parts[0], parts[1]);
        Some(fold)
    }

    /// The starts and ends of the stretches of `fold`, whose lowered bounds are those of `outer`.
    fn places(&mut self, terms: &mut Terms, fold: Loop, outer: Loop) -> Option<(Vec<Place>, bool)> {
        let (low, high) = (
            terms[outer.start].range.low.max(Number::ZERO),
            terms[outer.end].range.high,
        );
        let cells: usize = (self.plan.forms.iter())
            .map(|&(_, form)| {
                if let Form::Dense(most) = form {
                    most
                } else {
                    0
                }
            })
            .sum();
        if high - low <= (2 * cells + self.plan.rounds + 32).into() {
            let indices = low.bits() as i128..high.max(low).bits() as i128;
            return Some((
                indices
                    .map(|index| (terms.constant(Number::Small(index)), None))
                    .collect(),
                true,
            ));
        }
        let reads_long_sequence = |&(length, form): &(Variable, Form)| {
            matches!(form, Form::Long(_))
                && [fold.body, fold.step]
                    .iter()
                    .any(|&term| terms.mentions(term, length))
        };
        let must_be_steady = self.plan.forms.iter().any(reads_long_sequence);
        if let Some(cuts) = self.cuts(terms, fold) {
            return Some(match fold.kind.is_orderless() {
                true => (orderless_places(terms, outer, cuts), false),
                false => (stretches_between(terms, outer, cuts)?, true),
            });
        } else if must_be_steady && terms[outer.end].variables.len() > 1 {
            return None;
        }
        let rounds = self.plan.rounds.max(cells);
        let last = terms.offset(outer.start, rounds as i128);
        let runs_on = terms.precedes(last, outer.end);
        self.provisos.push(terms.not(runs_on));
        Some((
            (0..rounds)
                .map(|round| (terms.offset(outer.start, round as i128), None))
                .collect(),
            true,
        ))
    }

    /// The indices at which the body of `fold` can change, if they can be told.
    fn cuts(&mut self, terms: &mut Terms, fold: Loop) -> Option<Vec<Term>> {
        let (probes, true) = terms.probes(fold) else {
            return None;
        };
        let mut cuts = Vec::new();
        for probe in probes {
            let offset = terms.of_linear(&probe.offset);
            let offset = self.lower(terms, offset)?;
            let boundaries = match probe.subject {
                Subject::Sign => vec![Term::ZERO, Term::ONE],
                Subject::Part(sequence) if self.shape(terms, sequence).has_wide_runs(terms) => {
                    return None;
                }
                Subject::Cell(sequence) | Subject::Part(sequence) => self
                    .shape(terms, sequence)
                    .segments
                    .iter()
                    .map(|segment| segment.start)
                    .collect(),
            };
            for boundary in boundaries {
                let cut = probe.index_at(terms, boundary, offset);
                let cut = terms.offset(cut, probe.is_mirrored.into());
                cuts.extend((!cuts.contains(&cut)).then_some(cut));
            }
        }
        Some(cuts)
    }
}

fn orderless_places(terms: &mut Terms, fold: Loop, mut cuts: Vec<Term>) -> Vec<Place> {
    let is_backwards = fold.kind == Fold::Last;
    cuts.push(if is_backwards { fold.end } else { fold.start });
    let place = |cut| (terms.offset(cut, -i128::from(is_backwards)), None);
    cuts.into_iter().map(place).collect()
}

/// Sorts `cuts`, if their order is the same for every input.
fn stretches_between(terms: &mut Terms, fold: Loop, cuts: Vec<Term>) -> Option<Vec<Place>> {
    let mut sorted = vec![Term::ZERO];
    'cuts: for cut in cuts {
        if terms.precedes(Term::ZERO, cut) == Term::FALSE {
            continue;
        }
        for position in (0..sorted.len()).rev() {
            if terms.precedes(cut, sorted[position]) == Term::FALSE {
                sorted.insert(position + 1, cut);
                continue 'cuts;
            } else if terms.precedes(sorted[position], cut) != Term::FALSE {
                return None;
            }
        }
    }
    sorted.dedup();
    let mut stretches = Vec::new();
    for (position, &from) in sorted.iter().enumerate() {
        let next = sorted.get(position + 1).copied().unwrap_or(fold.end);
        let is_single = terms.linear_difference(next, from).as_constant() == Some(1);
        stretches.push((from, (!is_single).then_some(next)));
    }
    Some(stretches)
}
