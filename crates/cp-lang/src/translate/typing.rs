//! Checks the type of a symbol, and says what to do if it is wrong.

use cp_ir::term::{FloatType, Term};
use cp_ir::types::{Type, TypeId};
use cp_ir::value::{RecordKind, SumKind};

use super::context::Context;
use super::inference::Inferred;
use super::numbers::Width;
use super::symbol::{Family, Symbol, Tokens};
use super::{floats, names, own_types};
use crate::error::{Error, Result};
use crate::types::{self, TypeScope};

/// What belongs where a value of another type stands, as far as the advice depends on it.
#[derive(Clone, Copy)]
enum Wanted {
    Bool,
    /// An integer whose type is still open.
    AnyInteger,
    Integer,
    Float,
    /// `char` or `()`.
    Primitive,
    Other,
}

const OPAQUE_HELP: &str = "this is an error of `std`, a function's `format!` with a width, a style or \
    a `Display` of your own, an iterator that is used up, or an array of more than 32 items inside a \
    sequence; test what it is made of instead";

const UNREAD_HELP: &str = "it only gets some value: leave it out of conditions, comparing the other \
    fields one by one. Or build it from plain parameters: in the body, or with `#[make(Type = ..)]` and a \
    constructor that can be read";

/// Names the type of `symbol` in a message.
pub(super) fn describe(cx: &Context<'_>, symbol: &Symbol) -> String {
    match symbol {
        Symbol::Int(_, width) => match cx.integers.widths.known(*width) {
            Some(ty) => return format!("`{}`", ty.name()),
            None => "an integer",
        },
        Symbol::Float(_, precision) => match cx.floats.precisions.known(*precision) {
            Some(ty) => return format!("`{}`", ty.name()),
            None => "a float",
        },
        Symbol::Enum(_, ty) => return format!("`{ty}`"),
        Symbol::Own(own, _) => return format!("`{}`", own.name()),
        Symbol::Unread(reason) => return format!("a value that conditions cannot read ({reason})"),
        Symbol::Bool(_) => "`bool`",
        Symbol::Char(_) => "`char`",
        Symbol::Variant(_) => "a variant",
        Symbol::Sum(Family::Option, _) => "an `Option`",
        Symbol::Sum(Family::Result, _) => "a `Result`",
        Symbol::Record(RecordKind::Tuple, fields) if fields.is_empty() => "`()`",
        Symbol::Record(_, fields) => {
            return format!("a tuple of {}", fields.len());
        }
        Symbol::Array(_) => "an array",
        Symbol::Set(set) => set.describe(),
        Symbol::Text(_) => "a string",
        Symbol::Items(_) => "a sequence",
        Symbol::Range(_) => "a range",
        Symbol::Function(_) => "a closure",
        Symbol::Place(_) => "a `&mut`",
        Symbol::Opaque => "a value that conditions cannot look into",
        Symbol::TooDeep | Symbol::Never => "no value",
    }
    .to_owned()
}

/// The error for finding `found` where what `expected` describes belongs.
pub(super) fn expected(
    cx: &Context<'_>,
    expected: &str,
    found: &Symbol,
    tokens: Tokens<'_>,
) -> Error {
    wrong_type(cx, Wanted::Other, expected, found, tokens)
}

pub(super) fn not_an_integer(cx: &Context<'_>, found: &Symbol, tokens: Tokens<'_>) -> Error {
    wrong_type(cx, Wanted::AnyInteger, "an integer", found, tokens)
}

/// The error for finding `found` where something of the type of `like` belongs.
fn unlike(cx: &Context<'_>, like: &Symbol, found: &Symbol, tokens: Tokens<'_>) -> Error {
    let wanted = match like {
        Symbol::Bool(_) => Wanted::Bool,
        Symbol::Int(_, width) if cx.integers.widths.known(*width).is_none() => Wanted::AnyInteger,
        Symbol::Int(..) => Wanted::Integer,
        Symbol::Float(..) => Wanted::Float,
        Symbol::Char(_) => Wanted::Primitive,
        Symbol::Record(RecordKind::Tuple, fields) if fields.is_empty() => Wanted::Primitive,
        _ => Wanted::Other,
    };
    wrong_type(cx, wanted, &describe(cx, like), found, tokens)
}

fn wrong_type(
    cx: &Context<'_>,
    wanted: Wanted,
    expected: &str,
    found: &Symbol,
    tokens: Tokens<'_>,
) -> Error {
    let help = match (found, wanted) {
        (Symbol::Variant(path), _) => return names::unknown_name(cx, path),
        (Symbol::Enum(_, ty), _) if super::models::is_unsupported(cx, ty) => {
            return super::models::unsupported(ty, tokens);
        }
        (Symbol::Enum(_, ty), _) => &format!(
            "the definition of `{ty}` cannot be read, so it is taken for an enum, which conditions test with \
                 `==`, `!=` and `matches!`; if it is not, build it from plain arguments with `#[make({ty} = ..)]`"
        ),
        (Symbol::Int(..), Wanted::Bool) => "compare it, as in `x != 0`",
        (Symbol::Int(..), Wanted::Integer) => "convert one side with `as` or `from`",
        (Symbol::Int(..), Wanted::Float) | (Symbol::Float(..), Wanted::AnyInteger) => {
            "write a float with a point, as in `1.0`, or convert with `as`"
        }
        (Symbol::Float(..), Wanted::Bool) => "compare it, as in `x > 0.0`",
        (Symbol::Float(..), Wanted::Integer | Wanted::Float | Wanted::Primitive) => {
            "convert one side with `as`"
        }
        (Symbol::Opaque, _) => OPAQUE_HELP,
        (Symbol::Unread(_), _) => UNREAD_HELP,
        (Symbol::Sum(..), _) => {
            "look into it with `matches!`, `is_some_and` or `is_ok_and`, or compare it with `Some(..)`"
        }
        _ => &format!("write an expression that gives {expected}"),
    };
    Error::new(
        tokens,
        format!("expected {expected}, found {}", describe(cx, found)),
        help,
    )
}

pub(super) fn mismatch(
    cx: &Context<'_>,
    first: &Symbol,
    second: &Symbol,
    tokens: Tokens<'_>,
) -> Error {
    match first {
        Symbol::Unread(_) => expected(cx, "a value", first, tokens),
        Symbol::Variant(_) | Symbol::Enum(..) | Symbol::Opaque
            if !matches!(second, Symbol::Variant(_)) =>
        {
            unlike(cx, second, first, tokens)
        }
        _ => unlike(cx, first, second, tokens),
    }
}

pub(super) fn truth(cx: &Context<'_>, symbol: &Symbol, tokens: Tokens<'_>) -> Result<Term> {
    match symbol {
        Symbol::Bool(term) => Ok(*term),
        Symbol::Never => Ok(Term::FALSE),
        other => Err(unlike(cx, &Symbol::Bool(Term::TRUE), other, tokens)),
    }
}

/// The term of `symbol`, which must be an integer of this type.
pub(super) fn integer(
    cx: &mut Context<'_>,
    symbol: &Symbol,
    width: Width,
    tokens: Tokens<'_>,
) -> Result<Term> {
    match symbol {
        Symbol::Int(term, other) if cx.integers.widths.unify(width, *other) => Ok(*term),
        Symbol::Never => Ok(Term::ZERO),
        other => Err(mismatch(cx, &Symbol::Int(Term::ZERO, width), other, tokens)),
    }
}

/// Lets a written type decide the types of the literals in `value`.
pub(super) fn ascribe(cx: &mut Context<'_>, value: &Symbol, ty: &syn::Type) -> Result<()> {
    cx.resolve(ty)
        .map_or(Ok(()), |known| ascribe_known(cx, value, &known, ty))
}

/// Like [`ascribe`], for a type that is written in a definition.
pub(super) fn ascribe_in(
    cx: &mut Context<'_>,
    value: &Symbol,
    ty: &syn::Type,
    scope: &TypeScope,
) -> Result<()> {
    types::outline(ty, scope, cx.types, &cx.names.definitions)
        .map_or(Ok(()), |known| ascribe_known(cx, value, &known, ty))
}

fn ascribe_known(
    cx: &mut Context<'_>,
    value: &Symbol,
    ty: &Type,
    tokens: Tokens<'_>,
) -> Result<()> {
    let each =
        |cx: &mut Context<'_>, values: &[Symbol], types: &mut dyn Iterator<Item = &TypeId>| {
            values.iter().zip(types).try_for_each(|(value, &ty)| {
                let ty = cx.types[ty].clone();
                ascribe_known(cx, value, &ty, tokens)
            })
        };
    match (value, ty) {
        (Symbol::Unread(_) | Symbol::Place(_) | Symbol::TooDeep, _) => Ok(()),
        (Symbol::Own(own, sum), Type::Record(..) | Type::Sum(..)) => {
            // Its other fields were settled when it was built.
            let written = types::own_type_of(ty, cx.types, &cx.names.definitions);
            let Some(written) =
                written.filter(|written| written.is(own) && !written.arguments.is_empty())
            else {
                return Ok(());
            };
            let others = sum.others.iter().map(|other| &other.fields);
            (std::iter::once(&sum.first).chain(others).enumerate()).try_for_each(
                |(variant, fields)| own_types::ascribe_fields(cx, &written, variant, fields),
            )
        }
        (_, Type::Reference { to, .. }) => {
            each(cx, std::slice::from_ref(value), &mut std::iter::once(to))
        }
        (_, Type::Int(ty)) => integer(cx, value, Inferred::Known(*ty), tokens).map(drop),
        (_, Type::F32) => {
            floats::float(cx, value, Inferred::Known(FloatType::F32), tokens).map(drop)
        }
        (_, Type::F64) => {
            floats::float(cx, value, Inferred::Known(FloatType::F64), tokens).map(drop)
        }
        (Symbol::Int(_, width), Type::Enum(alias))
            if cx.integers.widths.known(*width).is_none() =>
        {
            Err(Error::new(
                tokens,
                format!("a macro cannot see which type `{alias}` is"),
                "name the primitive type",
            ))
        }
        (Symbol::Sum(Family::Option, sum), Type::Sum(SumKind::Option, variants)) => {
            each(cx, &sum.others[0].fields, &mut variants[1].iter())
        }
        (Symbol::Record(_, values), Type::Record(_, fields)) => {
            each(cx, values, &mut fields.iter())
        }
        (Symbol::Array(items), Type::Array(item, _) | Type::Slice(item) | Type::Vec(item)) => {
            each(cx, items, &mut std::iter::repeat(item))
        }
        (
            _,
            Type::Bool
            | Type::Char
            | Type::Enum(_)
            | Type::Str
            | Type::String
            | Type::Slice(_)
            | Type::Vec(_)
            | Type::Array(..)
            | Type::BTreeSet(_)
            | Type::HashSet(_)
            | Type::Record(..)
            | Type::Sum(..)
            | Type::Unread(_),
        ) => Ok(()),
    }
}

/// Lets the literals in two values of one type decide each other's types.
pub(super) fn unify(cx: &mut Context<'_>, a: &Symbol, b: &Symbol) {
    let mut each = |a: &[Symbol], b: &[Symbol]| a.iter().zip(b).for_each(|(a, b)| unify(cx, a, b));
    match (a, b) {
        (Symbol::Record(_, a), Symbol::Record(_, b)) => each(a, b),
        (Symbol::Array(a), Symbol::Array(b)) => each(&a[..a.len().min(1)], b),
        (Symbol::Sum(_, a), Symbol::Sum(_, b)) | (Symbol::Own(_, a), Symbol::Own(_, b)) => {
            each(&a.first, &b.first);
            (a.others.iter().zip(&b.others)).for_each(|(a, b)| each(&a.fields, &b.fields));
        }
        (Symbol::Items(a), Symbol::Items(b)) => unify(cx, &a.item, &b.item),
        (Symbol::Items(a), Symbol::Array(b)) | (Symbol::Array(b), Symbol::Items(a)) => {
            each(std::slice::from_ref(&a.item), b)
        }
        (Symbol::Int(_, a), Symbol::Int(_, b)) => _ = cx.integers.widths.unify(*a, *b),
        (Symbol::Float(_, a), Symbol::Float(_, b)) => _ = cx.floats.precisions.unify(*a, *b),
        _ => {}
    }
}
