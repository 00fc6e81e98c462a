//! Unary and binary operators, and `as`.

use cp_ir::term::{Range, Term, Terms, Wrapping};
use cp_ir::types::Type;
use cp_ir::value::IntType;
use cp_source::Receiver;
use quote::ToTokens;
use syn::{BinOp, Expr, UnOp};

use super::arithmetic::Arithmetic;
use super::context::Context;
use super::expressions::bare;
use super::floats::float_type;
use super::inference::Inferred;
use super::sequences::building;
use super::symbol::Symbol;
use super::{
    arithmetic, compare, control, expressions, floats, impls, literals, places, sets, typing,
};
use crate::error::{Error, Result};

/// Walks a chain such as `a + b + c` in a loop, so that its length costs no stack.
pub(super) fn binary(cx: &mut Context<'_>, binary: &syn::ExprBinary) -> Result<Symbol> {
    let lazy_kind = |op: &BinOp| (matches!(op, BinOp::And(_)), matches!(op, BinOp::Or(_)));
    let mut links = vec![binary];
    while let Expr::Binary(left) = bare(&links[links.len() - 1].left)
        && !assigns(&left.op)
        && lazy_kind(&left.op) == lazy_kind(&binary.op)
    {
        links.push(left);
    }
    links.reverse();
    let first = &*links[0].left;
    if let BinOp::And(_) | BinOp::Or(_) = binary.op {
        let operands = std::iter::once(first).chain(links.iter().map(|link| &*link.right));
        let stop = matches!(binary.op, BinOp::Or(_));
        let operands = control::lazily(cx, operands, stop)?;
        return Ok(Symbol::Bool(short_circuit(cx, &operands, stop)));
    }
    let mut left = expressions::expression(cx, first)?;
    for link in links {
        let right = expressions::expression(cx, &link.right)?;
        left = operate(cx, link, &left, &right)?;
    }
    Ok(left)
}

/// Joins (value, defined) pairs by `||` or `&&`: evaluation ends at the first `stop`.
pub(super) fn short_circuit(cx: &mut Context<'_>, operands: &[(Term, Term)], stop: bool) -> Term {
    let (value, defined) = join(cx.terms, operands, stop);
    cx.require_of_part(defined);
    value
}

/// Halves the list, so that the terms stay shallow.
fn join(terms: &mut Terms, operands: &[(Term, Term)], stop: bool) -> (Term, Term) {
    if operands
        .iter()
        .skip(1)
        .all(|&(_, defined)| defined == Term::TRUE)
    {
        let values = operands.iter().map(|&(value, _)| value);
        let value = if stop {
            terms.any(values)
        } else {
            terms.all(values)
        };
        return (
            value,
            operands.first().map_or(Term::TRUE, |&(_, defined)| defined),
        );
    }
    let (front, back) = operands.split_at(operands.len() / 2);
    let (front, back) = (join(terms, front, stop), join(terms, back, stop));
    let goes_on = if stop { terms.not(front.0) } else { front.0 };
    let rest_defined = terms.implies(goes_on, back.1);
    let value = if stop {
        terms.or(front.0, back.0)
    } else {
        terms.and(front.0, back.0)
    };
    (value, terms.and(front.1, rest_defined))
}

pub(super) fn assigns(operator: &BinOp) -> bool {
    use BinOp::*;
    matches!(
        operator,
        AddAssign(_)
            | SubAssign(_)
            | MulAssign(_)
            | DivAssign(_)
            | RemAssign(_)
            | BitAndAssign(_)
            | BitOrAssign(_)
            | BitXorAssign(_)
            | ShlAssign(_)
            | ShrAssign(_)
    )
}

/// What a compound assignment stores: `left + right` for `left += right`.
pub(super) fn combined(
    cx: &mut Context<'_>,
    binary: &syn::ExprBinary,
    left: &Symbol,
    right: &Symbol,
) -> Result<Symbol> {
    let mut signs: Vec<_> = binary.op.to_token_stream().into_iter().collect();
    signs.pop();
    let op = syn::parse2(signs.into_iter().collect())?;
    operate(
        cx,
        &syn::ExprBinary {
            op,
            ..binary.clone()
        },
        left,
        right,
    )
}

fn operate(
    cx: &mut Context<'_>,
    binary: &syn::ExprBinary,
    left: &Symbol,
    right: &Symbol,
) -> Result<Symbol> {
    let method = match binary.op {
        BinOp::Eq(_) => "eq",
        BinOp::Ne(_) => "ne",
        BinOp::Lt(_) => "lt",
        BinOp::Le(_) => "le",
        BinOp::Gt(_) => "gt",
        BinOp::Ge(_) => "ge",
        _ => "",
    };
    let overloaded = match method {
        "" => impls::binary(cx, binary, left, right)?,
        _ => impls::comparison(cx, method, left, right, binary)?.map(Symbol::Bool),
    };
    if let Some(result) = overloaded {
        return Ok(result);
    }
    Ok(Symbol::Bool(match (&binary.op, left) {
        (BinOp::Eq(_), _) => compare::equal(cx, left, right, binary)?,
        (BinOp::Ne(_), _) => {
            let equal = compare::equal(cx, left, right, binary)?;
            cx.terms.not(equal)
        }
        (BinOp::Lt(_) | BinOp::Le(_), _) => {
            compare::less(cx, left, right, matches!(binary.op, BinOp::Le(_)), binary)?
        }
        (BinOp::Gt(_) | BinOp::Ge(_), _) => {
            compare::less(cx, right, left, matches!(binary.op, BinOp::Ge(_)), binary)?
        }
        (BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_), Symbol::Bool(a)) => {
            let b = typing::truth(cx, right, &binary.right)?;
            match binary.op {
                BinOp::BitAnd(_) => cx.terms.and(*a, b),
                BinOp::BitOr(_) => cx.terms.or(*a, b),
                _ => cx.terms.differs(*a, b),
            }
        }
        (_, Symbol::Int(..)) => return int_operator(cx, binary, left, right),
        (_, &Symbol::Float(a, precision)) => {
            return floats::float_operator(cx, binary, a, precision, right);
        }
        (BinOp::Add(_), Symbol::Text(_)) => {
            return building::concatenated(
                cx,
                &[(left.clone(), &binary.left), (right.clone(), &binary.right)],
            );
        }
        (_, &Symbol::Set(set)) => return sets::set_operator(cx, binary, set, right),
        (_, Symbol::Never) => return Ok(Symbol::Never),
        _ => return Err(typing::expected(cx, "a number", left, &binary.left)),
    }))
}

fn int_operator(
    cx: &mut Context<'_>,
    binary: &syn::ExprBinary,
    left: &Symbol,
    right: &Symbol,
) -> Result<Symbol> {
    let &Symbol::Int(a, width) = left else {
        return Err(typing::not_an_integer(cx, left, &binary.left));
    };
    let b = match (&binary.op, right) {
        (BinOp::Shl(_) | BinOp::Shr(_), Symbol::Int(distance, _)) => *distance,
        _ => typing::integer(cx, right, width, &binary.right)?,
    };
    let ty = cx.integers.widths.resolve(width);
    let mut bitwise = |op| Ok(Symbol::Int(cx.terms.wrapping(op, ty, a, b), width));
    let op = match binary.op {
        BinOp::BitAnd(_) => return bitwise(Wrapping::And),
        BinOp::BitOr(_) => return bitwise(Wrapping::Or),
        BinOp::BitXor(_) => return bitwise(Wrapping::Xor),
        BinOp::Add(_) => Arithmetic::Add,
        BinOp::Sub(_) => Arithmetic::Sub,
        BinOp::Mul(_) => Arithmetic::Mul,
        BinOp::Div(_) => Arithmetic::Div,
        BinOp::Rem(_) => Arithmetic::Rem,
        BinOp::Shl(_) => Arithmetic::Shl,
        BinOp::Shr(_) => Arithmetic::Shr,
        _ => return Err(expressions::unsupported(&binary.op, "this operator")),
    };
    Ok(Symbol::Int(arithmetic::strict(cx, op, ty, a, b), width))
}

pub(super) fn unary(cx: &mut Context<'_>, unary: &syn::ExprUnary) -> Result<Symbol> {
    if let (
        UnOp::Neg(_),
        Expr::Lit(syn::ExprLit {
            lit: literal @ syn::Lit::Int(_),
            ..
        }),
    ) = (&unary.op, bare(&unary.expr))
    {
        return literals::literal(cx, literal, true);
    }
    let operand = expressions::expression(cx, &unary.expr)?;
    match (&unary.op, &operand) {
        (UnOp::Deref(_), _) => dereferenced(cx, operand, unary),
        (_, Symbol::Never) => Ok(operand),
        (UnOp::Not(_), Symbol::Own(own, _)) => impls::operator(cx, own, "Not", &[&operand], unary),
        (UnOp::Neg(_), Symbol::Own(own, _)) => impls::operator(cx, own, "Neg", &[&operand], unary),
        (UnOp::Not(_), Symbol::Bool(term)) => Ok(Symbol::Bool(cx.terms.not(*term))),
        (UnOp::Not(_), &Symbol::Int(term, width)) => {
            let range = Range::of(cx.integers.widths.resolve(width));
            let all_ones = cx.terms.constant(range.low + range.high);
            Ok(Symbol::Int(cx.terms.subtract(all_ones, term), width))
        }
        (UnOp::Neg(_), &Symbol::Int(term, width)) => {
            let ty = cx.integers.widths.resolve(width);
            if !ty.is_signed() {
                let problem = format!("`{}` cannot be negated", ty.name());
                return Err(Error::new(
                    unary,
                    problem,
                    "convert it to a signed type with `as` first",
                ));
            }
            Ok(Symbol::Int(
                arithmetic::strict(cx, Arithmetic::Neg, ty, term, Term::ZERO),
                width,
            ))
        }
        (UnOp::Neg(_), &Symbol::Float(code, precision)) => {
            Ok(Symbol::Float(cx.terms.float_negate(code), precision))
        }
        (UnOp::Not(_), _) => typing::truth(cx, &operand, &unary.expr).map(Symbol::Bool),
        _ => Err(typing::expected(cx, "a number", &operand, &unary.expr)),
    }
}

/// `*value`. References are not followed, so for a type with `Deref` the spelling must tell whether
/// this ends one or calls `deref`.
pub(super) fn dereferenced(
    cx: &mut Context<'_>,
    value: Symbol,
    unary: &syn::ExprUnary,
) -> Result<Symbol> {
    let kind = match bare(&unary.expr) {
        Expr::Unary(inner) if places::reference_kind(cx, &inner.expr).is_some() => {
            Some(Receiver::Value)
        }
        other => places::reference_kind(cx, other),
    };
    match kind {
        Some(Receiver::Value) => Ok(impls::target(cx, &value, unary)?.unwrap_or(value)),
        // If this is wrong, the value's fields and methods still lead to the target.
        _ => Ok(value),
    }
}

pub(super) fn cast(cx: &mut Context<'_>, cast: &syn::ExprCast) -> Result<Symbol> {
    let operand = expressions::expression(cx, &cast.expr)?;
    let target = cx.resolve(&cast.ty);
    if let Some(ty) = target.as_ref().and_then(float_type) {
        if let (Symbol::Float(_, precision), true) = (&operand, is_literal(&cast.expr)) {
            cx.floats.precisions.unify(*precision, Inferred::Known(ty));
        }
        return floats::cast_to_float(cx, &operand, ty, &cast.expr);
    }
    match (&operand, target) {
        (Symbol::Never, _)
        | (Symbol::Char(_), Some(Type::Char))
        | (Symbol::Bool(_), Some(Type::Bool)) => Ok(operand),
        (&Symbol::Int(term, width), Some(Type::Int(ty))) => {
            if is_literal(&cast.expr) {
                // An unsuffixed literal takes the type that it is cast to.
                cx.integers.widths.unify(width, Inferred::Known(ty));
            }
            Ok(Symbol::int(cx.terms.wrap(term, ty), ty))
        }
        (Symbol::Own(own, sum), Some(Type::Int(ty))) => {
            let number = super::derives::discriminant(cx, own, sum, &cast.expr)?;
            Ok(Symbol::int(cx.terms.wrap(number, ty), ty))
        }
        (Symbol::Char(term), Some(Type::Int(ty))) => Ok(Symbol::int(cx.terms.wrap(*term, ty), ty)),
        (Symbol::Bool(term), Some(Type::Int(ty))) => Ok(Symbol::int(cx.terms.indicator(*term), ty)),
        (Symbol::Int(..), Some(Type::Char)) => Ok(Symbol::Char(typing::integer(
            cx,
            &operand,
            Inferred::Known(IntType::U8),
            &cast.expr,
        )?)),
        (&Symbol::Float(code, from), Some(Type::Int(to))) => {
            Ok(floats::cast_from_float(cx, code, from, to))
        }
        (Symbol::Enum(..) | Symbol::Variant(_), _) => {
            Err(typing::expected(cx, "a number", &operand, &cast.expr))
        }
        _ => Err(Error::new(
            &cast.ty,
            format!(
                "conditions cannot cast {} to this type",
                typing::describe(cx, &operand)
            ),
            "cast between numbers, `bool` and `char`, or a field-less enum to an integer",
        )),
    }
}

fn is_literal(expression: &Expr) -> bool {
    match bare(expression) {
        Expr::Unary(unary) => is_literal(&unary.expr),
        other => matches!(other, Expr::Lit(_)),
    }
}
