//! The methods of floats.

use cp_ir::term::{FloatOp, FloatType, Number, Range, Term, Terms};
use cp_ir::value::IntType;

use super::calls::{Call, Methods};
use super::context::Context;
use super::inference::Inferred;
use super::numbers::Precision;
use super::symbol::{Symbol, Tokens};
use super::{calls, floats, methods, typing};
use crate::error::{Error, Result};

const METHODS: Methods = &[
    (
        0,
        "abs signum floor ceil trunc round round_ties_even fract sqrt recip to_degrees to_radians \
        is_nan is_finite is_infinite is_normal is_subnormal is_sign_positive is_sign_negative",
    ),
    (1, "min max powi copysign rem_euclid div_euclid"),
    (2, "clamp"),
];

/// Rust leaves their results to the platform.
const INEXACT: &str = "powf exp exp2 exp_m1 ln ln_1p log log2 log10 cbrt hypot sin cos tan asin \
    acos atan atan2 sinh cosh tanh asinh acosh atanh sin_cos";

/// Such as `f64::max(a, b)`. There is at least one argument.
pub(super) fn float_call<'a>(
    cx: &mut Context<'_>,
    ty: FloatType,
    name: &str,
    path: Tokens<'a>,
    mut arguments: Vec<(Symbol, Tokens<'a>)>,
) -> Result<Symbol> {
    let (receiver, tokens) = arguments.remove(0);
    if name == "from" {
        return floats::cast_to_float(cx, &receiver, ty, tokens);
    }
    floats::float(cx, &receiver, Inferred::Known(ty), tokens)?;
    let call = Call::new(name, path, arguments);
    methods::method(cx, &receiver, &call)
}

pub(super) fn float_method(
    cx: &mut Context<'_>,
    a: Term,
    precision: Precision,
    call: &Call<'_>,
) -> Result<Symbol> {
    let name = call.name.as_str();
    if INEXACT.split(' ').any(|inexact| inexact == name) {
        return Err(Error::new(
            call.tokens,
            format!("the result of `{name}` differs between platforms"),
            "state the condition on its argument, as in `x > 1.0` for `x.ln() > 0.0`; `sqrt` and `powi` are supported",
        ));
    }
    calls::check_method(cx, &Symbol::Float(a, precision), call, METHODS)?;
    let ty = cx.floats.precisions.resolve(precision);
    if name.starts_with("is_") {
        return Ok(Symbol::Bool(classify(cx, name, ty, a)));
    }
    let code = match &call.arguments[..] {
        [] => float_function(cx.terms, name, ty, a),
        [(exponent, tokens)] if name == "powi" => powi(cx, ty, a, exponent, *tokens)?,
        [(b, tokens)] => {
            let b = floats::float(cx, b, precision, *tokens)?;
            float_pair(cx, name, ty, a, b)
        }
        [(low, low_tokens), (high, high_tokens), ..] => {
            let low = floats::float(cx, low, precision, *low_tokens)?;
            let high = floats::float(cx, high, precision, *high_tokens)?;
            let in_order = cx.terms.float_less(ty, low, high, true);
            cx.require(in_order);
            let is_above = cx.terms.float_less(ty, high, a, false);
            let is_below = cx.terms.float_less(ty, a, low, false);
            let lowered = cx.terms.choose(is_above, high, a);
            cx.terms.choose(is_below, low, lowered)
        }
    };
    Ok(Symbol::Float(code, precision))
}

fn classify(cx: &mut Context<'_>, name: &str, ty: FloatType, a: Term) -> Term {
    let magnitudes = match name {
        "is_nan" => return cx.terms.is_nan(ty, a),
        "is_finite" => return cx.terms.within(a, ty.finite()),
        "is_sign_negative" => return sign(cx, ty, a),
        "is_sign_positive" => {
            let is_negative = sign(cx, ty, a);
            return cx.terms.not(is_negative);
        }
        "is_infinite" => Range::new(ty.infinity(), ty.infinity()),
        "is_normal" => Range::new(ty.least_normal(), ty.finite().high),
        _ => Range::new(1, ty.least_normal() - Number::ONE),
    };
    let magnitude = cx.terms.float_abs(a);
    cx.terms.within(magnitude, magnitudes)
}

/// Whether the sign bit is set. Rust leaves that open for a NaN that arithmetic gave, so
/// reading it counts as a panic.
fn sign(cx: &mut Context<'_>, ty: FloatType, a: Term) -> Term {
    if cx.terms.has_float_arithmetic(&[a]) {
        let is_ordered = cx.terms.within(a, ty.ordered());
        cx.require(is_ordered);
    }
    cx.terms.less(a, Term::ZERO)
}

fn float_function(terms: &mut Terms, name: &str, ty: FloatType, a: Term) -> Term {
    let one = terms.constant(ty.code(1.0));
    let (op, arguments) = match name {
        "abs" => return terms.float_abs(a),
        "signum" => {
            let (is_nan, nan) = (terms.is_nan(ty, a), terms.constant(ty.nan()));
            let is_negative = terms.less(a, Term::ZERO);
            let minus_one = terms.float_negate(one);
            let unit = terms.choose(is_negative, minus_one, one);
            return terms.choose(is_nan, nan, unit);
        }
        "floor" => (FloatOp::Floor, vec![a]),
        "ceil" => (FloatOp::Ceil, vec![a]),
        "trunc" => (FloatOp::Trunc, vec![a]),
        "round" => (FloatOp::Round, vec![a]),
        "round_ties_even" => (FloatOp::RoundTiesEven, vec![a]),
        "sqrt" => (FloatOp::Sqrt, vec![a]),
        "recip" => (FloatOp::Divide, vec![one, a]),
        // This is `a - a.trunc()` with `a` read once. Adding zero turns `-0.0` into `0.0`.
        "fract" => {
            let remainder = terms.float(FloatOp::Remainder, ty, vec![a, one]);
            (FloatOp::Add, vec![remainder, Term::ZERO])
        }
        _ => {
            let factor = match (name, ty) {
                ("to_degrees", FloatType::F32) => 1f32.to_degrees().into(),
                ("to_degrees", FloatType::F64) => 1f64.to_degrees(),
                (_, FloatType::F32) => 1f32.to_radians().into(),
                (_, FloatType::F64) => 1f64.to_radians(),
            };
            let factor = terms.constant(ty.code(factor));
            (FloatOp::Multiply, vec![a, factor])
        }
    };
    terms.float(op, ty, arguments)
}

fn float_pair(cx: &mut Context<'_>, name: &str, ty: FloatType, a: Term, b: Term) -> Term {
    match name {
        "min" | "max" => {
            let extreme = match name {
                "min" => cx.terms.min(a, b),
                _ => cx.terms.max(a, b),
            };
            let [a_is_nan, b_is_nan] = [a, b].map(|side| cx.terms.is_nan(ty, side));
            let unless_a_is_nan = cx.terms.choose(b_is_nan, a, extreme);
            cx.terms.choose(a_is_nan, b, unless_a_is_nan)
        }
        "copysign" => {
            let (is_negative, magnitude) = (self::sign(cx, ty, b), cx.terms.float_abs(a));
            let negative = cx.terms.float_negate(magnitude);
            cx.terms.choose(is_negative, negative, magnitude)
        }
        _ => {
            let remainder = cx.terms.float(FloatOp::Remainder, ty, vec![a, b]);
            let is_negative = cx.terms.float_less(ty, remainder, Term::ZERO, false);
            let (truncated, correction) = if name == "rem_euclid" {
                (remainder, cx.terms.float_abs(b))
            } else {
                let quotient = cx.terms.float(FloatOp::Divide, ty, vec![a, b]);
                let sign = float_function(cx.terms, "signum", ty, b);
                (
                    float_function(cx.terms, "trunc", ty, quotient),
                    cx.terms.float_negate(sign),
                )
            };
            let corrected = (cx.terms).float(FloatOp::Add, ty, vec![truncated, correction]);
            cx.terms.choose(is_negative, corrected, truncated)
        }
    }
}

/// By repeated squaring, as the compiler's runtime does it.
fn powi(
    cx: &mut Context<'_>,
    ty: FloatType,
    mut base: Term,
    exponent: &Symbol,
    tokens: Tokens<'_>,
) -> Result<Term> {
    let exponent = typing::integer(cx, exponent, Inferred::Known(IntType::I32), tokens)?;
    let Some(exponent) = cx.terms.as_constant(exponent) else {
        let help = "list the exponents that matter, as in `match n { 2 => x.powi(2), .. }`";
        return Err(Error::new(tokens, "`powi` needs a constant exponent", help));
    };
    let (mut power, mut rest) = (None, exponent.abs().bits());
    while rest > 0 {
        if rest % 2 == 1 {
            power = Some(power.map_or(base, |power| floats::product(cx.terms, ty, power, base)));
        }
        (base, rest) = (floats::product(cx.terms, ty, base, base), rest / 2);
    }
    let power = power.unwrap_or_else(|| cx.terms.constant(ty.code(1.0)));
    Ok(if exponent.is_negative() {
        float_function(cx.terms, "recip", ty, power)
    } else {
        power
    })
}
