//! The domains of variables.

use super::{FloatType, Number, Range};
use crate::value::IntType;

/// The values that a variable takes, and which of them are simpler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    /// Nearer zero is simpler, and then positive. Also `bool` and the index of a variant.
    Integer(Range),
    /// A code point that is no surrogate.
    Char,
    /// One of the first code points, as simple as the same `Char`.
    CharUpTo(u8),
    /// The code of a float.
    Float(FloatType),
    /// A set of these integers. Only a [`SetOp`](super::sets::SetOp) looks into it.
    Set(IntType),
}

impl Domain {
    pub const ASCII: Domain = Domain::CharUpTo(0x7f);
    pub const LATIN_1: Domain = Domain::CharUpTo(0xff);
    pub const SURROGATES: Range = Range {
        low: Number::Small(0xD800),
        high: Number::Small(0xDFFF),
    };
    /// From the simplest characters to all of them. Within a class, the lower is simpler.
    pub const CHAR_CLASSES: [(char, char); 5] = [
        ('a', 'z'),
        ('A', 'Z'),
        ('0', '9'),
        (' ', '~'),
        ('\0', char::MAX),
    ];

    pub fn range(self) -> Range {
        match self {
            Domain::Integer(range) => range,
            Domain::Char => Range::new('\0', char::MAX),
            Domain::CharUpTo(last) => Range::new(0, u32::from(last)),
            Domain::Float(ty) => ty.codes(),
            Domain::Set(ty) => Range::of(ty),
        }
    }

    pub fn admits(self, value: Number) -> bool {
        self.range().contains(value)
            && !(self == Domain::Char && Domain::SURROGATES.contains(value))
    }

    pub fn simplest(self) -> Number {
        match self {
            Domain::Integer(range) => Number::ZERO.max(range.low).min(range.high),
            Domain::Char | Domain::CharUpTo(_) => 'a'.into(),
            Domain::Float(_) | Domain::Set(_) => Number::ZERO,
        }
    }

    /// A key that sorts simpler values first.
    pub fn rank(self, value: Number) -> (Number, Number) {
        match self {
            Domain::Integer(_) | Domain::Set(_) => (value.abs(), value.is_negative().into()),
            Domain::Float(ty) => ty.rank(value),
            Domain::Char | Domain::CharUpTo(_) => {
                let holds_value =
                    |&(low, high): &(char, char)| Range::new(low, high).contains(value);
                (
                    Domain::CHAR_CLASSES
                        .iter()
                        .position(holds_value)
                        .unwrap_or(0)
                        .into(),
                    value,
                )
            }
        }
    }
}
