//! Sets of integers.
//!
//! A set expression is a *description*: a truth about [`SetOp::Element`] that holds for its
//! members. In a description the element only meets a set variable, is compared with a term that
//! does not hold it, or gives its remainder by a constant. So a description has one answer for all
//! numbers of one remainder between two neighbouring *cuts*, and counting never takes them singly.
//!
//! `a.iter().filter(|&&x| x > 9 && x % 2 == 0).count()` is the [`SetOp::Count`] of the description
//! `has(a, element) and 9 < element and element % 2 == 0`, with a cut above 9 and a period of 2.

mod evaluate;

use super::{Datum, Domain, Evaluator, Number, Op, Range, Set, Term, Terms};
use crate::value::{IntType, Value};

/// No memory holds more members. The bound lets sizes be added without a thought of overflow.
const MOST_MEMBERS: Number = Number::Small(1 << 56);
/// The solver keeps a count for each remainder by all the divisors of a question together.
pub const MAX_DIVISOR: u32 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SetOp {
    /// The number that a description is about. The operations on descriptions bind it.
    Element(IntType),
    /// Of a set variable and a number.
    Has,
    /// Of a description.
    Count(IntType),
    /// The least and the greatest number that fit a description, or zero if none does.
    First(IntType),
    Last(IntType),
}

/// The value of a set variable: ascending runs of members, which do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Members(Vec<Range>);

impl Members {
    pub fn from_runs(mut runs: Vec<Range>) -> Members {
        runs.sort_unstable_by_key(|run| run.low);
        runs.dedup_by(|next, last| {
            let touches = next.low <= last.high + Number::ONE;
            if touches {
                *last = last.hull(*next);
            }
            touches
        });
        Members(runs)
    }

    pub fn runs(&self) -> &[Range] {
        &self.0
    }

    pub fn contains(&self, number: Number) -> bool {
        let next = self.0.get(self.0.partition_point(|run| run.high < number));
        next.is_some_and(|run| run.low <= number)
    }

    pub fn encode(items: &[Value], ty: IntType) -> Option<Datum> {
        let run = |item: &Value| {
            let number = match *item {
                Value::Signed(value) => Number::Small(value),
                Value::Unsigned(value) => Number::unsigned(value),
                _ => return None,
            };
            (Range::of(ty).contains(number)).then(|| Range::new(number, number))
        };
        let runs = items.iter().map(run).collect::<Option<_>>()?;
        Some(Datum::Set(Members::from_runs(runs).into()))
    }

    pub fn decode(datum: &Datum, ty: IntType) -> Value {
        let mut items = Vec::new();
        for run in datum.runs() {
            let (first, last) = (run.low.bits(), run.high.bits());
            match ty.is_signed() {
                true => items.extend((first as i128..=last as i128).map(Value::Signed)),
                false => items.extend((first..=last).map(Value::Unsigned)),
            }
        }
        Value::List(items)
    }
}

impl Datum {
    /// A set variable that was only ever reset holds a number, and is empty.
    pub fn runs(&self) -> &[Range] {
        match self {
            Datum::Set(members) => members.runs(),
            _ => &[],
        }
    }
}

/// How many members a set of `ty` can have.
pub fn capacity(ty: IntType) -> Number {
    Number::power_of_two(ty.bits()).min(MOST_MEMBERS)
}

/// The place between two neighbouring numbers: just below the value of `term`, or just above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cut {
    pub term: Term,
    pub is_below: bool,
}

/// What the answer of a description depends on.
pub struct Shape {
    pub sets: Vec<Term>,
    pub cuts: Vec<Cut>,
    /// A multiple of each divisor.
    pub period: u32,
}

/// Saturates, far beyond any period that is solved.
pub fn common_period(a: u32, b: u32) -> u32 {
    let (mut x, mut y) = (a, b);
    while y != 0 {
        (x, y) = (y, x % y);
    }
    (a / x).saturating_mul(b)
}

/// The numbers in `range` that leave `remainder`: the first and the last.
pub fn with_remainder(range: Range, period: u32, remainder: u32) -> Option<Range> {
    let (period, remainder) = (Number::from(period), Number::from(remainder));
    let ahead = (remainder - range.low.divide(period).1).divide(period).1;
    let behind = (range.high.divide(period).1 - remainder).divide(period).1;
    let (low, high) = (range.low + ahead, range.high - behind);
    (low <= high).then_some(Range { low, high })
}

/// How many numbers there are from one end of `range` to the other, `period` apart.
pub fn steps(range: Range, period: u32) -> Number {
    (range.high - range.low).divide(period.into()).0 + Number::ONE
}

/// What [`Terms`] knows about sets, by term.
#[derive(Clone, Debug, Default)]
pub(super) struct Tables {
    marks: Vec<Marks>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Marks {
    has_op: bool,
    has_free_element: bool,
}

impl Tables {
    /// Takes note of the next term.
    pub(super) fn record(&mut self, op: Op, arguments: &[Term]) {
        let mut marks = Marks::default();
        for argument in arguments {
            let below = self.marks[argument.index()];
            marks.has_op |= below.has_op;
            marks.has_free_element |= below.has_free_element;
        }
        if let Op::Set(op) = op {
            marks.has_op = true;
            match op {
                SetOp::Element(_) => marks.has_free_element = true,
                SetOp::Has => {}
                SetOp::Count(_) | SetOp::First(_) | SetOp::Last(_) => {
                    marks.has_free_element = false
                }
            }
        }
        self.marks.push(marks);
    }
}

impl Terms {
    pub(super) fn set_op(&mut self, op: SetOp, arguments: Vec<Term>) -> Term {
        let range = match op {
            SetOp::Element(ty) => return self.intern(Op::Set(op), arguments, Range::of(ty)),
            SetOp::Has => return self.intern(Op::Set(op), arguments, Range::new(0, 1)),
            // A union may be larger than any one set.
            SetOp::Count(ty) if ty.bits() > 32 => Range::new(0, MOST_MEMBERS * 64.into()),
            SetOp::Count(ty) => Range::new(0, capacity(ty)),
            SetOp::First(ty) | SetOp::Last(ty) => Range::of(ty),
        };
        if self[arguments[0]].variables.is_empty() {
            let value = Evaluator::default().set_op(self, op, &arguments);
            return self.constant(value);
        }
        self.intern(Op::Set(op), arguments, range)
    }

    /// Whether any of `facts` has an operation on sets, which it may without a set variable.
    pub fn has_sets(&self, facts: &[Term]) -> bool {
        facts.iter().any(|&fact| self.has_set_op(fact))
    }

    /// Whether `term` is an [`Op::Set`], or has one below it.
    pub fn has_set_op(&self, term: Term) -> bool {
        self.sets.marks[term.index()].has_op
    }

    /// Whether `term` is part of a description, and so has no value of its own.
    pub fn has_free_element(&self, term: Term) -> bool {
        self.sets.marks[term.index()].has_free_element
    }

    pub fn element(&mut self, ty: IntType) -> Term {
        self.set_op(SetOp::Element(ty), Vec::new())
    }

    /// The description of a set variable.
    pub fn members_of(&mut self, set: Term, ty: IntType) -> Term {
        let element = self.element(ty);
        self.set_op(SetOp::Has, vec![set, element])
    }

    /// The type of the members, if `term` is a set variable.
    pub fn member_type(&self, term: Term) -> Option<IntType> {
        match self[term].op {
            Op::Variable(variable) => match self.domain(variable) {
                Domain::Set(ty) => Some(ty),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn count(&mut self, description: Term, ty: IntType) -> Term {
        self.set_op(SetOp::Count(ty), vec![description])
    }

    pub fn none_fits(&mut self, description: Term, ty: IntType) -> Term {
        let count = self.count(description, ty);
        self.equal(count, Term::ZERO)
    }

    pub fn some_fits(&mut self, description: Term, ty: IntType) -> Term {
        let none = self.none_fits(description, ty);
        self.not(none)
    }

    /// The greatest number that fits `description` if `last`, and otherwise the least.
    pub fn end(&mut self, description: Term, ty: IntType, last: bool) -> Term {
        let op = if last { SetOp::Last } else { SetOp::First };
        self.set_op(op(ty), vec![description])
    }

    /// Whether `number` fits `description`.
    pub fn fits(&mut self, description: Term, number: Term) -> Term {
        let rule = &mut |terms: &mut Terms, term: Term, _: &[Term]| {
            terms.is_element(term).then_some(number)
        };
        self.rewrite(&[description], Terms::has_free_element, rule)[0]
    }

    /// `a` and not `b`.
    pub fn without(&mut self, a: Term, b: Term) -> Term {
        let outside = self.not(b);
        self.and(a, outside)
    }

    /// Describes the numbers that leave `remainder`.
    pub fn leaves(&mut self, ty: IntType, period: u32, remainder: u32) -> Term {
        let (element, period) = (self.element(ty), self.constant(period));
        let left = self.remainder(element, period);
        self.is(left, remainder)
    }

    fn is_element(&self, term: Term) -> bool {
        matches!(self[term].op, Op::Set(SetOp::Element(_)))
    }

    pub fn shape(&self, description: Term) -> Shape {
        let (mut sets, mut cuts, mut period) = (Vec::new(), Vec::new(), 1);
        let (mut pending, mut seen) = (vec![description], Set::default());
        while let Some(term) = pending.pop() {
            let node = &self[term];
            if !self.has_free_element(term) || !seen.insert(term) {
                continue;
            }
            let mut cut = |term: Term, is_below: bool| cuts.push(Cut { term, is_below });
            match (node.op, &node.arguments[..]) {
                (Op::Set(_), &[set, _]) => sets.push(set),
                (Op::Remainder, &[_, divisor]) => {
                    period = common_period(period, self[divisor].range.high.bits() as u32);
                }
                (Op::Less, &[a, b]) if self.is_element(a) => cut(b, true),
                (Op::Less, &[a, b]) if self.is_element(b) => cut(a, false),
                (Op::Equal, &[a, b] | &[b, a]) if self.is_element(a) => {
                    cut(b, true);
                    cut(b, false);
                }
                (_, arguments) => pending.extend_from_slice(arguments),
            }
        }
        Shape { sets, cuts, period }
    }
}
