//! Floats as integers.
//!
//! A float's code is its place in the order of `total_cmp`, with one NaN of each sign: `0.0` is 0,
//! `-0.0` is -1, and neighbours differ by one. So comparisons, negation and `abs` are linear, and
//! only a [`FloatOp`] needs more than integer reasoning.

use super::{Number, Op, Range, Term, Terms};
use crate::value::{IntType, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatType {
    F32,
    F64,
}

/// An operation that rounds. A NaN that it gives is the positive one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Add,
    Multiply,
    Divide,
    Remainder,
    Floor,
    Ceil,
    Trunc,
    Round,
    RoundTiesEven,
    Sqrt,
    /// From the other float type.
    Resize,
    FromInt,
    ToInt(IntType),
}

impl FloatType {
    pub const ZEROS: Range = Range {
        low: Number::Small(-1),
        high: Number::ZERO,
    };

    pub fn from_name(name: &str) -> Option<FloatType> {
        match name {
            "f32" => Some(FloatType::F32),
            "f64" => Some(FloatType::F64),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            FloatType::F32 => "f32",
            FloatType::F64 => "f64",
        }
    }

    pub fn other(self) -> FloatType {
        match self {
            FloatType::F32 => FloatType::F64,
            FloatType::F64 => FloatType::F32,
        }
    }

    /// The bits of the significand, with the hidden one.
    pub fn precision(self) -> u32 {
        match self {
            FloatType::F32 => f32::MANTISSA_DIGITS,
            FloatType::F64 => f64::MANTISSA_DIGITS,
        }
    }

    pub fn least_normal(self) -> Number {
        Number::power_of_two(self.precision() - 1)
    }

    fn infinity_bits(self) -> i128 {
        match self {
            FloatType::F32 => 0x7F80_0000,
            FloatType::F64 => 0x7FF0_0000_0000_0000,
        }
    }

    pub fn infinity(self) -> Number {
        Number::Small(self.infinity_bits())
    }

    pub fn nan(self) -> Number {
        Number::Small(self.infinity_bits() + 1)
    }

    fn symmetric(high: i128) -> Range {
        Range {
            low: Number::Small(-1 - high),
            high: Number::Small(high),
        }
    }

    pub fn codes(self) -> Range {
        FloatType::symmetric(self.infinity_bits() + 1)
    }

    /// All but NaN.
    pub fn ordered(self) -> Range {
        FloatType::symmetric(self.infinity_bits())
    }

    pub fn finite(self) -> Range {
        FloatType::symmetric(self.infinity_bits() - 1)
    }

    /// The code of the nearest float of this type.
    pub fn code(self, value: f64) -> Number {
        let magnitude = match self {
            _ if value.is_nan() => self.infinity_bits() + 1,
            FloatType::F32 => (value.abs() as f32).to_bits() as i128,
            FloatType::F64 => value.abs().to_bits() as i128,
        };
        Number::Small(if value.is_sign_negative() {
            -1 - magnitude
        } else {
            magnitude
        })
    }

    /// The float with this code. Every `f32` is exactly an `f64`.
    pub fn float(self, code: Number) -> f64 {
        let code = code.bits() as i128;
        let bits = if code < 0 { -1 - code } else { code };
        let magnitude = match self {
            _ if bits > self.infinity_bits() => f64::NAN,
            FloatType::F32 => f32::from_bits(bits as u32) as f64,
            FloatType::F64 => f64::from_bits(bits as u64),
        };
        magnitude.copysign(if code < 0 { -1.0 } else { 1.0 })
    }

    /// Rounds a decimal once, as the compiler does.
    pub fn parse(self, decimal: &str) -> Option<Number> {
        Some(self.code(match self {
            FloatType::F32 => decimal.parse::<f32>().ok()?.into(),
            FloatType::F64 => decimal.parse().ok()?,
        }))
    }

    pub fn encode(self, value: &Value) -> Option<Number> {
        Some(self.code(match (self, value) {
            // Widening need not keep the sign of a NaN.
            (FloatType::F32, Value::F32(bits)) => {
                f64::from(f32::from_bits(*bits)).copysign(f64::from(*bits as i32))
            }
            (FloatType::F64, Value::F64(bits)) => f64::from_bits(*bits),
            _ => return None,
        }))
    }

    pub fn decode(self, code: Number) -> Value {
        let bits = match magnitude(code) {
            nan if nan == self.nan() => self.infinity().bits() | 1 << (self.precision() - 2),
            other => other.bits(),
        };
        match self {
            FloatType::F32 => Value::F32(bits as u32 | u32::from(code.is_negative()) << 31),
            FloatType::F64 => Value::F64(bits as u64 | u64::from(code.is_negative()) << 63),
        }
    }
}

/// The code of `-x`.
pub fn negated(code: Number) -> Number {
    Number::Small(!(code.bits() as i128))
}

/// The code of `x.abs()`.
pub fn magnitude(code: Number) -> Number {
    if code.is_negative() {
        negated(code)
    } else {
        code
    }
}

impl FloatOp {
    /// `ty` is the type of the result, or else of the argument. One argument is passed twice.
    ///
    /// An `f64` has more than twice the precision of an `f32`, so computing in it and rounding
    /// again gives exactly the `f32` result.
    pub fn apply(self, ty: FloatType, a: Number, b: Number) -> Number {
        let (x, y) = (ty.float(a), ty.float(b));
        let result = match self {
            FloatOp::Add => x + y,
            FloatOp::Multiply => x * y,
            FloatOp::Divide => x / y,
            FloatOp::Remainder => x % y,
            FloatOp::Floor => x.floor(),
            FloatOp::Ceil => x.ceil(),
            FloatOp::Trunc => x.trunc(),
            FloatOp::Round => x.round(),
            FloatOp::RoundTiesEven => x.round_ties_even(),
            FloatOp::Sqrt => x.sqrt(),
            FloatOp::Resize => ty.other().float(a),
            FloatOp::FromInt => match (a, ty) {
                (Number::Small(a), FloatType::F32) => (a as f32).into(),
                (Number::Small(a), FloatType::F64) => a as f64,
                (Number::Large(a), FloatType::F32) => (a as f32).into(),
                (Number::Large(a), FloatType::F64) => a as f64,
                (Number::Below, _) => f64::NEG_INFINITY,
                (Number::Above, _) => f64::INFINITY,
            },
            FloatOp::ToInt(int) if x < 0.0 => return Number::Small((x as i128).max(int.min())),
            FloatOp::ToInt(int) => return Number::unsigned((x as u128).min(int.max())),
        };
        if result.is_nan() {
            ty.nan()
        } else {
            ty.code(result)
        }
    }

    /// Every value that it can give.
    pub fn range(self, ty: FloatType) -> Range {
        match self {
            FloatOp::ToInt(int) => Range::of(int),
            FloatOp::FromInt => ty.ordered(),
            _ => Range::new(ty.ordered().low, ty.nan()),
        }
    }
}

/// What [`Terms`] knows about floats, by term.
#[derive(Clone, Debug, Default)]
pub(super) struct Tables {
    has_op: Vec<bool>,
}

impl Tables {
    /// Takes note of the next term.
    pub(super) fn record(&mut self, op: Op, arguments: &[Term]) {
        let mut has_op = matches!(op, Op::Float(..));
        for argument in arguments {
            has_op |= self.has_op[argument.index()];
        }
        self.has_op.push(has_op);
    }
}

impl Terms {
    pub fn float(&mut self, op: FloatOp, ty: FloatType, mut arguments: Vec<Term>) -> Term {
        let (a, b) = (arguments[0], arguments[arguments.len() - 1]);
        if let (Some(a), Some(b)) = (self.as_constant(a), self.as_constant(b)) {
            return self.constant(op.apply(ty, a, b));
        }
        if matches!(op, FloatOp::Add | FloatOp::Multiply) {
            arguments.sort_unstable();
        }
        self.number(Op::Float(op, ty), arguments, op.range(ty))
    }

    pub fn has_float_arithmetic(&self, facts: &[Term]) -> bool {
        facts.iter().any(|&fact| self.has_float_op(fact))
    }

    /// Whether `term` is an [`Op::Float`], or has one below it.
    pub fn has_float_op(&self, term: Term) -> bool {
        self.floats.has_op[term.index()]
    }

    pub fn float_negate(&mut self, code: Term) -> Term {
        let minus_one = self.constant(-1);
        match self[code].arguments[..] {
            [first, inner] if self[code].op == Op::Subtract && first == minus_one => inner,
            _ => self.subtract(minus_one, code),
        }
    }

    pub fn float_abs(&mut self, code: Term) -> Term {
        let (is_negative, negated) = (self.less(code, Term::ZERO), self.float_negate(code));
        self.choose(is_negative, negated, code)
    }

    pub fn is_nan(&mut self, ty: FloatType, code: Term) -> Term {
        let is_ordered = self.within(code, ty.ordered());
        self.not(is_ordered)
    }

    /// The codes that equal `term`, if it is a constant other than NaN.
    fn equals_of(&self, ty: FloatType, term: Term) -> Option<Range> {
        match self.as_constant(term)? {
            zero if FloatType::ZEROS.contains(zero) => Some(FloatType::ZEROS),
            code => ty.ordered().contains(code).then(|| Range::new(code, code)),
        }
    }

    /// `a == b`.
    pub fn float_equal(&mut self, ty: FloatType, a: Term, b: Term) -> Term {
        match (self.equals_of(ty, a), self.equals_of(ty, b)) {
            (Some(codes), _) => self.within(b, codes),
            (_, Some(codes)) => self.within(a, codes),
            _ => {
                let zeros = [a, b].map(|side| self.within(side, FloatType::ZEROS));
                let (both_zero, same) = (self.all(zeros), self.equal(a, b));
                let [first, second] = [a, b].map(|side| self.within(side, ty.ordered()));
                let equal = self.or(same, both_zero);
                self.all([first, second, equal])
            }
        }
    }

    /// `a < b`, or `a <= b` if `or_equal`.
    pub fn float_less(&mut self, ty: FloatType, a: Term, b: Term, or_equal: bool) -> Term {
        let Range { low, high } = ty.ordered();
        let (side, codes) = match (self.equals_of(ty, a), self.equals_of(ty, b)) {
            (Some(a), _) if or_equal => (b, Range::new(a.low, high)),
            (Some(a), _) => (b, Range::new(a.high + Number::ONE, high)),
            (_, Some(b)) if or_equal => (a, Range::new(low, b.high)),
            (_, Some(b)) => (a, Range::new(low, b.low - Number::ONE)),
            _ => {
                let [first, second] = [a, b].map(|side| self.within(side, ty.ordered()));
                let (lesser, greater) = if or_equal { (b, a) } else { (a, b) };
                let zeros = [self.is(lesser, -1), self.is(greater, 0)];
                let (both_zero, precedes) = (self.all(zeros), self.less(lesser, greater));
                let less = self.choose(both_zero, Term::FALSE, precedes);
                let holds = if or_equal { self.not(less) } else { less };
                return self.all([first, second, holds]);
            }
        };
        if codes.low > codes.high {
            return Term::FALSE;
        }
        self.within(side, codes)
    }
}
