//! The literals, constants, operators, casts and methods of floats.

use crate::error::{Error, Result};
use syn::BinOp;

use super::Translator;
use super::calls::{Call, Methods};
use super::inference::Inferred;
use super::symbol::{Site, Symbol};
use cp_ir::term::{FloatOp, FloatType, Number, Range, Term};
use cp_ir::types::Type;
use cp_ir::value::IntType;

pub(super) type Precision = Inferred<FloatType>;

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

impl Translator<'_> {
    pub(super) fn float_literal(
        &mut self,
        digits: &str,
        suffix: &str,
        site: Site<'_>,
    ) -> Result<Symbol> {
        let precision = match FloatType::from_name(suffix) {
            Some(ty) => Inferred::Known(ty),
            None if suffix.is_empty() => self.floats.open(FloatType::F64, false),
            None => {
                let problem = format!("`{suffix}` is not a float type that conditions support");
                return Err(Error::new(site, problem, "use `f32` or `f64`"));
            }
        };
        let ty = self.floats.resolve(precision);
        match ty.parse(digits).filter(|&code| ty.finite().contains(code)) {
            Some(code) => Ok(Symbol::Float(self.terms.constant(code), precision)),
            None => Err(Error::new(
                site,
                format!("this number does not fit `{}`", ty.name()),
                format!("write `{0}::MAX` or `{0}::INFINITY`", ty.name()),
            )),
        }
    }

    /// Such as `f64::MAX` or `std::f32::consts::PI`.
    pub(super) fn float_constant(&mut self, segments: &[String]) -> Option<Symbol> {
        let segments: Vec<&str> = segments.iter().map(String::as_str).collect();
        let (owner, in_consts, item) = match segments[..] {
            [owner, item] | ["std" | "core", owner, item] => (owner, false, item),
            ["std" | "core", "primitive", owner, item] => (owner, false, item),
            [owner, "consts", item] | ["std" | "core", owner, "consts", item] => {
                (owner, true, item)
            }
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
        Some(Symbol::float(self.terms.constant(code), ty))
    }

    /// The code of `symbol`, which must be a float of this type.
    pub(super) fn float(
        &mut self,
        symbol: &Symbol,
        precision: Precision,
        site: Site<'_>,
    ) -> Result<Term> {
        match symbol {
            Symbol::Float(code, other) if self.floats.unify(precision, *other) => Ok(*code),
            Symbol::Never => Ok(Term::ZERO),
            other => Err(self.mismatch(&Symbol::Float(Term::ZERO, precision), other, site)),
        }
    }

    pub(super) fn float_operator(
        &mut self,
        site: &syn::ExprBinary,
        a: Term,
        precision: Precision,
        right: &Symbol,
    ) -> Result<Symbol> {
        let b = self.float(right, precision, &site.right)?;
        let ty = self.floats.resolve(precision);
        let (op, b) = match site.op {
            BinOp::Add(_) => (FloatOp::Add, b),
            BinOp::Sub(_) => (FloatOp::Add, self.terms.float_negate(b)),
            BinOp::Mul(_) => return Ok(Symbol::Float(self.product(ty, a, b), precision)),
            BinOp::Div(_) => (FloatOp::Divide, b),
            BinOp::Rem(_) => (FloatOp::Remainder, b),
            _ => {
                let help = "floats have `+`, `-`, `*`, `/`, `%` and the comparisons";
                return Err(Error::new(
                    &site.op,
                    "floats do not have this operator",
                    help,
                ));
            }
        };
        Ok(Symbol::Float(
            self.terms.float(op, ty, vec![a, b]),
            precision,
        ))
    }

    /// A square is written on magnitudes, so that its bounds show it is not negative.
    fn product(&mut self, ty: FloatType, a: Term, b: Term) -> Term {
        let factors = if a == b {
            vec![self.terms.float_abs(a); 2]
        } else {
            vec![a, b]
        };
        self.terms.float(FloatOp::Multiply, ty, factors)
    }

    /// `value as ty`, or `ty::from(value)`.
    pub(super) fn cast_to_float(
        &mut self,
        value: &Symbol,
        ty: FloatType,
        site: Site<'_>,
    ) -> Result<Symbol> {
        let (op, code) = match *value {
            Symbol::Float(code, from) if self.floats.resolve(from) == ty => {
                return Ok(Symbol::float(code, ty));
            }
            Symbol::Float(code, _) => (FloatOp::Resize, code),
            Symbol::Int(number, _) => (FloatOp::FromInt, number),
            Symbol::Bool(truth) => (FloatOp::FromInt, self.terms.indicator(truth)),
            Symbol::Never => return Ok(Symbol::Never),
            _ => return Err(self.expected("a number", value, site)),
        };
        Ok(Symbol::float(self.terms.float(op, ty, vec![code]), ty))
    }

    pub(super) fn cast_from_float(&mut self, code: Term, from: Precision, to: IntType) -> Symbol {
        let from = self.floats.resolve(from);
        Symbol::int(self.terms.float(FloatOp::ToInt(to), from, vec![code]), to)
    }

    /// Such as `f64::max(a, b)`. There is at least one argument.
    pub(super) fn float_call<'a>(
        &mut self,
        ty: FloatType,
        name: &str,
        path: Site<'a>,
        mut arguments: Vec<(Symbol, Site<'a>)>,
    ) -> Result<Symbol> {
        let (receiver, site) = arguments.remove(0);
        if name == "from" {
            return self.cast_to_float(&receiver, ty, site);
        }
        self.float(&receiver, Inferred::Known(ty), site)?;
        let call = Call::new(name, path, arguments);
        self.method(&receiver, &call)
    }

    pub(super) fn float_method(
        &mut self,
        a: Term,
        precision: Precision,
        call: &Call<'_>,
    ) -> Result<Symbol> {
        let name = call.name.as_str();
        if INEXACT.split(' ').any(|inexact| inexact == name) {
            return Err(Error::new(
                call.site,
                format!("the result of `{name}` differs between platforms"),
                "state the condition on its argument, as in `x > 1.0` for `x.ln() > 0.0`; `sqrt` and `powi` are supported",
            ));
        }
        self.check_method(&Symbol::Float(a, precision), call, METHODS)?;
        let ty = self.floats.resolve(precision);
        if name.starts_with("is_") {
            return Ok(Symbol::Bool(self.classify(name, ty, a)));
        }
        let code = match &call.arguments[..] {
            [] => self.float_function(name, ty, a),
            [(exponent, site)] if name == "powi" => self.powi(ty, a, exponent, *site)?,
            [(b, site)] => {
                let b = self.float(b, precision, *site)?;
                self.float_pair(name, ty, a, b)
            }
            [(low, low_site), (high, high_site), ..] => {
                let low = self.float(low, precision, *low_site)?;
                let high = self.float(high, precision, *high_site)?;
                let in_order = self.terms.float_less(ty, low, high, true);
                self.require(in_order);
                let is_above = self.terms.float_less(ty, high, a, false);
                let is_below = self.terms.float_less(ty, a, low, false);
                let lowered = self.terms.choose(is_above, high, a);
                self.terms.choose(is_below, low, lowered)
            }
        };
        Ok(Symbol::Float(code, precision))
    }

    fn classify(&mut self, name: &str, ty: FloatType, a: Term) -> Term {
        let magnitudes = match name {
            "is_nan" => return self.terms.is_nan(ty, a),
            "is_finite" => return self.terms.within(a, ty.finite()),
            "is_sign_negative" => return self.sign(ty, a),
            "is_sign_positive" => {
                let is_negative = self.sign(ty, a);
                return self.terms.not(is_negative);
            }
            "is_infinite" => Range::new(ty.infinity(), ty.infinity()),
            "is_normal" => Range::new(ty.least_normal(), ty.finite().high),
            _ => Range::new(1, ty.least_normal() - Number::ONE),
        };
        let magnitude = self.terms.float_abs(a);
        self.terms.within(magnitude, magnitudes)
    }

    /// Whether the sign bit is set. Rust leaves that open for a NaN that arithmetic gave, so
    /// reading it counts as a panic.
    fn sign(&mut self, ty: FloatType, a: Term) -> Term {
        if self.terms.has_float_arithmetic(&[a]) {
            let is_ordered = self.terms.within(a, ty.ordered());
            self.require(is_ordered);
        }
        self.terms.less(a, Term::ZERO)
    }

    fn float_function(&mut self, name: &str, ty: FloatType, a: Term) -> Term {
        let one = self.terms.constant(ty.code(1.0));
        let (op, arguments) = match name {
            "abs" => return self.terms.float_abs(a),
            "signum" => {
                let (is_nan, nan) = (self.terms.is_nan(ty, a), self.terms.constant(ty.nan()));
                let is_negative = self.terms.less(a, Term::ZERO);
                let minus_one = self.terms.float_negate(one);
                let unit = self.terms.choose(is_negative, minus_one, one);
                return self.terms.choose(is_nan, nan, unit);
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
                let remainder = self.terms.float(FloatOp::Remainder, ty, vec![a, one]);
                (FloatOp::Add, vec![remainder, Term::ZERO])
            }
            _ => {
                let factor = match (name, ty) {
                    ("to_degrees", FloatType::F32) => 1f32.to_degrees().into(),
                    ("to_degrees", FloatType::F64) => 1f64.to_degrees(),
                    (_, FloatType::F32) => 1f32.to_radians().into(),
                    (_, FloatType::F64) => 1f64.to_radians(),
                };
                let factor = self.terms.constant(ty.code(factor));
                (FloatOp::Multiply, vec![a, factor])
            }
        };
        self.terms.float(op, ty, arguments)
    }

    fn float_pair(&mut self, name: &str, ty: FloatType, a: Term, b: Term) -> Term {
        match name {
            "min" | "max" => {
                let extreme = match name {
                    "min" => self.terms.min(a, b),
                    _ => self.terms.max(a, b),
                };
                let [a_is_nan, b_is_nan] = [a, b].map(|side| self.terms.is_nan(ty, side));
                let unless_a_is_nan = self.terms.choose(b_is_nan, a, extreme);
                self.terms.choose(a_is_nan, b, unless_a_is_nan)
            }
            "copysign" => {
                let (is_negative, magnitude) = (self.sign(ty, b), self.terms.float_abs(a));
                let negative = self.terms.float_negate(magnitude);
                self.terms.choose(is_negative, negative, magnitude)
            }
            _ => {
                let remainder = self.terms.float(FloatOp::Remainder, ty, vec![a, b]);
                let is_negative = self.terms.float_less(ty, remainder, Term::ZERO, false);
                let (truncated, correction) = if name == "rem_euclid" {
                    (remainder, self.terms.float_abs(b))
                } else {
                    let quotient = self.terms.float(FloatOp::Divide, ty, vec![a, b]);
                    let sign = self.float_function("signum", ty, b);
                    (
                        self.float_function("trunc", ty, quotient),
                        self.terms.float_negate(sign),
                    )
                };
                let corrected = (self.terms).float(FloatOp::Add, ty, vec![truncated, correction]);
                self.terms.choose(is_negative, corrected, truncated)
            }
        }
    }

    /// By repeated squaring, as the compiler's runtime does it.
    fn powi(
        &mut self,
        ty: FloatType,
        mut base: Term,
        exponent: &Symbol,
        site: Site<'_>,
    ) -> Result<Term> {
        let exponent = self.integer(exponent, Inferred::Known(IntType::I32), site)?;
        let Some(exponent) = self.terms.as_constant(exponent) else {
            let help = "list the exponents that matter, as in `match n { 2 => x.powi(2), .. }`";
            return Err(Error::new(site, "`powi` needs a constant exponent", help));
        };
        let (mut power, mut rest) = (None, exponent.abs().bits());
        while rest > 0 {
            if rest % 2 == 1 {
                power = Some(power.map_or(base, |power| self.product(ty, power, base)));
            }
            (base, rest) = (self.product(ty, base, base), rest / 2);
        }
        let power = power.unwrap_or_else(|| self.terms.constant(ty.code(1.0)));
        Ok(if exponent.is_negative() {
            self.float_function("recip", ty, power)
        } else {
            power
        })
    }
}
