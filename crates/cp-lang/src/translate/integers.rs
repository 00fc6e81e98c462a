//! The methods of integers.

use cp_ir::term::{Number, Range, Term, Terms, Unwritten, Wrapping};
use cp_ir::value::IntType;

use super::arithmetic::Arithmetic;
use super::calls::{Call, Methods};
use super::context::Context;
use super::inference::Inferred;
use super::numbers::Width;
use super::symbol::Symbol;
use super::{arithmetic, calls, chars, typing};
use crate::error::Result;

const METHODS: Methods = &[
    (
        0,
        "abs unsigned_abs signum is_positive is_negative is_power_of_two next_power_of_two \
        count_ones count_zeros leading_zeros trailing_zeros ilog2 ilog10 checked_neg checked_abs \
        wrapping_neg wrapping_abs saturating_neg saturating_abs to_be_bytes to_le_bytes",
    ),
    (
        1,
        "pow abs_diff div_euclid rem_euclid div_ceil is_multiple_of rotate_left rotate_right \
        checked_add checked_sub checked_mul checked_div checked_rem checked_div_euclid \
        checked_rem_euclid checked_pow checked_shl checked_shr \
        wrapping_add wrapping_sub wrapping_mul wrapping_div wrapping_rem wrapping_div_euclid \
        wrapping_rem_euclid wrapping_pow wrapping_shl wrapping_shr \
        saturating_add saturating_sub saturating_mul saturating_div saturating_pow \
        overflowing_add overflowing_sub overflowing_mul",
    ),
];

const U32: Width = Inferred::Known(IntType::U32);

pub(super) fn int_method(
    cx: &mut Context<'_>,
    a: Term,
    width: Width,
    call: &Call<'_>,
) -> Result<Symbol> {
    let receiver = Symbol::Int(a, width);
    if call.name.contains("ascii")
        && cx
            .integers
            .widths
            .unify(width, Inferred::Known(IntType::U8))
    {
        calls::check_method(cx, &receiver, call, chars::ASCII_METHODS)?;
        return chars::ascii_method(cx, &receiver, a, call);
    }
    calls::check_method(cx, &receiver, call, METHODS)?;
    let name = call.name.as_str();
    let takes_u32 = ["pow", "shl", "shr", "left", "right"]
        .iter()
        .any(|end| name.ends_with(end));
    let b = match call.arguments.first() {
        Some((argument, tokens)) => {
            typing::integer(cx, argument, if takes_u32 { U32 } else { width }, *tokens)?
        }
        None => Term::ZERO,
    };
    let ty = cx.integers.widths.resolve(width);
    let int = |term| Symbol::Int(term, width);
    if let Some(op) = Arithmetic::from_name(name) {
        return Ok(int(arithmetic::strict(cx, op, ty, a, b)));
    }
    if let Some((form, op)) = name.split_once('_')
        && let Some(op) = Arithmetic::from_name(op)
    {
        let (succeeds, value) = arithmetic::checked(cx.terms, op, ty, a, b);
        match form {
            "checked" => return Ok(Symbol::option(succeeds, int(value))),
            "wrapping" => return Ok(int(arithmetic::wrapping(cx, op, ty, a, b))),
            "saturating" => return Ok(int(arithmetic::saturating(cx, op, ty, a, b))),
            "overflowing" => {
                let wrapped = int(arithmetic::wrapping(cx, op, ty, a, b));
                return Ok(Symbol::tuple(vec![
                    wrapped,
                    Symbol::Bool(cx.terms.not(succeeds)),
                ]));
            }
            _ => {}
        }
    }
    Ok(match name {
        "unsigned_abs" | "abs_diff" => {
            let (above, below) = (cx.terms.subtract(a, b), cx.terms.subtract(b, a));
            let is_below = cx.terms.less(a, b);
            let distance = cx.terms.choose(is_below, below, above);
            Symbol::int(
                cx.terms.narrow(distance, Range::of(ty.unsigned())),
                ty.unsigned(),
            )
        }
        "signum" => {
            let minus_one = cx.terms.constant(-1);
            let at_most_one = cx.terms.min(a, Term::ONE);
            int(cx.terms.max(at_most_one, minus_one))
        }
        "is_positive" => Symbol::Bool(cx.terms.less(Term::ZERO, a)),
        "is_negative" => Symbol::Bool(cx.terms.less(a, Term::ZERO)),
        "is_multiple_of" => {
            let (by_zero, remainder) = (cx.terms.is(b, 0), cx.terms.remainder(a, b));
            let left_over = cx.terms.choose(by_zero, a, remainder);
            Symbol::Bool(cx.terms.is(left_over, 0))
        }
        "div_ceil" => {
            let floor = arithmetic::strict(cx, Arithmetic::DivEuclid, ty, a, b);
            let remainder = cx.terms.remainder(a, b);
            let round_up = cx.terms.min(remainder, Term::ONE);
            let ceiling = cx.terms.add(floor, round_up);
            int(cx.terms.narrow(ceiling, Range::of(ty)))
        }
        "rotate_left" | "rotate_right" => int(rotate(cx, ty, a, b, name == "rotate_left")),
        "is_power_of_two" => {
            let each: Vec<Term> = powers(2, ty).map(|power| cx.terms.is(a, power)).collect();
            let is_one = cx.terms.any(each);
            cx.terms.mark_operands(is_one, &[a]);
            Symbol::Bool(cx.terms.mark(is_one, Unwritten::Workings))
        }
        "next_power_of_two" => int(next_power_of_two(cx, ty, a)),
        _ => Symbol::Int(count_digits(cx, name, ty, a), U32),
    })
}

fn rotate(cx: &mut Context<'_>, ty: IntType, a: Term, distance: Term, to_left: bool) -> Term {
    let (unsigned, opposite) = (cx.terms.wrap(a, ty.unsigned()), cx.terms.negate(distance));
    let (left, right) = if to_left {
        (distance, opposite)
    } else {
        (opposite, distance)
    };
    let high = arithmetic::wrapping(cx, Arithmetic::Shl, ty.unsigned(), unsigned, left);
    let low = arithmetic::wrapping(cx, Arithmetic::Shr, ty.unsigned(), unsigned, right);
    cx.terms.wrapping(Wrapping::Or, ty, high, low)
}

fn next_power_of_two(cx: &mut Context<'_>, ty: IntType, a: Term) -> Term {
    let (mut result, mut overflows) = (Term::ONE, Term::FALSE);
    for power in powers(2, ty) {
        let power = cx.terms.constant(power);
        result = cx.terms.choose(overflows, power, result);
        overflows = cx.terms.less(power, a);
    }
    let fits = cx.terms.not(overflows);
    cx.require(fits);
    cx.terms.mark_operands(result, &[a]);
    cx.terms.mark(result, Unwritten::Steps)
}

/// The methods that count bits or decimal digits.
fn count_digits(cx: &mut Context<'_>, name: &str, ty: IntType, a: Term) -> Term {
    let (unsigned, bits) = (
        cx.terms.wrap(a, ty.unsigned()),
        cx.terms.constant(ty.bits()),
    );
    let counted = match name {
        "count_ones" => return cx.terms.count_ones(unsigned),
        "trailing_zeros" => {
            // The bits below the lowest set one are those set in `!a & (a - 1)`.
            let ty = ty.unsigned();
            let all_ones = cx.terms.constant(Range::of(ty).high);
            let inverted = cx.terms.subtract(all_ones, unsigned);
            let before = cx
                .terms
                .wrapping(Wrapping::Subtract, ty, unsigned, Term::ONE);
            let below = cx.terms.wrapping(Wrapping::And, ty, inverted, before);
            return cx.terms.count_ones(below);
        }
        "ilog2" | "ilog10" => {
            let is_positive = cx.terms.less(Term::ZERO, a);
            cx.require(is_positive);
            let digits = self::digits(cx.terms, a, if name == "ilog2" { 2 } else { 10 }, ty);
            let logarithm = cx.terms.subtract(digits, Term::ONE);
            return cx.terms.narrow(logarithm, Range::new(0, ty.bits()));
        }
        "count_zeros" => cx.terms.count_ones(unsigned),
        _ => self::digits(cx.terms, unsigned, 2, ty.unsigned()),
    };
    let rest = cx.terms.subtract(bits, counted);
    cx.terms.narrow(rest, Range::new(0, ty.bits()))
}

/// How many digits `a` has. Zero has none.
pub(super) fn digits(terms: &mut Terms, a: Term, base: u128, ty: IntType) -> Term {
    let count = powers(base, ty)
        .enumerate()
        .fold(Term::ZERO, |fewer, (exponent, power)| {
            let (power, count) = (terms.constant(power), terms.constant(exponent + 1));
            let is_shorter = terms.less(a, power);
            terms.choose(is_shorter, fewer, count)
        });
    terms.mark_operands(count, &[a]);
    terms.mark(count, Unwritten::Steps)
}

/// The powers of `base` that fit `ty`, from 1 up.
pub(super) fn powers(base: u128, ty: IntType) -> impl Iterator<Item = Number> {
    std::iter::successors(Some(1u128), move |power| power.checked_mul(base))
        .take_while(move |&power| power <= ty.max())
        .map(Number::unsigned)
}
