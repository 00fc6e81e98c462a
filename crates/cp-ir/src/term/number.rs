//! Integers wide enough for every Rust integer type at once.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::value::IntType;

/// Exact from `i128::MIN` to `u128::MAX`. Beyond that only the side is kept, which is all that an
/// overflow check needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Below,
    Small(i128),
    /// Greater than `i128::MAX`.
    Large(u128),
    Above,
}

cp_message::message!(
    enum Number {
        Below,
        Small(value),
        Large(value),
        Above,
    }
);

use Number::{Above, Below, Large, Small};

impl Number {
    pub const ZERO: Number = Small(0);
    pub const ONE: Number = Small(1);

    pub fn unsigned(value: u128) -> Number {
        i128::try_from(value).map_or(Large(value), Small)
    }

    pub fn power_of_two(exponent: u32) -> Number {
        1u128.checked_shl(exponent).map_or(Above, Number::unsigned)
    }

    /// The value of type `ty` that has these low bits.
    pub fn wrapped(bits: u128, ty: IntType) -> Number {
        let unused = 128 - ty.bits();
        if ty.is_signed() {
            Small((bits << unused) as i128 >> unused)
        } else {
            Number::unsigned(bits << unused >> unused)
        }
    }

    /// The low 128 bits, in two's complement.
    pub fn bits(self) -> u128 {
        match self {
            Small(value) => value as u128,
            Large(value) => value,
            Below | Above => 0,
        }
    }

    pub fn is_exact(self) -> bool {
        !matches!(self, Below | Above)
    }

    pub fn is_negative(self) -> bool {
        matches!(self, Below | Small(..0))
    }

    pub fn abs(self) -> Number {
        if self.is_negative() { -self } else { self }
    }

    fn magnitude(self) -> Option<u128> {
        match self {
            Small(value) => Some(value.unsigned_abs()),
            Large(value) => Some(value),
            Below | Above => None,
        }
    }

    fn with_sign(negative: bool, magnitude: Option<u128>) -> Number {
        match (negative, magnitude) {
            (false, _) => magnitude.map_or(Above, Number::unsigned),
            (true, _) => magnitude
                .and_then(|size| 0i128.checked_sub_unsigned(size))
                .map_or(Below, Small),
        }
    }

    /// Adds a number given by its sign and magnitude.
    fn offset(self, negative: bool, magnitude: Option<u128>) -> Number {
        match (self.magnitude(), magnitude) {
            (None, _) => self,
            (_, None) => Number::with_sign(negative, None),
            (Some(a), Some(b)) if self.is_negative() == negative => {
                Number::with_sign(negative, a.checked_add(b))
            }
            (Some(a), Some(b)) => Number::with_sign(negative == (b > a), Some(a.abs_diff(b))),
        }
    }

    /// The Euclidean quotient and remainder. Both are zero where there are none.
    pub fn divide(self, divisor: Number) -> (Number, Number) {
        let (Some(a), Some(b @ 1..)) = (self.magnitude(), divisor.magnitude()) else {
            return (Number::ZERO, Number::ZERO);
        };
        let rounds_away = self.is_negative() && a % b != 0;
        let (quotient, remainder) = if rounds_away {
            (a / b + 1, b - a % b)
        } else {
            (a / b, a % b)
        };
        let negative = self.is_negative() != divisor.is_negative();
        (
            Number::with_sign(negative, Some(quotient)),
            Number::unsigned(remainder),
        )
    }
}

// Users run this unoptimised, where the derived comparisons cost several calls each.
impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Small(a), Small(b)) if *a < *b => Ordering::Less,
            (Small(a), Small(b)) if *a > *b => Ordering::Greater,
            (Small(_), Small(_)) | (Below, Below) | (Above, Above) => Ordering::Equal,
            (Large(a), Large(b)) => a.cmp(b),
            (Below, _) | (_, Above) | (Small(_), Large(_)) => Ordering::Less,
            (_, Below) | (Above, _) | (Large(_), Small(_)) => Ordering::Greater,
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    fn lt(&self, other: &Number) -> bool {
        match (self, other) {
            (Small(a), Small(b)) => *a < *b,
            _ => self.cmp(other).is_lt(),
        }
    }

    fn le(&self, other: &Number) -> bool {
        match (self, other) {
            (Small(a), Small(b)) => *a <= *b,
            _ => self.cmp(other).is_le(),
        }
    }
}

impl From<bool> for Number {
    fn from(value: bool) -> Number {
        Small(value as i128)
    }
}

impl From<i32> for Number {
    fn from(value: i32) -> Number {
        Small(value.into())
    }
}

impl From<u32> for Number {
    fn from(value: u32) -> Number {
        Small(value.into())
    }
}

impl From<usize> for Number {
    fn from(value: usize) -> Number {
        Small(value as i128)
    }
}

impl From<char> for Number {
    fn from(value: char) -> Number {
        Small(value as i128)
    }
}

impl Add for Number {
    type Output = Number;
    fn add(self, other: Number) -> Number {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(sum) = a.checked_add(b)
        {
            return Small(sum);
        }
        self.offset(other.is_negative(), other.magnitude())
    }
}

impl Sub for Number {
    type Output = Number;
    fn sub(self, other: Number) -> Number {
        if let (Small(a), Small(b)) = (self, other)
            && let Some(difference) = a.checked_sub(b)
        {
            return Small(difference);
        }
        self.offset(!other.is_negative(), other.magnitude())
    }
}

impl Neg for Number {
    type Output = Number;
    fn neg(self) -> Number {
        Number::ZERO - self
    }
}

impl Mul for Number {
    type Output = Number;
    fn mul(self, other: Number) -> Number {
        let magnitude = match (self.magnitude(), other.magnitude()) {
            (Some(0), _) | (_, Some(0)) => Some(0),
            (Some(a), Some(b)) => a.checked_mul(b),
            _ => None,
        };
        Number::with_sign(self.is_negative() != other.is_negative(), magnitude)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small(value) => value.fmt(formatter),
            Large(value) => value.fmt(formatter),
            Below => formatter.write_str("below i128::MIN"),
            Above => formatter.write_str("above u128::MAX"),
        }
    }
}

/// The numbers from `low` to `high`, both included. An inexact end is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub low: Number,
    pub high: Number,
}

cp_message::message!(struct Range { low, high });

impl Range {
    /// The numbers that are exact.
    pub const EXACT: Range = Range {
        low: Small(i128::MIN),
        high: Large(u128::MAX),
    };

    pub fn new(low: impl Into<Number>, high: impl Into<Number>) -> Range {
        Range {
            low: low.into(),
            high: high.into(),
        }
    }

    pub fn of(ty: IntType) -> Range {
        Range::new(Small(ty.min()), Number::unsigned(ty.max()))
    }

    pub fn contains(self, number: Number) -> bool {
        self.low <= number && number <= self.high
    }

    pub fn includes(self, other: Range) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn hull(self, other: Range) -> Range {
        Range::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn magnitude(self) -> Number {
        self.low.abs().max(self.high.abs())
    }

    /// Keeps inexact ends on their own sides, where arithmetic may treat them as infinite.
    pub fn outward(self) -> Range {
        Range::new(
            self.low.min(Large(u128::MAX)),
            self.high.max(Small(i128::MIN)),
        )
    }

    pub fn times(self, other: Range) -> Range {
        let by = |factor: Number| {
            let (a, b) = (self.low * factor, self.high * factor);
            Range::new(a.min(b), a.max(b))
        };
        by(other.low).hull(by(other.high))
    }
}
