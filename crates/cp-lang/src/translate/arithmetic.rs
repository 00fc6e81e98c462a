//! Rust's integer operations, each in its panicking, checked, wrapping and saturating form.

use super::Translator;
use cp_ir::term::{Number, Range, Term, Unwritten, Wrapping};
use cp_ir::value::IntType;

/// Named as in the standard library's methods. The unary ones ignore their second operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    DivEuclid,
    RemEuclid,
    Neg,
    Abs,
    Pow,
    Shl,
    Shr,
}

use Arithmetic::*;

impl Arithmetic {
    pub(super) fn from_name(name: &str) -> Option<Arithmetic> {
        Some(match name {
            "add" => Add,
            "sub" => Sub,
            "mul" => Mul,
            "div" => Div,
            "rem" => Rem,
            "div_euclid" => DivEuclid,
            "rem_euclid" => RemEuclid,
            "neg" => Neg,
            "abs" => Abs,
            "pow" => Pow,
            "shl" => Shl,
            "shr" => Shr,
            _ => return None,
        })
    }
}

impl Translator<'_> {
    /// The operation as an operator does it, with a panic on overflow.
    pub(super) fn strict(&mut self, op: Arithmetic, ty: IntType, a: Term, b: Term) -> Term {
        let (succeeds, value) = self.checked(op, ty, a, b);
        self.require(succeeds);
        value
    }

    /// Whether the operation succeeds, and its result if so.
    pub(super) fn checked(
        &mut self,
        op: Arithmetic,
        ty: IntType,
        a: Term,
        b: Term,
    ) -> (Term, Term) {
        let range = Range::of(ty);
        let (succeeds, value) = match op {
            Pow => self.power(ty, a, b),
            Shl | Shr => (
                self.terms.within(b, Range::new(0, ty.bits() - 1)),
                self.shift(op, ty, a, b),
            ),
            Div | Rem | DivEuclid | RemEuclid => {
                let overflow = [self.terms.is(a, range.low), self.terms.is(b, -1)];
                let failures = [self.terms.all(overflow), self.terms.is(b, 0)];
                let fails = self.terms.any(failures);
                (self.terms.not(fails), self.exact(op, a, b))
            }
            _ => {
                let exact = self.exact(op, a, b);
                (self.terms.within(exact, range), exact)
            }
        };
        (succeeds, self.terms.narrow(value, range))
    }

    pub(super) fn wrapping(&mut self, op: Arithmetic, ty: IntType, a: Term, b: Term) -> Term {
        match op {
            Add => self.terms.wrapping(Wrapping::Add, ty, a, b),
            Sub => self.terms.wrapping(Wrapping::Subtract, ty, a, b),
            Mul => self.terms.wrapping(Wrapping::Multiply, ty, a, b),
            Neg => self.terms.wrapping(Wrapping::Subtract, ty, Term::ZERO, a),
            Shl | Shr => {
                let bits = self.terms.constant(ty.bits());
                let distance = self.terms.remainder(b, bits);
                self.shift(op, ty, a, distance)
            }
            Pow => {
                let (mut result, mut square) = (Term::ONE, a);
                for position in 0..u32::BITS {
                    let product = self.terms.wrapping(Wrapping::Multiply, ty, result, square);
                    let is_set = self.bit(b, position);
                    result = self.terms.choose(is_set, product, result);
                    square = self.terms.wrapping(Wrapping::Multiply, ty, square, square);
                }
                result
            }
            _ => {
                let exact = self.unbounded(op, a, b);
                self.terms.wrap(exact, ty)
            }
        }
    }

    pub(super) fn saturating(&mut self, op: Arithmetic, ty: IntType, a: Term, b: Term) -> Term {
        let range = Range::of(ty);
        let (fits, value, is_negative) = if op == Pow {
            let signs = [self.terms.less(a, Term::ZERO), self.bit(b, 0)];
            let (fits, value) = self.power(ty, a, b);
            (fits, value, self.terms.all(signs))
        } else {
            let exact = self.unbounded(op, a, b);
            (
                self.terms.within(exact, range),
                exact,
                self.terms.less(exact, Term::ZERO),
            )
        };
        let (low, high) = (
            self.terms.constant(range.low),
            self.terms.constant(range.high),
        );
        let limit = self.terms.choose(is_negative, low, high);
        let result = self.terms.choose(fits, value, limit);
        self.terms.narrow(result, range)
    }

    /// The mathematical result, with a panic on division by zero.
    fn unbounded(&mut self, op: Arithmetic, a: Term, b: Term) -> Term {
        if matches!(op, Div | Rem | DivEuclid | RemEuclid) {
            let has_divisor = self.terms.differs(b, Term::ZERO);
            self.require(has_divisor);
        }
        self.exact(op, a, b)
    }

    fn exact(&mut self, op: Arithmetic, a: Term, b: Term) -> Term {
        match op {
            Add => self.terms.add(a, b),
            Sub => self.terms.subtract(a, b),
            Mul => self.terms.multiply(a, b),
            Neg => self.terms.negate(a),
            Abs => self.terms.abs(a),
            DivEuclid => self.terms.divide(a, b),
            RemEuclid => self.terms.remainder(a, b),
            Div | Rem => {
                // Truncation is Euclidean division of the magnitude, with the sign put back.
                let (is_negative, magnitude) = (self.terms.less(a, Term::ZERO), self.terms.abs(a));
                let result =
                    self.exact(if op == Div { DivEuclid } else { RemEuclid }, magnitude, b);
                let negated = self.terms.negate(result);
                self.terms.choose(is_negative, negated, result)
            }
            Pow | Shl | Shr => unreachable!("powers and shifts depend on the type"),
        }
    }

    /// Whether this bit of `term` is set, in two's complement.
    pub(super) fn bit(&mut self, term: Term, position: u32) -> Term {
        let (weight, two) = (
            self.terms.constant(Number::power_of_two(position)),
            self.terms.constant(2),
        );
        let shifted = self.terms.divide(term, weight);
        let bit = self.terms.remainder(shifted, two);
        self.terms.equal(bit, Term::ONE)
    }

    /// One step per bit of the distance, so that every factor is a constant.
    pub(super) fn shift(
        &mut self,
        op: Arithmetic,
        ty: IntType,
        mut value: Term,
        distance: Term,
    ) -> Term {
        let steps: Vec<(Term, u32)> = match self.terms.as_constant(distance) {
            Some(distance) => vec![(Term::TRUE, distance.bits() as u32 % ty.bits())],
            None => (0..ty.bits().ilog2())
                .map(|position| (self.bit(distance, position), 1 << position))
                .collect(),
        };
        for (applies, distance) in steps {
            let factor = self.terms.constant(Number::power_of_two(distance));
            let shifted = match op {
                Shl => self.terms.wrapping(Wrapping::Multiply, ty, value, factor),
                _ => self.terms.divide(value, factor),
            };
            value = self.terms.choose(applies, shifted, value);
            if applies != Term::TRUE {
                self.terms.mark(value, Unwritten::Workings);
            }
        }
        value
    }

    fn power(&mut self, ty: IntType, base: Term, exponent: Term) -> (Term, Term) {
        // From an exponent of the type's width on, only -1, 0 and 1 do not overflow.
        let (is_odd, magnitude) = (self.bit(exponent, 0), self.terms.abs(base));
        let mut fits = self.terms.within(base, Range::new(-1, 1));
        let mut value = self.terms.choose(is_odd, base, magnitude);
        for candidate in (0..ty.bits()).rev() {
            if !self.terms[exponent].range.contains(candidate.into()) {
                continue;
            }
            let bases = bases_that_fit(ty, candidate);
            let (applies, fitting) = (
                self.terms.is(exponent, candidate),
                self.terms.within(base, bases),
            );
            let factor = self.terms.narrow(base, bases);
            let product =
                (0..candidate).fold(Term::ONE, |product, _| self.terms.multiply(product, factor));
            fits = self.terms.choose(applies, fitting, fits);
            value = self.terms.choose(applies, product, value);
        }
        if self.terms.as_constant(exponent).is_none() {
            self.terms.mark(value, Unwritten::Workings);
            self.terms.mark(fits, Unwritten::Workings);
            if let Some(last) = self
                .terms
                .as_constant(base)
                .and_then(|it| last_exponent(ty, it))
            {
                fits = self.terms.within(exponent, Range::new(0, last));
            }
        }
        (fits, value)
    }
}

/// The greatest exponent at which the power of `base` fits `ty`, unless all do.
fn last_exponent(ty: IntType, base: Number) -> Option<u32> {
    let overflows = |&exponent: &u32| !bases_that_fit(ty, exponent).contains(base);
    let first = (1..ty.bits()).find(overflows).unwrap_or(ty.bits());
    (base.abs() > Number::ONE).then_some(first - 1)
}

/// The bases whose power fits `ty`, so that the overflow check needs no multiplication.
fn bases_that_fit(ty: IntType, exponent: u32) -> Range {
    let range = Range::of(ty);
    if exponent <= 1 {
        return range;
    }
    let root = |limit: u128| {
        let fits = |base: u128| {
            base.checked_pow(exponent)
                .is_some_and(|power| power <= limit)
        };
        let set_if_fits = |root: u128, bit: u32| {
            if fits(root | 1 << bit) {
                root | 1 << bit
            } else {
                root
            }
        };
        Number::unsigned((0..=ty.bits() / exponent).rev().fold(0, set_if_fits))
    };
    let negative_limit = if exponent % 2 == 1 {
        ty.min().unsigned_abs()
    } else {
        ty.max()
    };
    Range::new((-root(negative_limit)).max(range.low), root(ty.max()))
}
