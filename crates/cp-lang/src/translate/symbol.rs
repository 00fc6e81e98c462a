//! What an expression stands for while it is translated. References are transparent: rustc checks
//! them when it compiles the same condition into the test.

use crate::error::{Error, Result};
use std::rc::Rc;

use quote::ToTokens;

use super::Translator;
use super::calls::Function;
use super::floats::Precision;
use super::inference::Inferred;
use cp_ir::layout::{Layout, Scalar};
use cp_ir::term::{FloatType, Number, Term};
use cp_ir::value::IntType;

pub(super) const OPAQUE_HELP: &str = "errors, and strings or collections inside a sequence, are not solved for; \
    take a few as parameters of their own, or as an array of up to 32";

pub(super) type Width = Inferred<IntType>;
/// The tokens that an error points at.
pub(super) type Site<'a> = &'a dyn ToTokens;

#[derive(Clone)]
pub(super) enum Symbol {
    Bool(Term),
    Int(Term, Width),
    /// By its code.
    Float(Term, Precision),
    Char(Term),
    /// The index of a variant of the named type.
    Enum(Term, Rc<str>),
    /// A path that names a variant if it meets an enum, and is otherwise unknown.
    Variant(Rc<syn::Path>),
    Option(Maybe),
    /// The error is never looked into.
    Result(Maybe),
    Tuple(Vec<Symbol>),
    Array(Vec<Symbol>),
    Set(super::sets::SetSymbol),
    Text(Rc<super::rows::Text>),
    /// A sequence whose length is not known, or an iterator.
    Items(Rc<super::rows::Items>),
    Range(Rc<Bounds>),
    Function(Rc<Function>),
    /// A value that conditions cannot look into.
    Opaque,
    /// The content of `None`, or the result of a panic. It goes with every type.
    Never,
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
        Symbol::Option(Maybe::new(present, value))
    }
}

impl Translator<'_> {
    /// The value of a parameter, or of the item of a sequence at `index`.
    pub(super) fn symbol_at(&mut self, layout: &Layout, index: Option<Term>) -> Symbol {
        let mut code = |variable| match index {
            Some(index) => {
                let row = self.terms.unknown_sequence(variable);
                self.terms.cell(row, index)
            }
            None => self.terms.variable(variable),
        };
        match layout {
            Layout::Scalar(variable, scalar) => {
                let code = code(*variable);
                self.scalar(code, scalar)
            }
            Layout::Sum(_, tag, variants) => {
                let code = code(*tag);
                Symbol::option(
                    self.terms.equal(code, Term::ONE),
                    self.symbol_at(&variants[1][0], index),
                )
            }
            Layout::Record(_, fields) => Symbol::Tuple(
                fields
                    .iter()
                    .map(|field| self.symbol_at(field, index))
                    .collect(),
            ),
            Layout::Array(items) => Symbol::Array(
                items
                    .iter()
                    .map(|item| self.symbol_at(item, index))
                    .collect(),
            ),
            Layout::Text(length, cells) => self.symbol_of_text(*length, *cells),
            Layout::Sequence(length, item) => self.symbol_of_sequence(*length, item),
            &Layout::Set(set, ty, is_ordered) => self.set_variable(set, ty, is_ordered),
            Layout::Opaque(_) => Symbol::Opaque,
        }
    }

    /// The value that the number `code` stands for.
    pub(super) fn scalar(&mut self, code: Term, scalar: &Scalar) -> Symbol {
        match scalar {
            Scalar::Bool => Symbol::Bool(self.terms.equal(code, Term::ONE)),
            Scalar::Char => Symbol::Char(code),
            Scalar::Tag(_) => Symbol::int(code, IntType::Usize),
            Scalar::Int(ty) => Symbol::int(code, *ty),
            Scalar::Float(ty) => Symbol::float(code, *ty),
            Scalar::Enum(ty) => Symbol::Enum(code, ty.as_str().into()),
        }
    }

    pub(super) fn int_constant(&mut self, number: impl Into<Number>, ty: IntType) -> Symbol {
        Symbol::int(self.terms.constant(number), ty)
    }

    /// Names the type of `symbol` in a message.
    pub(super) fn describe(&self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Int(_, width) => match self.integers.known(*width) {
                Some(ty) => return format!("`{}`", ty.name()),
                None => "an integer",
            },
            Symbol::Float(_, precision) => match self.floats.known(*precision) {
                Some(ty) => return format!("`{}`", ty.name()),
                None => "a float",
            },
            Symbol::Enum(_, ty) => return format!("`{ty}`"),
            Symbol::Bool(_) => "`bool`",
            Symbol::Char(_) => "`char`",
            Symbol::Variant(_) => "a variant",
            Symbol::Option(_) => "an `Option`",
            Symbol::Result(_) => "a `Result`",
            Symbol::Tuple(fields) if fields.is_empty() => "`()`",
            Symbol::Tuple(fields) => return format!("a tuple of {}", fields.len()),
            Symbol::Array(_) => "an array",
            Symbol::Set(set) => set.describe(),
            Symbol::Text(_) => "a string",
            Symbol::Items(_) => "a sequence",
            Symbol::Range(_) => "a range",
            Symbol::Function(_) => "a closure",
            Symbol::Opaque => "a value that conditions cannot look into",
            Symbol::Never => "no value",
        }
        .to_owned()
    }

    /// The error for finding `found` where `expected` belongs.
    pub(super) fn expected(&self, expected: &str, found: &Symbol, site: Site<'_>) -> Error {
        let help = match found {
            Symbol::Variant(path) => return self.unknown_name(path),
            Symbol::Enum(_, ty) => format!(
                "`{ty}` is taken for an enum, which conditions test with `==`, `!=` and `matches!`; \
                 if it is an alias or a struct, take plain parameters and build it in the test's body"
            ),
            Symbol::Int(..) if expected == "`bool`" => "compare it, as in `x != 0`".to_owned(),
            Symbol::Int(..) if expected.starts_with("`i") || expected.starts_with("`u") => {
                "convert one side with `as` or `from`".to_owned()
            }
            Symbol::Int(..) if expected.starts_with("`f") || expected == "a float" => {
                "write a float with a point, as in `1.0`, or convert with `as`".to_owned()
            }
            Symbol::Float(..) if expected == "an integer" => {
                "write a float with a point, as in `1.0`, or convert with `as`".to_owned()
            }
            Symbol::Float(..) if expected == "`bool`" => "compare it, as in `x > 0.0`".to_owned(),
            Symbol::Float(..) if expected.starts_with('`') => "convert one side with `as`".to_owned(),
            Symbol::Opaque => OPAQUE_HELP.to_owned(),
            Symbol::Option(_) | Symbol::Result(_) => {
                "look into it with `matches!`, `is_some_and` or `is_ok_and`, or compare it with `Some(..)`".to_owned()
            }
            _ => format!("write an expression that gives {expected}"),
        };
        Error::new(
            site,
            format!("expected {expected}, found {}", self.describe(found)),
            help,
        )
    }

    pub(super) fn mismatch(&self, first: &Symbol, second: &Symbol, site: Site<'_>) -> Error {
        match first {
            Symbol::Variant(_) | Symbol::Enum(..) | Symbol::Opaque
                if !matches!(second, Symbol::Variant(_)) =>
            {
                self.expected(&self.describe(second), first, site)
            }
            _ => self.expected(&self.describe(first), second, site),
        }
    }

    pub(super) fn truth(&self, symbol: &Symbol, site: Site<'_>) -> Result<Term> {
        match symbol {
            Symbol::Bool(term) => Ok(*term),
            Symbol::Never => Ok(Term::FALSE),
            other => Err(self.expected("`bool`", other, site)),
        }
    }

    /// The term of `symbol`, which must be an integer of this type.
    pub(super) fn integer(
        &mut self,
        symbol: &Symbol,
        width: Width,
        site: Site<'_>,
    ) -> Result<Term> {
        match symbol {
            Symbol::Int(term, other) if self.integers.unify(width, *other) => Ok(*term),
            Symbol::Never => Ok(Term::ZERO),
            other => Err(self.mismatch(&Symbol::Int(Term::ZERO, width), other, site)),
        }
    }

    /// `if test { a } else { b }`.
    pub(super) fn merge(
        &mut self,
        test: Term,
        a: &Symbol,
        b: &Symbol,
        site: Site<'_>,
    ) -> Result<Symbol> {
        use Symbol::*;
        Ok(match (a, b) {
            (Never, other) | (other, Never) => other.clone(),
            (Bool(a), Bool(b)) => Bool(self.terms.choose(test, *a, *b)),
            (Char(a), Char(b)) => Char(self.terms.choose(test, *a, *b)),
            (Int(a, width), Int(..)) => {
                let b = self.integer(b, *width, site)?;
                Int(self.terms.choose(test, *a, b), *width)
            }
            (Float(a, precision), Float(..)) => {
                let b = self.float(b, *precision, site)?;
                Float(self.terms.choose(test, *a, b), *precision)
            }
            (Enum(..) | Variant(_), Enum(..) | Variant(_)) => {
                let (a, b, ty) = self.variant_indices(a, b, site)?;
                Enum(self.terms.choose(test, a, b), ty)
            }
            (Option(x), Option(y)) | (Result(x), Result(y)) => {
                let present = self.terms.choose(test, x.present, y.present);
                let merged = Maybe::new(present, self.merge(test, &x.value, &y.value, site)?);
                if matches!(a, Option(_)) {
                    Option(merged)
                } else {
                    Result(merged)
                }
            }
            (Tuple(x), Tuple(y)) | (Array(x), Array(y)) if x.len() == y.len() => {
                let parts = x.iter().zip(y).map(|(x, y)| self.merge(test, x, y, site));
                let parts = parts.collect::<self::Result<_>>()?;
                if matches!(a, Tuple(_)) {
                    Tuple(parts)
                } else {
                    Array(parts)
                }
            }
            (Set(set), _) => self.merge_sets(test, *set, b, site)?,
            (Text(_) | Items(_) | Array(_), Text(_) | Items(_) | Array(_)) => {
                self.merge_rows(test, a, b, site)?
            }
            (Opaque, Opaque) => Opaque,
            _ => return Err(self.mismatch(a, b, site)),
        })
    }
}
