//! Numbers as sums of terms, and the ways in which one is compared with zero.

use crate::regular::dfa::{MAYBE, NO, Verdict, YES};
use cp_ir::term::{Number, Op, Term, Terms};

/// Larger factors and constants stay inside their terms, so that nothing here overflows.
const LARGEST: i128 = 1 << 66;
/// Stands for no limit.
pub(super) const FAR: i128 = 1 << 100;
/// Shared terms would otherwise be walked once for each path to them.
const MAX_OPERATIONS: usize = 200;

/// The least and the greatest value of something.
pub(super) type Interval = (i128, i128);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    Negative,
    Zero,
    MultipleOf(i128),
}

impl Relation {
    pub(super) fn of(self, (low, high): Interval) -> Verdict {
        match self {
            Relation::Negative if high < 0 => YES,
            Relation::Negative if low >= 0 => NO,
            Relation::Zero if low == 0 && high == 0 => YES,
            Relation::Zero if low > 0 || high < 0 => NO,
            Relation::MultipleOf(divisor) if low == high && low % divisor == 0 => YES,
            Relation::MultipleOf(_) if low == high => NO,
            _ => MAYBE,
        }
    }
}

/// `constant` plus each term times its factor. The terms are sorted, and no factor is zero.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(in crate::regular) struct Sum {
    pub(in crate::regular) parts: Vec<(Term, i128)>,
    pub(in crate::regular) constant: i128,
}

impl Sum {
    pub(in crate::regular) fn of(terms: &Terms, term: Term) -> Sum {
        Sum::default().plus(terms, term, 1)
    }

    pub(in crate::regular) fn difference(terms: &Terms, a: Term, b: Term) -> Sum {
        Sum::of(terms, a).plus(terms, b, -1)
    }

    pub(super) fn plus(mut self, terms: &Terms, term: Term, factor: i128) -> Sum {
        self.add(terms, term, factor, &mut 0);
        self
    }

    pub(super) fn minus(mut self, other: &Sum) -> Sum {
        for &(term, factor) in &other.parts {
            self.add_part(term, -factor);
        }
        self.offset(-other.constant)
    }

    pub(in crate::regular) fn offset(mut self, by: i128) -> Sum {
        self.constant += by;
        self
    }

    pub(in crate::regular) fn without(&self, part: Term) -> Sum {
        let mut rest = self.clone();
        rest.parts.retain(|known| known.0 != part);
        rest
    }

    fn add(&mut self, terms: &Terms, term: Term, factor: i128, operations: &mut usize) {
        let times = |term: Term| match terms[term].op {
            Op::Constant(Number::Small(value)) => {
                (value.checked_mul(factor)).filter(|it| it.unsigned_abs() <= LARGEST as u128)
            }
            _ => None,
        };
        *operations += 1;
        match (terms[term].op, &terms[term].arguments[..]) {
            (Op::Constant(_), _) => match times(term) {
                Some(value) => self.constant += value,
                None => self.add_part(term, factor),
            },
            (Op::Narrow(_), &[inner]) => self.add(terms, inner, factor, operations),
            (op @ (Op::Add | Op::Subtract), &[a, b]) if *operations < MAX_OPERATIONS => {
                self.add(terms, a, factor, operations);
                let factor = if op == Op::Add { factor } else { -factor };
                self.add(terms, b, factor, operations);
            }
            (Op::Multiply, &[a, b]) => match (times(a), times(b)) {
                (Some(factor), _) => self.add(terms, b, factor, operations),
                (_, Some(factor)) => self.add(terms, a, factor, operations),
                _ => self.add_part(term, factor),
            },
            _ => self.add_part(term, factor),
        }
    }

    fn add_part(&mut self, term: Term, factor: i128) {
        match self.parts.binary_search_by_key(&term, |part| part.0) {
            _ if factor == 0 => {}
            Ok(at) if self.parts[at].1 == -factor => drop(self.parts.remove(at)),
            Ok(at) => self.parts[at].1 += factor,
            Err(at) => self.parts.insert(at, (term, factor)),
        }
    }

    pub(in crate::regular) fn term(&self, terms: &mut Terms) -> Term {
        let mut sum = terms.constant(Number::Small(self.constant));
        for &(part, factor) in &self.parts {
            let factor = terms.constant(Number::Small(factor));
            let product = terms.multiply(part, factor);
            sum = terms.add(sum, product);
        }
        sum
    }

    pub(super) fn interval(&self, terms: &Terms) -> Interval {
        let mut total = (self.constant, self.constant);
        for &(term, factor) in &self.parts {
            total = added(total, scaled(interval_of(terms, term), factor));
        }
        total
    }
}

pub(super) fn interval_of(terms: &Terms, term: Term) -> Interval {
    let end = |number: Number| match number {
        Number::Small(value) if value.unsigned_abs() < FAR as u128 => Some(value),
        _ => None,
    };
    let range = terms[term].range;
    (
        end(range.low).unwrap_or(-FAR),
        end(range.high).unwrap_or(FAR),
    )
}

pub(super) fn added(a: Interval, b: Interval) -> Interval {
    let low = if a.0 <= -FAR || b.0 <= -FAR {
        -FAR
    } else {
        a.0 + b.0
    };
    let high = if a.1 >= FAR || b.1 >= FAR {
        FAR
    } else {
        a.1 + b.1
    };
    (low, high)
}

pub(super) fn scaled((low, high): Interval, factor: i128) -> Interval {
    match factor {
        1 => (low, high),
        -1 => (-high, -low),
        ..=-2 => scaled((-high, -low), -factor),
        _ => {
            let end = |it: i128| it.checked_mul(factor).filter(|it| (-FAR..FAR).contains(it));
            (end(low).unwrap_or(-FAR), end(high).unwrap_or(FAR))
        }
    }
}
