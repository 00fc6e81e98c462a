//! Indices as sums, so that `len - 1` and `len - 2` are known to be neighbours.

use crate::term::{Number, Op, Term, Terms};

/// `constant` plus each term times its factor. The terms are sorted, and no factor is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linear {
    pub parts: Vec<(Term, i128)>,
    pub constant: i128,
}

/// Larger factors and constants stay inside their terms, so that nothing here overflows.
const LARGEST: i128 = 1 << 64;
/// Shared terms would otherwise be walked once for each path to them.
const MAX_DEPTH: usize = 12;

impl Linear {
    pub fn as_constant(&self) -> Option<i128> {
        self.parts.is_empty().then_some(self.constant)
    }

    fn add(&mut self, terms: &Terms, term: Term, factor: i128, depth: usize) {
        let node = &terms[term];
        match (node.op, &node.arguments[..]) {
            (Op::Constant(Number::Small(value)), _) if value.unsigned_abs() <= LARGEST as u128 => {
                self.constant += factor * value;
            }
            (Op::Narrow(_), &[inner]) => self.add(terms, inner, factor, depth),
            (Op::Add | Op::Subtract, &[a, b]) if depth < MAX_DEPTH => {
                let sign = if node.op == Op::Add { 1 } else { -1 };
                self.add(terms, a, factor, depth + 1);
                self.add(terms, b, sign * factor, depth + 1);
            }
            _ => match self.parts.binary_search_by_key(&term, |part| part.0) {
                Ok(at) if self.parts[at].1 == -factor => drop(self.parts.remove(at)),
                Ok(at) => self.parts[at].1 += factor,
                Err(at) => self.parts.insert(at, (term, factor)),
            },
        }
    }
}

impl Terms {
    pub fn linear_difference(&self, a: Term, b: Term) -> Linear {
        let mut linear = Linear::default();
        linear.add(self, a, 1, 0);
        linear.add(self, b, -1, 0);
        linear
    }

    /// The sums of the parts with a positive factor, and of the opposites of the others.
    fn sides(&mut self, linear: &Linear) -> [Term; 2] {
        let mut sides = [Term::ZERO; 2];
        for &(term, factor) in &linear.parts {
            let size = self.constant(Number::Small(factor.abs()));
            let (side, product) = (usize::from(factor < 0), self.multiply(size, term));
            sides[side] = self.add(sides[side], product);
        }
        sides
    }

    pub fn of_linear(&mut self, linear: &Linear) -> Term {
        let [added, taken] = self.sides(linear);
        let difference = self.subtract(added, taken);
        let constant = self.constant(Number::Small(linear.constant));
        self.add(difference, constant)
    }

    /// `term + by`, written as every equal sum is.
    pub fn offset(&mut self, term: Term, by: i128) -> Term {
        let mut linear = self.linear_difference(term, Term::ZERO);
        linear.constant += by;
        self.of_linear(&linear)
    }

    pub fn normalised(&mut self, term: Term) -> Term {
        self.offset(term, 0)
    }

    /// `a < b`, after what they share has been taken from both.
    pub fn precedes(&mut self, a: Term, b: Term) -> Term {
        let [a, b] = self.reduced(a, b);
        self.less(a, b)
    }

    /// `a == b`, likewise.
    pub fn coincides(&mut self, a: Term, b: Term) -> Term {
        let [a, b] = self.reduced(a, b);
        self.equal(a, b)
    }

    /// Whether `start <= place < end`.
    pub fn is_between(&mut self, start: Term, place: Term, end: Term) -> Term {
        let (is_early, is_in_time) = (self.precedes(place, start), self.precedes(place, end));
        self.choose(is_early, Term::FALSE, is_in_time)
    }

    fn reduced(&mut self, a: Term, b: Term) -> [Term; 2] {
        let is_sum = |term: Term| matches!(self[term].op, Op::Add | Op::Subtract);
        if !is_sum(a) && !is_sum(b) {
            return [a, b];
        }
        let linear = self.linear_difference(a, b);
        let [left, right] = self.sides(&linear);
        if left == Term::ZERO {
            return [self.constant(Number::Small(linear.constant)), right];
        }
        let moved = self.constant(Number::Small(-linear.constant));
        [left, self.add(right, moved)]
    }
}
