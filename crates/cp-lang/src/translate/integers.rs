//! The methods of integers.

use super::arithmetic::Arithmetic;
use super::calls::{Call, Methods};
use super::inference::Inferred;
use super::symbol::{Symbol, Width};
use super::{Translator, chars};
use crate::error::Result;
use cp_ir::term::{Number, Range, Term, Unwritten, Wrapping};
use cp_ir::value::IntType;

const METHODS: Methods = &[
    (
        0,
        "abs unsigned_abs signum is_positive is_negative is_power_of_two next_power_of_two \
        count_ones count_zeros leading_zeros trailing_zeros ilog2 ilog10 checked_neg checked_abs \
        wrapping_neg wrapping_abs saturating_neg saturating_abs",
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

impl Translator<'_> {
    pub(super) fn int_method(&mut self, a: Term, width: Width, call: &Call<'_>) -> Result<Symbol> {
        let receiver = Symbol::Int(a, width);
        if call.name.contains("ascii") && self.integers.unify(width, Inferred::Known(IntType::U8)) {
            self.check_method(&receiver, call, chars::ASCII_METHODS)?;
            return self.ascii_method(&receiver, a, call);
        }
        self.check_method(&receiver, call, METHODS)?;
        let name = call.name.as_str();
        let takes_u32 = ["pow", "shl", "shr", "left", "right"]
            .iter()
            .any(|end| name.ends_with(end));
        let b = match call.arguments.first() {
            Some((argument, site)) => {
                self.integer(argument, if takes_u32 { U32 } else { width }, *site)?
            }
            None => Term::ZERO,
        };
        let ty = self.integers.resolve(width);
        let int = |term| Symbol::Int(term, width);
        if let Some(op) = Arithmetic::from_name(name) {
            return Ok(int(self.strict(op, ty, a, b)));
        }
        if let Some((form, op)) = name.split_once('_')
            && let Some(op) = Arithmetic::from_name(op)
        {
            let (succeeds, value) = self.checked(op, ty, a, b);
            match form {
                "checked" => return Ok(Symbol::option(succeeds, int(value))),
                "wrapping" => return Ok(int(self.wrapping(op, ty, a, b))),
                "saturating" => return Ok(int(self.saturating(op, ty, a, b))),
                "overflowing" => {
                    let wrapped = int(self.wrapping(op, ty, a, b));
                    return Ok(Symbol::Tuple(vec![
                        wrapped,
                        Symbol::Bool(self.terms.not(succeeds)),
                    ]));
                }
                _ => {}
            }
        }
        Ok(match name {
            "unsigned_abs" | "abs_diff" => {
                let (above, below) = (self.terms.subtract(a, b), self.terms.subtract(b, a));
                let is_below = self.terms.less(a, b);
                let distance = self.terms.choose(is_below, below, above);
                Symbol::int(
                    self.terms.narrow(distance, Range::of(ty.unsigned())),
                    ty.unsigned(),
                )
            }
            "signum" => {
                let minus_one = self.terms.constant(-1);
                let at_most_one = self.terms.min(a, Term::ONE);
                int(self.terms.max(at_most_one, minus_one))
            }
            "is_positive" => Symbol::Bool(self.terms.less(Term::ZERO, a)),
            "is_negative" => Symbol::Bool(self.terms.less(a, Term::ZERO)),
            "is_multiple_of" => {
                let (by_zero, remainder) = (self.terms.is(b, 0), self.terms.remainder(a, b));
                let left_over = self.terms.choose(by_zero, a, remainder);
                Symbol::Bool(self.terms.is(left_over, 0))
            }
            "div_ceil" => {
                let floor = self.strict(Arithmetic::DivEuclid, ty, a, b);
                let remainder = self.terms.remainder(a, b);
                let round_up = self.terms.min(remainder, Term::ONE);
                let ceiling = self.terms.add(floor, round_up);
                int(self.terms.narrow(ceiling, Range::of(ty)))
            }
            "rotate_left" | "rotate_right" => int(self.rotate(ty, a, b, name == "rotate_left")),
            "is_power_of_two" => {
                let each: Vec<Term> = powers(2, ty).map(|power| self.terms.is(a, power)).collect();
                let is_one = self.terms.any(each);
                Symbol::Bool(self.terms.mark(is_one, Unwritten::Workings))
            }
            "next_power_of_two" => int(self.next_power_of_two(ty, a)),
            _ => Symbol::Int(self.count_digits(name, ty, a), U32),
        })
    }

    fn rotate(&mut self, ty: IntType, a: Term, distance: Term, to_left: bool) -> Term {
        let (unsigned, opposite) = (
            self.terms.wrap(a, ty.unsigned()),
            self.terms.negate(distance),
        );
        let (left, right) = if to_left {
            (distance, opposite)
        } else {
            (opposite, distance)
        };
        let high = self.wrapping(Arithmetic::Shl, ty.unsigned(), unsigned, left);
        let low = self.wrapping(Arithmetic::Shr, ty.unsigned(), unsigned, right);
        self.terms.wrapping(Wrapping::Or, ty, high, low)
    }

    fn next_power_of_two(&mut self, ty: IntType, a: Term) -> Term {
        let (mut result, mut overflows) = (Term::ONE, Term::FALSE);
        for power in powers(2, ty) {
            let power = self.terms.constant(power);
            result = self.terms.choose(overflows, power, result);
            overflows = self.terms.less(power, a);
        }
        let fits = self.terms.not(overflows);
        self.require(fits);
        self.terms.mark(result, Unwritten::Steps)
    }

    /// The methods that count bits or decimal digits.
    fn count_digits(&mut self, name: &str, ty: IntType, a: Term) -> Term {
        let (unsigned, bits) = (
            self.terms.wrap(a, ty.unsigned()),
            self.terms.constant(ty.bits()),
        );
        let counted = match name {
            "count_ones" => return self.terms.count_ones(unsigned),
            "trailing_zeros" => {
                // The bits below the lowest set one are those set in `!a & (a - 1)`.
                let ty = ty.unsigned();
                let all_ones = self.terms.constant(Range::of(ty).high);
                let inverted = self.terms.subtract(all_ones, unsigned);
                let before = self
                    .terms
                    .wrapping(Wrapping::Subtract, ty, unsigned, Term::ONE);
                let below = self.terms.wrapping(Wrapping::And, ty, inverted, before);
                return self.terms.count_ones(below);
            }
            "ilog2" | "ilog10" => {
                let is_positive = self.terms.less(Term::ZERO, a);
                self.require(is_positive);
                let digits = self.digits(a, if name == "ilog2" { 2 } else { 10 }, ty);
                let logarithm = self.terms.subtract(digits, Term::ONE);
                return self.terms.narrow(logarithm, Range::new(0, ty.bits()));
            }
            "count_zeros" => self.terms.count_ones(unsigned),
            _ => self.digits(unsigned, 2, ty.unsigned()),
        };
        let rest = self.terms.subtract(bits, counted);
        self.terms.narrow(rest, Range::new(0, ty.bits()))
    }

    /// How many digits `a` has. Zero has none.
    pub(super) fn digits(&mut self, a: Term, base: u128, ty: IntType) -> Term {
        let count = powers(base, ty)
            .enumerate()
            .fold(Term::ZERO, |fewer, (exponent, power)| {
                let (power, count) = (
                    self.terms.constant(power),
                    self.terms.constant(exponent + 1),
                );
                let is_shorter = self.terms.less(a, power);
                self.terms.choose(is_shorter, fewer, count)
            });
        self.terms.mark(count, Unwritten::Steps)
    }
}

/// The powers of `base` that fit `ty`, from 1 up.
pub(super) fn powers(base: u128, ty: IntType) -> impl Iterator<Item = Number> {
    std::iter::successors(Some(1u128), move |power| power.checked_mul(base))
        .take_while(move |&power| power <= ty.max())
        .map(Number::unsigned)
}
