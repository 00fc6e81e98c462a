//! What an expression stands for while it is translated. References are transparent: rustc checks
//! them when it compiles the same condition into the test.

mod items;
mod set;
mod text;

pub(super) use items::Items;
pub(super) use set::{ASCENDING, SetSymbol, Walk};
pub(super) use text::Text;

use std::rc::Rc;

use cp_ir::term::{FloatType, Term, Terms};
use cp_ir::value::{IntType, RecordKind};
use quote::ToTokens;

use super::environment::Environment;
use super::inference::Inferred;
use super::numbers::{Precision, Width};
use crate::types::OwnType;

pub(super) enum Function {
    Closure(Box<Closure>),
    /// Such as `char::is_alphabetic`, with the names that were in scope where it was written.
    Path(Box<syn::ExprPath>, Box<Environment>),
}

pub(super) struct Closure {
    pub(super) syntax: syn::ExprClosure,
    pub(super) environment: Environment,
}

/// The tokens that an error points at.
pub(super) type Tokens<'a> = &'a dyn ToTokens;

#[derive(Clone)]
pub(super) enum Symbol {
    Bool(Term),
    Int(Term, Width),
    /// By its code, an integer that orders the floats of its type.
    Float(Term, Precision),
    Char(Term),
    /// The index of a variant of the named type.
    Enum(Term, Rc<str>),
    /// A path that names a variant if it meets an enum, and is otherwise unknown.
    Variant(Rc<syn::Path>),
    Sum(Family, Rc<Sum>),
    Record(RecordKind, Vec<Symbol>),
    /// One of the user's enums, with its variants in order, or a struct as the only variant.
    Own(OwnType, Rc<Sum>),
    Array(Vec<Symbol>),
    Set(SetSymbol),
    Text(Rc<Text>),
    /// A sequence whose length is not known, or an iterator.
    Items(Rc<Items>),
    Range(Rc<Bounds>),
    Function(Rc<Function>),
    /// What a mutable variable's name is bound to. No expression gives one.
    Place(Rc<super::places::Place>),
    /// A value that conditions cannot look into.
    Opaque,
    /// A field that only has a stand-in, and why.
    Unread(Rc<str>),
    /// A part of a recursive type, past the depth to which that is unfolded.
    TooDeep,
    /// The content of `None`, or the result of a panic. It goes with every type.
    Never,
}

/// The sums that conditions know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Option,
    /// `Err` comes first and holds the error.
    Result,
}

/// One of several variants: the first, unless one of the others is active. At most one is.
///
/// An `Option` has an empty `first`, and one other variant, `Some`.
pub(super) struct Sum {
    pub(super) first: Vec<Symbol>,
    pub(super) others: Vec<Variant>,
}

pub(super) struct Variant {
    pub(super) is_active: Term,
    pub(super) fields: Vec<Symbol>,
}

impl Sum {
    /// Whether this is the variant at `position`, and its fields if so.
    pub(super) fn variant(&self, position: usize, terms: &mut Terms) -> (Term, &[Symbol]) {
        match position.checked_sub(1) {
            Some(other) => (self.others[other].is_active, &self.others[other].fields),
            None => {
                let is_other = terms.any(self.others.iter().map(|other| other.is_active));
                (terms.not(is_other), &self.first)
            }
        }
    }

    /// The position of the variant, if that is the same for every input.
    pub(super) fn known_variant(&self) -> Option<usize> {
        let mut possible =
            (self.others.iter().enumerate()).filter(|(_, other)| other.is_active != Term::FALSE);
        match possible.next() {
            Some((position, other)) => (other.is_active == Term::TRUE).then_some(position + 1),
            None => Some(0),
        }
    }

    /// The content of an `Option` or a `Result`.
    pub(super) fn content(&self) -> Maybe {
        Maybe::new(self.others[0].is_active, self.others[0].fields[0].clone())
    }
}

/// A value that is there only if `present` holds.
#[derive(Clone)]
pub(super) struct Maybe {
    pub(super) present: Term,
    pub(super) value: Rc<Symbol>,
}

impl Maybe {
    pub(super) fn new(present: Term, value: Symbol) -> Maybe {
        Maybe {
            present,
            value: Rc::new(value),
        }
    }

    pub(super) fn into_option(self) -> Symbol {
        Symbol::option(self.present, Rc::unwrap_or_clone(self.value))
    }
}

pub(super) struct Bounds {
    pub(super) start: Option<Symbol>,
    pub(super) end: Option<Symbol>,
    pub(super) is_inclusive: bool,
}

impl Symbol {
    pub(super) fn int(term: Term, ty: IntType) -> Symbol {
        Symbol::Int(term, Inferred::Known(ty))
    }

    pub(super) fn float(code: Term, ty: FloatType) -> Symbol {
        Symbol::Float(code, Inferred::Known(ty))
    }

    pub(super) fn option(present: Term, value: Symbol) -> Symbol {
        Symbol::holding(Family::Option, Vec::new(), present, value)
    }

    /// With an error that cannot be looked into.
    pub(super) fn result(is_ok: Term, value: Symbol) -> Symbol {
        let error = if is_ok == Term::TRUE {
            Symbol::Never
        } else {
            Symbol::Opaque
        };
        Symbol::either(is_ok, value, error)
    }

    pub(super) fn error(error: Symbol) -> Symbol {
        Symbol::either(Term::FALSE, Symbol::Never, error)
    }

    pub(super) fn either(is_ok: Term, value: Symbol, error: Symbol) -> Symbol {
        Symbol::holding(Family::Result, vec![error], is_ok, value)
    }

    pub(super) fn unit() -> Symbol {
        Symbol::tuple(Vec::new())
    }

    pub(super) fn is_unit(&self) -> bool {
        matches!(self, Symbol::Record(_, fields) if fields.is_empty())
    }

    fn holding(family: Family, first: Vec<Symbol>, is_active: Term, value: Symbol) -> Symbol {
        let others = vec![Variant {
            is_active,
            fields: vec![value],
        }];
        Symbol::Sum(family, Rc::new(Sum { first, others }))
    }

    pub(super) fn tuple(fields: Vec<Symbol>) -> Symbol {
        Symbol::Record(RecordKind::Tuple, fields)
    }
}
