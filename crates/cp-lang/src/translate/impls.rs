//! Hand-written impls of the standard traits.

use cp_ir::term::Term;
use cp_source::Target;
use syn::BinOp;

use super::context::Context;
use super::hints::Hint;
use super::invoke::{Argument, Callee};
use super::members::Owner;
use super::places::{Operand, Place};
use super::symbol::{Family, Symbol, Tokens};
use super::{hints, invoke, ordering, typing};
use crate::error::{Error, Result};
use crate::types::OwnType;

/// The hand-written `method` of `std::{of_trait}` for `ty` that takes these arguments.
fn find(
    cx: &mut Context<'_>,
    ty: &Hint,
    (of_trait, method): (&str, &str),
    arguments: &[Argument],
    tokens: Tokens<'_>,
) -> Result<Option<Callee>> {
    let Some(owner) = Owner::of_type(cx, ty) else {
        return Ok(None);
    };
    let callees = owner.in_trait(cx, &Target::Std(format!("std::{of_trait}")), method, tokens)?;
    invoke::choose(cx, callees, arguments, tokens)
}

/// Calls a hand-written method of a standard trait, if `ty` has it.
pub(super) fn call(
    cx: &mut Context<'_>,
    ty: &Hint,
    method: (&str, &str),
    arguments: &[&Symbol],
    tokens: Tokens<'_>,
) -> Result<Option<Symbol>> {
    let arguments: Vec<Argument> = arguments
        .iter()
        .map(|&value| Argument::of(value.clone()))
        .collect();
    let callee = find(cx, ty, method, &arguments, tokens)?;
    callee
        .map(|callee| invoke::call(cx, &callee, arguments, tokens))
        .transpose()
}

fn required(
    cx: &mut Context<'_>,
    own: &OwnType,
    method: (&str, &str),
    arguments: &[&Symbol],
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    call(cx, &Hint::of_own(own), method, arguments, tokens)?
        .ok_or_else(|| missing(own, method.0, tokens))
}

fn missing(own: &OwnType, of_trait: &str, tokens: Tokens<'_>) -> Error {
    let name = of_trait.rsplit("::").next().unwrap_or(of_trait);
    let message = format!(
        "`{}` has no `{name}` for this that conditions can read",
        own.name()
    );
    Error::new(tokens, message, "use its fields, or `matches!`")
}

pub(super) fn equal(
    cx: &mut Context<'_>,
    own: &OwnType,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let equal = required(cx, own, ("cmp::PartialEq", "eq"), &[a, b], tokens)?;
    typing::truth(cx, &equal, tokens)
}

/// `a < b`, or `a <= b`.
pub(super) fn less(
    cx: &mut Context<'_>,
    own: &OwnType,
    a: &Symbol,
    b: &Symbol,
    or_equal: bool,
    tokens: Tokens<'_>,
) -> Result<Term> {
    compared(cx, own, if or_equal { "le" } else { "lt" }, a, b, tokens)
}

/// `lt`, `le`, `gt` or `ge`: as the impl has it, or else by its `partial_cmp`.
fn compared(
    cx: &mut Context<'_>,
    own: &OwnType,
    method: &str,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    if let Some(answer) = call(
        cx,
        &Hint::of_own(own),
        ("cmp::PartialOrd", method),
        &[a, b],
        tokens,
    )? {
        return typing::truth(cx, &answer, tokens);
    }
    let order = match required(cx, own, ("cmp::PartialOrd", "partial_cmp"), &[a, b], tokens)? {
        Symbol::Sum(Family::Option, order) => order.content(),
        Symbol::Never => return Ok(Term::FALSE),
        other => return Err(typing::expected(cx, "an `Option`", &other, tokens)),
    };
    let holds = ordering::is(cx, &order.value, method, tokens)?;
    Ok(cx.terms.and(order.present, holds))
}

/// `a != b`, `a > b` and the others, where `a` has a hand-written impl for `b`. This asks the very
/// method that Rust does, as such an impl need not be symmetric.
pub(super) fn comparison(
    cx: &mut Context<'_>,
    method: &str,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Option<Term>> {
    let is_equality = matches!(method, "eq" | "ne");
    let (of_trait, derive) = match is_equality {
        true => ("cmp::PartialEq", "PartialEq"),
        false => ("cmp::PartialOrd", "PartialOrd"),
    };
    let own = match (a, b) {
        (Symbol::Own(own, _), Symbol::Own(other, _))
            if own.is(other) && own.shape.derives(derive) =>
        {
            return Ok(None);
        }
        (
            Symbol::Own(own, _),
            Symbol::Own(..)
            | Symbol::Int(..)
            | Symbol::Float(..)
            | Symbol::Text(_)
            | Symbol::Char(_)
            | Symbol::Bool(_),
        ) => own,
        _ => return Ok(None),
    };
    if !is_equality {
        return compared(cx, own, method, a, b, tokens).map(Some);
    }
    if let Some(answer) = call(cx, &Hint::of_own(own), (of_trait, method), &[a, b], tokens)? {
        return typing::truth(cx, &answer, tokens).map(Some);
    }
    let is_equal = equal(cx, own, a, b, tokens)?;
    Ok(Some(cx.terms.not(is_equal)))
}

pub(super) fn default(cx: &mut Context<'_>, own: &OwnType, tokens: Tokens<'_>) -> Result<Symbol> {
    required(cx, own, ("default::Default", "default"), &[], tokens)
}

/// `a.cmp(b)`, or `a.partial_cmp(b)`.
pub(super) fn order(
    cx: &mut Context<'_>,
    method: &str,
    a: &Symbol,
    b: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let name = if method == "cmp" { "Ord" } else { "PartialOrd" };
    if let Symbol::Own(own, _) = a
        && !own.shape.derives(name)
    {
        return required(cx, own, (&format!("cmp::{name}"), method), &[a, b], tokens);
    }
    if let (Symbol::Own(own, _), "cmp") = (a, method)
        && !own.shape.derives("PartialOrd")
    {
        let problem = format!(
            "`{}` derives `Ord` but not `PartialOrd`, so the two may differ",
            own.name()
        );
        return Err(Error::new(tokens, problem, "compare its fields"));
    }
    let (is_ordered, order) = ordering::of(cx, a, b, tokens)?;
    Ok(match method {
        "cmp" => order,
        _ => Symbol::option(is_ordered, order),
    })
}

/// The trait and the method behind a binary operator, or behind its compound assignment.
fn operator_names(operator: &BinOp) -> (&'static str, String) {
    let name = match operator {
        BinOp::Add(_) | BinOp::AddAssign(_) => "Add",
        BinOp::Sub(_) | BinOp::SubAssign(_) => "Sub",
        BinOp::Mul(_) | BinOp::MulAssign(_) => "Mul",
        BinOp::Div(_) | BinOp::DivAssign(_) => "Div",
        BinOp::Rem(_) | BinOp::RemAssign(_) => "Rem",
        BinOp::BitAnd(_) | BinOp::BitAndAssign(_) => "BitAnd",
        BinOp::BitOr(_) | BinOp::BitOrAssign(_) => "BitOr",
        BinOp::BitXor(_) | BinOp::BitXorAssign(_) => "BitXor",
        BinOp::Shl(_) | BinOp::ShlAssign(_) => "Shl",
        _ => "Shr",
    };
    (name, name.to_lowercase())
}

/// `a + b` and its kin, if either side is of the user's type.
pub(super) fn binary(
    cx: &mut Context<'_>,
    binary: &syn::ExprBinary,
    a: &Symbol,
    b: &Symbol,
) -> Result<Option<Symbol>> {
    let (name, method) = operator_names(&binary.op);
    let of_trait = format!("ops::{name}");
    match (a, b) {
        (Symbol::Own(own, _), _) => {
            required(cx, own, (&of_trait, &method), &[a, b], binary).map(Some)
        }
        (Symbol::Int(..) | Symbol::Float(..), Symbol::Own(own, _)) => {
            let found = hints::of_value(cx, a)
                .map(|ty| foreign(cx, own, &ty, (&of_trait, &method), &[a, b], binary));
            found
                .transpose()?
                .flatten()
                .map(Some)
                .ok_or_else(|| missing(own, name, binary))
        }
        _ => Ok(None),
    }
}

/// Like [`call`], for a type of `std` whose impl stands in the crate of `own`: `impl From<Own> for u8`.
pub(super) fn foreign(
    cx: &mut Context<'_>,
    own: &OwnType,
    ty: &Hint,
    (of_trait, method): (&str, &str),
    arguments: &[&Symbol],
    tokens: Tokens<'_>,
) -> Result<Option<Symbol>> {
    let Some(owner) = Owner::of_type(cx, ty) else {
        return Ok(None);
    };
    let arguments: Vec<Argument> = arguments
        .iter()
        .map(|&value| Argument::of(value.clone()))
        .collect();
    let of_trait = Target::Std(format!("std::{of_trait}"));
    let callees = owner.beside(own).in_trait(cx, &of_trait, method, tokens)?;
    let callee = invoke::choose(cx, callees, &arguments, tokens)?;
    callee
        .map(|callee| invoke::call(cx, &callee, arguments, tokens))
        .transpose()
}

/// `-a`, `!a` or `a[b]`, by the name of its trait.
pub(super) fn operator(
    cx: &mut Context<'_>,
    own: &OwnType,
    name: &str,
    operands: &[&Symbol],
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    required(
        cx,
        own,
        (&format!("ops::{name}"), &name.to_lowercase()),
        operands,
        tokens,
    )
}

/// What a value's `Deref` leads to, if it has one.
pub(super) fn target(
    cx: &mut Context<'_>,
    value: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Option<Symbol>> {
    let Symbol::Own(own, _) = value else {
        return Ok(None);
    };
    call(
        cx,
        &Hint::of_own(own),
        ("ops::Deref", "deref"),
        &[value],
        tokens,
    )
}

pub(super) fn compound_assign(
    cx: &mut Context<'_>,
    binary: &syn::ExprBinary,
    (own, place): (&OwnType, Place),
    right: Symbol,
) -> Result<Symbol> {
    let (name, method) = operator_names(&binary.op);
    let (of_trait, method) = (format!("ops::{name}Assign"), format!("{method}_assign"));
    let arguments = vec![
        Argument::receiver(cx, Operand::Place(place), binary)?,
        Argument::of(right),
    ];
    match find(
        cx,
        &Hint::of_own(own),
        (&of_trait, &method),
        &arguments,
        binary,
    )? {
        Some(callee) => invoke::call(cx, &callee, arguments, binary),
        None => Err(missing(own, &of_trait, binary)),
    }
}
