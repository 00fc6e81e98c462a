//! Rust's integer operations, each in its panicking, checked, wrapping and saturating form.

use cp_ir::term::{Number, Range, Term, Terms, Unwritten, Wrapping};
use cp_ir::value::IntType;

use super::context::Context;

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

/// The operation as an operator does it, with a panic on overflow.
pub(super) fn strict(cx: &mut Context<'_>, op: Arithmetic, ty: IntType, a: Term, b: Term) -> Term {
    let (succeeds, value) = checked(cx.terms, op, ty, a, b);
    cx.require(succeeds);
    value
}

/// Whether the operation succeeds, and its result if so.
pub(super) fn checked(
    terms: &mut Terms,
    op: Arithmetic,
    ty: IntType,
    a: Term,
    b: Term,
) -> (Term, Term) {
    let range = Range::of(ty);
    let (succeeds, value) = match op {
        Pow => power(terms, ty, a, b),
        Shl | Shr => (
            terms.within(b, Range::new(0, ty.bits() - 1)),
            shift(terms, op, ty, a, b),
        ),
        Div | Rem | DivEuclid | RemEuclid => {
            let overflow = [terms.is(a, range.low), terms.is(b, -1)];
            let failures = [terms.all(overflow), terms.is(b, 0)];
            let fails = terms.any(failures);
            (terms.not(fails), self::exact(terms, op, a, b))
        }
        _ => {
            let exact = self::exact(terms, op, a, b);
            (terms.within(exact, range), exact)
        }
    };
    (succeeds, terms.narrow(value, range))
}

pub(super) fn wrapping(
    cx: &mut Context<'_>,
    op: Arithmetic,
    ty: IntType,
    a: Term,
    b: Term,
) -> Term {
    match op {
        Add => cx.terms.wrapping(Wrapping::Add, ty, a, b),
        Sub => cx.terms.wrapping(Wrapping::Subtract, ty, a, b),
        Mul => cx.terms.wrapping(Wrapping::Multiply, ty, a, b),
        Neg => cx.terms.wrapping(Wrapping::Subtract, ty, Term::ZERO, a),
        Shl | Shr => {
            let bits = cx.terms.constant(ty.bits());
            let distance = cx.terms.remainder(b, bits);
            let shifted = shift(cx.terms, op, ty, a, distance);
            cx.terms.mark_operands(shifted, &[a, b])
        }
        Pow => {
            let (mut result, mut square) = (Term::ONE, a);
            for position in 0..u32::BITS {
                let product = cx.terms.wrapping(Wrapping::Multiply, ty, result, square);
                let is_set = bit(cx.terms, b, position);
                result = cx.terms.choose(is_set, product, result);
                square = cx.terms.wrapping(Wrapping::Multiply, ty, square, square);
            }
            cx.terms.mark_operands(result, &[a, b])
        }
        _ => {
            let exact = unbounded(cx, op, a, b);
            cx.terms.wrap(exact, ty)
        }
    }
}

pub(super) fn saturating(
    cx: &mut Context<'_>,
    op: Arithmetic,
    ty: IntType,
    a: Term,
    b: Term,
) -> Term {
    let range = Range::of(ty);
    let (fits, value, is_negative) = if op == Pow {
        let signs = [cx.terms.less(a, Term::ZERO), bit(cx.terms, b, 0)];
        let (fits, value) = power(cx.terms, ty, a, b);
        (fits, value, cx.terms.all(signs))
    } else {
        let exact = unbounded(cx, op, a, b);
        (
            cx.terms.within(exact, range),
            exact,
            cx.terms.less(exact, Term::ZERO),
        )
    };
    let (low, high) = (cx.terms.constant(range.low), cx.terms.constant(range.high));
    let limit = cx.terms.choose(is_negative, low, high);
    let result = cx.terms.choose(fits, value, limit);
    cx.terms.narrow(result, range)
}

/// The mathematical result, with a panic on division by zero.
fn unbounded(cx: &mut Context<'_>, op: Arithmetic, a: Term, b: Term) -> Term {
    if matches!(op, Div | Rem | DivEuclid | RemEuclid) {
        let has_divisor = cx.terms.differs(b, Term::ZERO);
        cx.require(has_divisor);
    }
    exact(cx.terms, op, a, b)
}

fn exact(terms: &mut Terms, op: Arithmetic, a: Term, b: Term) -> Term {
    match op {
        Add => terms.add(a, b),
        Sub => terms.subtract(a, b),
        Mul => terms.multiply(a, b),
        Neg => terms.negate(a),
        Abs => terms.abs(a),
        DivEuclid => terms.divide(a, b),
        RemEuclid => terms.remainder(a, b),
        Div | Rem => {
            // Truncation is Euclidean division of the magnitude, with the sign put back.
            let (is_negative, magnitude) = (terms.less(a, Term::ZERO), terms.abs(a));
            let result = exact(
                terms,
                if op == Div { DivEuclid } else { RemEuclid },
                magnitude,
                b,
            );
            let negated = terms.negate(result);
            terms.choose(is_negative, negated, result)
        }
        Pow | Shl | Shr => unreachable!("powers and shifts depend on the type"),
    }
}

/// Whether this bit of `term` is set, in two's complement.
fn bit(terms: &mut Terms, term: Term, position: u32) -> Term {
    let (weight, two) = (
        terms.constant(Number::power_of_two(position)),
        terms.constant(2),
    );
    let shifted = terms.divide(term, weight);
    let bit = terms.remainder(shifted, two);
    terms.equal(bit, Term::ONE)
}

/// One step per bit of the distance, so that every factor is a constant.
fn shift(terms: &mut Terms, op: Arithmetic, ty: IntType, mut value: Term, distance: Term) -> Term {
    let operands = [value, distance];
    let steps: Vec<(Term, u32)> = match terms.as_constant(distance) {
        Some(distance) => vec![(Term::TRUE, distance.bits() as u32 % ty.bits())],
        None => (0..ty.bits().ilog2())
            .map(|position| (bit(terms, distance, position), 1 << position))
            .collect(),
    };
    for (applies, distance) in steps {
        let factor = terms.constant(Number::power_of_two(distance));
        let shifted = match op {
            Shl => terms.wrapping(Wrapping::Multiply, ty, value, factor),
            _ => terms.divide(value, factor),
        };
        value = terms.choose(applies, shifted, value);
        if applies != Term::TRUE {
            terms.mark(value, Unwritten::Workings);
        }
    }
    terms.mark_operands(value, &operands)
}

fn power(terms: &mut Terms, ty: IntType, base: Term, exponent: Term) -> (Term, Term) {
    // From an exponent of the type's width on, only -1, 0 and 1 do not overflow.
    let (is_odd, magnitude) = (bit(terms, exponent, 0), terms.abs(base));
    let mut fits = terms.within(base, Range::new(-1, 1));
    let mut value = terms.choose(is_odd, base, magnitude);
    for candidate in (0..ty.bits()).rev() {
        if !terms[exponent].range.contains(candidate.into()) {
            continue;
        }
        let bases = bases_that_fit(ty, candidate);
        let (applies, fitting) = (terms.is(exponent, candidate), terms.within(base, bases));
        let factor = terms.narrow(base, bases);
        let product = (0..candidate).fold(Term::ONE, |product, _| terms.multiply(product, factor));
        fits = terms.choose(applies, fitting, fits);
        value = terms.choose(applies, product, value);
    }
    if terms.as_constant(exponent).is_none() {
        terms.mark(value, Unwritten::Workings);
        terms.mark(fits, Unwritten::Workings);
        terms.mark_operands(value, &[base, exponent]);
        terms.mark_operands(fits, &[base, exponent]);
        if let Some(last) = terms.as_constant(base).and_then(|it| last_exponent(ty, it)) {
            fits = terms.within(exponent, Range::new(0, last));
        }
    }
    (fits, value)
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
