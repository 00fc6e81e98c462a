//! Inputs, and the parts of their types that a value needs to describe itself.

use crate::form::FormId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntType {
    I8,
    I16,
    I32,
    I64,
    I128,
    Isize,
    U8,
    U16,
    U32,
    U64,
    U128,
    Usize,
}

cp_message::message!(
    enum IntType {
        I8,
        I16,
        I32,
        I64,
        I128,
        Isize,
        U8,
        U16,
        U32,
        U64,
        U128,
        Usize,
    }
);

impl IntType {
    const NAMES: [(IntType, &'static str); 12] = [
        (IntType::I8, "i8"),
        (IntType::I16, "i16"),
        (IntType::I32, "i32"),
        (IntType::I64, "i64"),
        (IntType::I128, "i128"),
        (IntType::Isize, "isize"),
        (IntType::U8, "u8"),
        (IntType::U16, "u16"),
        (IntType::U32, "u32"),
        (IntType::U64, "u64"),
        (IntType::U128, "u128"),
        (IntType::Usize, "usize"),
    ];

    pub fn from_name(name: &str) -> Option<IntType> {
        let found = Self::NAMES.iter().find(|(_, known)| *known == name);
        found.map(|&(ty, _)| ty)
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub fn is_signed(self) -> bool {
        (self as usize) < IntType::U8 as usize
    }

    /// `usize` and `isize` have 64 bits, so that a suite is the same on every machine.
    pub fn bits(self) -> u32 {
        match self {
            IntType::I8 | IntType::U8 => 8,
            IntType::I16 | IntType::U16 => 16,
            IntType::I32 | IntType::U32 => 32,
            IntType::I64 | IntType::U64 | IntType::Isize | IntType::Usize => 64,
            IntType::I128 | IntType::U128 => 128,
        }
    }

    pub fn min(self) -> i128 {
        if self.is_signed() {
            i128::MIN >> (128 - self.bits())
        } else {
            0
        }
    }

    pub fn max(self) -> u128 {
        u128::MAX >> (128 - self.bits() + u32::from(self.is_signed()))
    }

    /// The unsigned type of the same width.
    pub fn unsigned(self) -> IntType {
        if self.is_signed() {
            Self::NAMES[self as usize + IntType::U8 as usize].0
        } else {
            self
        }
    }
}

/// Which kind of record this is. It decides how the record is written, never how it is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RecordKind {
    Tuple,
    Struct(FormId),
}

cp_message::message!(
    enum RecordKind {
        Tuple,
        Struct(value),
    }
);

/// Which kind of sum this is. It decides how the sum is written, never how it is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SumKind {
    /// `None` is variant 0, and `Some` is variant 1.
    Option,
    Enum(FormId),
}

cp_message::message!(
    enum SumKind {
        Option,
        Enum(value),
    }
);

/// An input. A reference has the value of what it refers to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Char(char),
    Signed(i128),
    Unsigned(u128),
    /// The bits, so that NaN and signed zero compare and round-trip exactly.
    F32(u32),
    F64(u64),
    /// The last segment of the variant's path.
    Variant(String),
    Text(String),
    /// A sequence, or a set in ascending order.
    List(Vec<Value>),
    /// The position of a variant, and its fields.
    Sum(SumKind, usize, Vec<Value>),
    Record(RecordKind, Vec<Value>),
    /// The stand-in for a part that conditions cannot read.
    Unread,
}

cp_message::message!(
    enum Value {
        Bool(value),
        Char(value),
        Signed(value),
        Unsigned(value),
        F32(value),
        F64(value),
        Variant(value),
        Text(value),
        List(value),
        Sum(a, b, c),
        Record(a, b),
        Unread,
    }
);

impl Value {
    pub fn option(content: Option<Value>) -> Value {
        let variant = usize::from(content.is_some());
        Value::Sum(SumKind::Option, variant, Vec::from_iter(content))
    }

    pub fn tuple(fields: Vec<Value>) -> Value {
        Value::Record(RecordKind::Tuple, fields)
    }
}
