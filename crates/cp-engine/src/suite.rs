//! The engine's result. Indices refer to the declaration that it was generated from.

use crate::spec::Frame;
use cp_ir::value::Value;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suite {
    /// Ordinary cases first: examples, and then each adding the most coverage.
    pub cases: Vec<Case>,
    pub coverage: Coverage,
    /// No suite that meets the criterion has fewer frames.
    pub lower_bound: usize,
    /// The enums that must have no other variants than the conditions mention.
    pub enums: Vec<Enum>,
}

cp_message::message!(struct Suite { cases, coverage, lower_bound, enums });

impl Suite {
    /// Adds cases before the others, as far as ordinary ones stay first.
    pub(crate) fn put_first(&mut self, cases: Vec<Case>) {
        self.cases.splice(0..0, cases);
        self.cases.sort_by_key(|case| case.kind != Kind::Ordinary);
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// An identifier that no other case has.
    pub name: String,
    pub kind: Kind,
    pub frame: Frame,
    /// One for each parameter.
    pub inputs: Vec<Input>,
}

cp_message::message!(struct Case { name, kind, frame, inputs });

/// Why a frame is in the suite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// For the criterion. Only these count toward coverage.
    Ordinary,
    Single,
    Error,
    /// For an ordinary choice that no valid frame of ordinary choices holds.
    Leftover,
}

cp_message::message!(
    enum Kind {
        Ordinary,
        Single,
        Error,
        Leftover,
    }
);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Input {
    Solved(Value),
    /// The position of a value in the parameter's list.
    Listed(usize),
    /// The expression that the example with this index has for the parameter.
    Given(usize),
}

cp_message::message!(
    enum Input {
        Solved(value),
        Listed(value),
        Given(value),
    }
);

/// Counts the feasible combinations that the criterion asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    pub required: u64,
    pub covered: u64,
}

cp_message::message!(struct Coverage { required, covered });

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enum {
    /// The first parameter whose type is or holds the enum.
    pub parameter: usize,
    pub path: String,
    pub variants: Vec<String>,
}

cp_message::message!(struct Enum { parameter, path, variants });
