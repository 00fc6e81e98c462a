//! How structs and variants are written.

use crate::standard::Standard;

/// Names the forms of one struct or enum in a [`Types`](crate::types::Types).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FormId(pub(crate) usize);

cp_message::message!(struct FormId(value));

/// A struct, or one variant of an enum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    /// As the test can write it, such as `shop::Shape::Circle`.
    pub path: String,
    /// Without `r#`, like the fields.
    pub name: String,
    /// Those of a tuple struct are `0`, `1` and so on.
    pub fields: Vec<String>,
    pub notation: Notation,
    /// For a type of `std`, whose path then starts with `std::`.
    pub standard: Option<Standard>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Unit,
    Tuple,
    Braces,
    /// The path is a constructor's and the fields are its arguments: `Month::new(1).unwrap()`.
    Call {
        suffix: &'static str,
    },
}

/// A part of a value that conditions cannot read, and that always gets the same stand-in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unread {
    /// A clause that says why.
    pub reason: String,
    pub stand_in: StandIn,
}

/// Paths are within `std`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StandIn {
    Default,
    /// Such as `time::SystemTime::UNIX_EPOCH`.
    Plain(&'static str),
    /// A function such as `boxed::Box::new`, called with the simplest value of a type.
    Wrapped(&'static str, crate::types::TypeId),
    /// It lies past the depth to which a recursive type is unfolded, so no input has it.
    TooDeep,
}
