//! The literals, constants, operators and casts of floats.

use cp_ir::term::{FloatOp, FloatType, Term, Terms};
use cp_ir::types::Type;
use cp_ir::value::IntType;
use syn::BinOp;

use super::context::Context;
use super::inference::Inferred;
use super::numbers::Precision;
use super::symbol::{Symbol, Tokens};
use super::typing;
use crate::error::{Error, Result};

macro_rules! constants {
    ($($name:ident)*; $($mathematical:ident)*) => {
        &[
            $((stringify!($name), false, f32::$name, f64::$name),)*
            $((
                stringify!($mathematical),
                true,
                std::f32::consts::$mathematical,
                std::f64::consts::$mathematical,
            ),)*
        ]
    };
}

/// A name, whether it is in `consts`, and its values.
const CONSTANTS: &[(&str, bool, f32, f64)] = constants!(
    MAX MIN MIN_POSITIVE EPSILON INFINITY NEG_INFINITY NAN;
    PI TAU E SQRT_2 LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2 FRAC_PI_2 FRAC_PI_3 FRAC_PI_4
    FRAC_PI_6 FRAC_PI_8 FRAC_1_PI FRAC_2_PI FRAC_2_SQRT_PI FRAC_1_SQRT_2
);

pub(super) fn float_type(ty: &Type) -> Option<FloatType> {
    match ty {
        Type::F32 => Some(FloatType::F32),
        Type::F64 => Some(FloatType::F64),
        _ => None,
    }
}

pub(super) fn float_literal(
    cx: &mut Context<'_>,
    digits: &str,
    suffix: &str,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let precision = match FloatType::from_name(suffix) {
        Some(ty) => Inferred::Known(ty),
        None if suffix.is_empty() => cx.floats.precisions.open(FloatType::F64, false),
        None => {
            let problem = format!("`{suffix}` is not a float type that conditions support");
            return Err(Error::new(tokens, problem, "use `f32` or `f64`"));
        }
    };
    let ty = cx.floats.precisions.resolve(precision);
    match ty.parse(digits).filter(|&code| ty.finite().contains(code)) {
        Some(code) => Ok(Symbol::Float(cx.terms.constant(code), precision)),
        None => Err(Error::new(
            tokens,
            format!("this number does not fit `{}`", ty.name()),
            format!("write `{0}::MAX` or `{0}::INFINITY`", ty.name()),
        )),
    }
}

/// Such as `f64::MAX` or `std::f32::consts::PI`.
pub(super) fn float_constant(terms: &mut Terms, segments: &[String]) -> Option<Symbol> {
    let segments: Vec<&str> = segments.iter().map(String::as_str).collect();
    let (owner, in_consts, item) = match segments[..] {
        [owner, item] | ["std" | "core", owner, item] => (owner, false, item),
        ["std" | "core", "primitive", owner, item] => (owner, false, item),
        [owner, "consts", item] | ["std" | "core", owner, "consts", item] => (owner, true, item),
        _ => return None,
    };
    let ty = FloatType::from_name(owner)?;
    let &(.., single, double) = CONSTANTS
        .iter()
        .find(|constant| (constant.0, constant.1) == (item, in_consts))?;
    let code = match ty {
        _ if double.is_nan() => ty.nan(),
        FloatType::F32 => ty.code(single.into()),
        FloatType::F64 => ty.code(double),
    };
    Some(Symbol::float(terms.constant(code), ty))
}

/// The code of `symbol`, which must be a float of this type.
pub(super) fn float(
    cx: &mut Context<'_>,
    symbol: &Symbol,
    precision: Precision,
    tokens: Tokens<'_>,
) -> Result<Term> {
    match symbol {
        Symbol::Float(code, other) if cx.floats.precisions.unify(precision, *other) => Ok(*code),
        Symbol::Never => Ok(Term::ZERO),
        other => Err(typing::mismatch(
            cx,
            &Symbol::Float(Term::ZERO, precision),
            other,
            tokens,
        )),
    }
}

pub(super) fn float_operator(
    cx: &mut Context<'_>,
    binary: &syn::ExprBinary,
    a: Term,
    precision: Precision,
    right: &Symbol,
) -> Result<Symbol> {
    let b = float(cx, right, precision, &binary.right)?;
    let ty = cx.floats.precisions.resolve(precision);
    let (op, b) = match binary.op {
        BinOp::Add(_) => (FloatOp::Add, b),
        BinOp::Sub(_) => (FloatOp::Add, cx.terms.float_negate(b)),
        BinOp::Mul(_) => return Ok(Symbol::Float(product(cx.terms, ty, a, b), precision)),
        BinOp::Div(_) => (FloatOp::Divide, b),
        BinOp::Rem(_) => (FloatOp::Remainder, b),
        _ => {
            let help = "floats have `+`, `-`, `*`, `/`, `%` and the comparisons";
            return Err(Error::new(
                &binary.op,
                "floats do not have this operator",
                help,
            ));
        }
    };
    Ok(Symbol::Float(cx.terms.float(op, ty, vec![a, b]), precision))
}

/// A square is written on magnitudes, so that its bounds show it is not negative.
pub(super) fn product(terms: &mut Terms, ty: FloatType, a: Term, b: Term) -> Term {
    let factors = if a == b {
        vec![terms.float_abs(a); 2]
    } else {
        vec![a, b]
    };
    terms.float(FloatOp::Multiply, ty, factors)
}

/// `value as ty`, or `ty::from(value)`.
pub(super) fn cast_to_float(
    cx: &mut Context<'_>,
    value: &Symbol,
    ty: FloatType,
    tokens: Tokens<'_>,
) -> Result<Symbol> {
    let (op, code) = match *value {
        Symbol::Float(code, from) if cx.floats.precisions.resolve(from) == ty => {
            return Ok(Symbol::float(code, ty));
        }
        Symbol::Float(code, _) => (FloatOp::Resize, code),
        Symbol::Int(number, _) => (FloatOp::FromInt, number),
        Symbol::Bool(truth) => (FloatOp::FromInt, cx.terms.indicator(truth)),
        Symbol::Never => return Ok(Symbol::Never),
        _ => return Err(typing::expected(cx, "a number", value, tokens)),
    };
    Ok(Symbol::float(cx.terms.float(op, ty, vec![code]), ty))
}

pub(super) fn cast_from_float(
    cx: &mut Context<'_>,
    code: Term,
    from: Precision,
    to: IntType,
) -> Symbol {
    let from = cx.floats.precisions.resolve(from);
    Symbol::int(cx.terms.float(FloatOp::ToInt(to), from, vec![code]), to)
}
