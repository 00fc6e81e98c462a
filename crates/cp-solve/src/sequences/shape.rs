//! A sequence as a few cells and runs, whose values and lengths are terms.

use super::plan::{Alphabets, Form};
use cp_ir::term::{Domain, Evaluator, Number, Range, Sequence, SequenceOp, Term, Terms, Variable};

#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub(super) start: Term,
    value: Term,
    /// For one cell, its [`SequenceOp::Part`]. A run has none.
    part: Option<Term>,
}

/// The segments in order. The last goes on for ever.
#[derive(Clone, Default)]
pub(super) struct Shape {
    pub(super) segments: Vec<Segment>,
    /// What makes it a sequence of its type.
    pub(super) restrictions: Vec<Term>,
}

/// The unknown length of the sequences of one string or sequence.
pub(super) struct Extent {
    form: Form,
    pub(super) total: Term,
    /// Of a long form, once they are declared.
    runs: Option<[Term; 2]>,
}

fn unknown(terms: &mut Terms, domain: Domain) -> Term {
    let variable = terms.declare(domain);
    terms.variable(variable)
}

impl Extent {
    pub(super) fn new(terms: &mut Terms, length: Variable, form: Form) -> Extent {
        let range = match form {
            Form::Dense(most) => Range::new(0, most),
            Form::Long(block) => Range::new(
                Form::shortest_long(block),
                terms.length_limit(length).unwrap_or(0),
            ),
        };
        Extent {
            form,
            total: unknown(terms, Domain::Integer(range)),
            runs: None,
        }
    }

    /// The total, written so that its distance from each segment is plain to see.
    pub(super) fn as_sum(&self, terms: &mut Terms) -> Term {
        match (self.form, self.runs) {
            (Form::Long(block), Some([first, second])) => {
                let runs = terms.add(first, second);
                terms.offset(runs, 3 * block as i128)
            }
            _ => self.total,
        }
    }
}

impl Shape {
    pub(super) fn of_literal(terms: &mut Terms, sequence: &Sequence) -> Shape {
        let segment = |&(start, value): &(usize, Number)| Segment {
            start: terms.constant(start),
            value: terms.constant(value),
            part: None,
        };
        Shape {
            segments: sequence.starts().iter().map(segment).collect(),
            restrictions: Vec::new(),
        }
    }

    /// Declares the unknowns of `sequence`, in the order in which they are made simple.
    pub(super) fn new(
        terms: &mut Terms,
        sequence: Variable,
        extent: &mut Extent,
        alphabets: Alphabets,
    ) -> Shape {
        let is_text = terms
            .sequence_info(sequence)
            .is_some_and(|info| info.is_text);
        let mut builder = Builder {
            domain: terms.domain(sequence),
            is_text,
            terms,
            shape: Shape::default(),
            place: Term::ZERO,
        };
        match extent.form {
            Form::Dense(most) => builder.block(most, alphabets.cells, Some(extent.total)),
            Form::Long(block) => {
                for run in 0..2 {
                    builder.block(block, alphabets.cells, None);
                    let value = builder.value(alphabets.runs);
                    let sizes =
                        Domain::Integer(Range::new(block, builder.terms[extent.total].range.high));
                    let runs = extent.runs.get_or_insert_with(|| {
                        let second = unknown(builder.terms, sizes);
                        [unknown(builder.terms, sizes), second]
                    });
                    builder.run(value, runs[run]);
                }
                builder.block(block, alphabets.cells, None);
                let adds_up = builder.terms.equal(extent.total, builder.place);
                builder.shape.restrictions.push(adds_up);
            }
        }
        builder.shape
    }

    /// [`SequenceOp::Cell`] or [`SequenceOp::Part`].
    pub(super) fn read(&self, terms: &mut Terms, op: SequenceOp, index: Term) -> Term {
        read(&self.segments, terms, op, index)
    }

    /// Terms that have all its unknowns in them.
    pub(super) fn terms(&self) -> Vec<Term> {
        self.segments
            .iter()
            .flat_map(|segment| [segment.start, segment.value])
            .collect()
    }

    /// Whether a run can be of characters that take several bytes.
    pub(super) fn has_wide_runs(&self, terms: &Terms) -> bool {
        let is_wide =
            |segment: &Segment| !Domain::ASCII.range().includes(terms[segment.value].range);
        self.segments
            .iter()
            .any(|segment| segment.part.is_none() && is_wide(segment))
    }

    pub(super) fn sequence(
        &self,
        terms: &Terms,
        values: &mut Evaluator,
        length: Number,
        rest: Number,
    ) -> Sequence {
        let mut starts: Vec<Number> = (self.segments.iter())
            .map(|segment| values.value(terms, segment.start).min(length))
            .collect();
        starts.push(length);
        let run = |(segment, ends): (&Segment, &[Number])| {
            (
                values.value(terms, segment.value),
                (ends[1] - ends[0]).bits() as usize,
            )
        };
        Sequence::new(self.segments.iter().zip(starts.windows(2)).map(run), rest)
    }
}

fn read(segments: &[Segment], terms: &mut Terms, op: SequenceOp, index: Term) -> Term {
    if let [only] = segments {
        return match (op, only.part) {
            (SequenceOp::Cell, _) => only.value,
            (_, Some(part)) => part,
            (_, None) => {
                let (width, into) = (terms.width(only.value), terms.distance(only.start, index));
                terms.by_cases(width, &mut |terms, width| terms.remainder(into, width))
            }
        };
    }
    let (front, back) = segments.split_at(segments.len() / 2);
    match terms.precedes(index, back[0].start) {
        Term::TRUE => read(front, terms, op, index),
        Term::FALSE => read(back, terms, op, index),
        is_in_front => {
            let (front, back) = (read(front, terms, op, index), read(back, terms, op, index));
            terms.choose(is_in_front, front, back)
        }
    }
}

struct Builder<'a> {
    terms: &'a mut Terms,
    domain: Domain,
    is_text: bool,
    shape: Shape,
    place: Term,
}

impl Builder<'_> {
    fn value(&mut self, alphabet: Domain) -> Term {
        unknown(
            self.terms,
            if self.is_text { alphabet } else { self.domain },
        )
    }

    /// Adds `count` cells. Text has whole characters in them, or in those before `end`.
    fn block(&mut self, count: usize, alphabet: Domain, end: Option<Term>) {
        let (mut starts_character, mut strides) = (Term::TRUE, Vec::new());
        for offset in 1..=count {
            let (start, value) = (self.place, self.value(alphabet));
            let terms = &mut *self.terms;
            self.place = terms.offset(start, 1);
            let width = if self.is_text {
                terms.width(value)
            } else {
                Term::ONE
            };
            strides.push((starts_character, width));
            let widest = terms[width].range.high.bits() as usize;
            let mut part = terms.constant(widest - 1);
            for back in (0..(widest - 1).min(strides.len())).rev() {
                let distance = terms.constant(back);
                part = terms.choose(strides[strides.len() - 1 - back].0, distance, part);
            }
            if let Some(before) = self.shape.segments.last() {
                let is_same = terms.equal(value, before.value);
                self.shape
                    .restrictions
                    .push(terms.or(starts_character, is_same));
            }
            self.shape.segments.push(Segment {
                start,
                value,
                part: Some(part),
            });
            starts_character = terms.is_reached(&strides);
            let is_last = match end {
                Some(end) if offset < count => terms.equal(self.place, end),
                _ => Term::truth(offset == count),
            };
            self.shape
                .restrictions
                .push(terms.implies(is_last, starts_character));
        }
    }

    fn run(&mut self, value: Term, size: Term) {
        let start = self.place;
        self.shape.segments.push(Segment {
            start,
            value,
            part: None,
        });
        let end = self.terms.add(start, size);
        self.place = self.terms.normalised(end);
        if self.is_text {
            let width = self.terms.width(value);
            let is_whole = self.terms.by_cases(width, &mut |terms, width| {
                let left_over = terms.remainder(size, width);
                terms.is(left_over, 0)
            });
            self.shape.restrictions.push(is_whole);
        }
    }
}
