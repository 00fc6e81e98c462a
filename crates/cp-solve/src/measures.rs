//! The numbers that make up a parameter, as terms that can be pinned.

use cp_ir::layout::{Layout, Scalar};
use cp_ir::term::sets::capacity;
use cp_ir::term::{Domain, Number, Range, Term, Terms, Variable};
use cp_ir::value::IntType;

pub(crate) struct Measure {
    pub(crate) term: Term,
    pub(crate) domain: Domain,
    /// Whether the value has this part. The content of `None` is none.
    pub(crate) exists: Term,
    /// The extremes of its type. Empty if its values have no order.
    pub(crate) limits: Vec<Number>,
    pub(crate) kind: MeasureKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MeasureKind {
    Scalar,
    /// A length or a number of members, which should not be needlessly large.
    Size,
    /// The least or the greatest member of a set.
    SetEnd,
}

impl Measure {
    pub(crate) fn is_size(&self) -> bool {
        self.kind == MeasureKind::Size
    }
}

/// Whether a measure exists depends only on earlier ones.
pub(crate) fn measures_of(terms: &mut Terms, layout: &Layout) -> Vec<Measure> {
    let mut measures = Vec::new();
    add_measures(terms, layout, Term::TRUE, &mut measures);
    measures
}

fn add_measures(terms: &mut Terms, layout: &Layout, exists: Term, measures: &mut Vec<Measure>) {
    match layout {
        Layout::Scalar(variable, scalar) => {
            let (term, domain) = (terms.variable(*variable), terms.domain(*variable));
            measures.push(Measure {
                term,
                domain,
                exists,
                limits: limits(scalar, domain.range()),
                kind: MeasureKind::Scalar,
            });
        }
        Layout::Sum(_, tag, variants) => {
            let scalar = Scalar::Tag(variants.len());
            add_measures(terms, &Layout::Scalar(*tag, scalar), exists, measures);
            for (variant, fields) in variants.iter().enumerate() {
                for field in fields {
                    let tag = terms.variable(*tag);
                    let is_variant = terms.is(tag, variant);
                    let exists = terms.and(exists, is_variant);
                    add_measures(terms, field, exists, measures);
                }
            }
        }
        Layout::Record(_, fields) | Layout::Array(fields) => fields
            .iter()
            .for_each(|field| add_measures(terms, field, exists, measures)),
        &Layout::Set(set, ty, _) => add_set_measures(terms, set, ty, exists, measures),
        Layout::Text(length, _) => add_length(terms, *length, exists, measures),
        Layout::Sequence(length, _) => add_length(terms, *length, exists, measures),
        Layout::Pooled(_) | Layout::Opaque(_) => {}
    }
}

fn add_length(terms: &mut Terms, length: Variable, exists: Term, measures: &mut Vec<Measure>) {
    let (term, domain) = (terms.variable(length), terms.domain(length));
    measures.push(Measure {
        term,
        domain,
        exists,
        limits: vec![domain.range().low],
        kind: MeasureKind::Size,
    });
}

/// A set's size, and its least and greatest members.
fn add_set_measures(
    terms: &mut Terms,
    set: Variable,
    ty: IntType,
    exists: Term,
    measures: &mut Vec<Measure>,
) {
    let set = terms.variable(set);
    let members = terms.members_of(set, ty);
    let can_be_full = ty.bits() == 8;
    measures.push(Measure {
        term: terms.count(members, ty),
        domain: Domain::Integer(Range::new(0, capacity(ty))),
        exists,
        limits: [Some(Number::ZERO), can_be_full.then(|| capacity(ty))]
            .into_iter()
            .flatten()
            .collect(),
        kind: MeasureKind::Size,
    });
    let has_members = terms.some_fits(members, ty);
    let (exists, range) = (terms.and(exists, has_members), Range::of(ty));
    for (last, limit) in [(false, range.low), (true, range.high)] {
        measures.push(Measure {
            term: terms.end(members, ty, last),
            domain: Domain::Integer(range),
            exists,
            limits: vec![limit],
            kind: MeasureKind::SetEnd,
        });
    }
}

fn limits(scalar: &Scalar, range: Range) -> Vec<Number> {
    match scalar {
        Scalar::Bool | Scalar::Enum(_) | Scalar::Tag(_) => Vec::new(),
        Scalar::Float(ty) => {
            let (finite, ordered) = (ty.finite(), ty.ordered());
            vec![ordered.low, finite.low, finite.high, ordered.high, ty.nan()]
        }
        _ => vec![range.low, range.high],
    }
}
