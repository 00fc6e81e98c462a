//! `parse` and `from_str_radix`, to integers.

use cp_ir::term::{Number, Range, Term, Terms, Unwritten};
use cp_ir::types::Type;
use cp_ir::value::IntType;

use super::{slices, text};
use crate::error::{Error, Result};
use crate::translate::calls::Call;
use crate::translate::context::Context;
use crate::translate::inference::Inferred;
use crate::translate::integers::powers;
use crate::translate::symbol::{Symbol, Text, Tokens};
use crate::translate::{chars, typing};

pub(super) fn parse(cx: &mut Context<'_>, text: &Text, call: &Call<'_>) -> Result<Symbol> {
    match call.generic.and_then(|ty| cx.resolve(ty)) {
        Some(Type::Int(ty)) => Ok(parse_integer(cx, text, ty, 10)),
        _ => Err(Error::new(
            call.tokens,
            "conditions can parse only into an integer or a type of your own, which is named here",
            "write `parse::<u32>()`, or describe the text with `chars()` or a regular expression",
        )),
    }
}

pub(in crate::translate) fn parse_in_radix(
    cx: &mut Context<'_>,
    ty: IntType,
    text: &(Symbol, Tokens<'_>),
    (radix, tokens): &(Symbol, Tokens<'_>),
) -> Result<Symbol> {
    let (text, radix) = (
        text::text(cx, text)?,
        typing::integer(cx, radix, Inferred::Known(IntType::U32), *tokens)?,
    );
    match cx.terms.as_constant(radix) {
        Some(radix) if Range::new(2, 36).contains(radix) => {
            Ok(parse_integer(cx, &text, ty, radix.bits() as u32))
        }
        _ => Err(Error::new(
            *tokens,
            "the radix must be a constant from 2 to 36",
            "write one choice for each radix",
        )),
    }
}

fn parse_integer(cx: &mut Context<'_>, text: &Text, ty: IntType, radix: u32) -> Symbol {
    let first = text::read(cx.terms, text.cell, text.start);
    let is_negative = if ty.is_signed() {
        cx.terms.is(first, '-')
    } else {
        Term::FALSE
    };
    let has_plus = cx.terms.is(first, '+');
    let has_sign = cx.terms.or(has_plus, is_negative);
    let after_sign = cx.terms.offset(text.start, 1);
    let start = cx.terms.choose(has_sign, after_sign, text.start);

    // Only the last few digits can count. All before them must be zeros.
    let (mut magnitude, mut significant) = (Term::ZERO, text.end);
    for power in powers(radix.into(), ty.unsigned()) {
        significant = cx.terms.offset(significant, -1);
        let (is_missing, c) = (
            cx.terms.precedes(significant, start),
            text::read(cx.terms, text.cell, significant),
        );
        let (_, digit) = self::digit(cx.terms, c, radix);
        let (digit, power) = (
            cx.terms.choose(is_missing, Term::ZERO, digit),
            cx.terms.constant(power),
        );
        let amount = cx.terms.multiply(digit, power);
        magnitude = cx.terms.add(magnitude, amount);
    }
    cx.terms.mark(magnitude, Unwritten::Workings);
    let cells = text::cells(cx, text);
    let c = text::read(cx.terms, text.cell, cells.origin);
    let ((is_digit, _), is_zero) = (self::digit(cx.terms, c, radix), cx.terms.is(c, '0'));
    let negated = cx.terms.negate(magnitude);
    let (value, range) = (
        cx.terms.choose(is_negative, negated, magnitude),
        Range::of(ty),
    );
    let tests = [
        cx.terms.precedes(start, text.end),
        slices::holds_for_all(cx.terms, &cells.between(start, text.end), is_digit),
        slices::holds_for_all(cx.terms, &cells.between(start, significant), is_zero),
    ];
    for &test in &tests[1..] {
        cx.terms.mark(test, Unwritten::Workings);
    }
    // Text that is no number counts as zero, so `boundaries` never takes it for an edge of the range.
    let is_number = cx.terms.all(tests);
    let number = cx.terms.choose(is_number, value, Term::ZERO);
    let fits = cx.terms.within(number, range);
    let value = Symbol::int(cx.terms.narrow(value, range), ty);
    Symbol::result(cx.terms.and(is_number, fits), value)
}

/// Whether `c` is a digit, and its value or else zero.
fn digit(terms: &mut Terms, c: Term, radix: u32) -> (Term, Term) {
    let (is_digit, value) = if radix <= 10 {
        let zero = Number::from('0');
        let is_digit = terms.within(c, Range::new(zero, zero + (radix - 1).into()));
        (is_digit, terms.offset(c, -(zero.bits() as i128)))
    } else {
        let (value, radix) = (chars::digit_value(terms, c), terms.constant(radix));
        (terms.less(value, radix), value)
    };
    let value = terms.choose(is_digit, value, Term::ZERO);
    (is_digit, terms.narrow(value, Range::new(0, radix - 1)))
}
