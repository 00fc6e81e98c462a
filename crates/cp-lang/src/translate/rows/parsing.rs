//! `parse` and `from_str_radix`, to integers.

use super::text::Text;
use crate::error::{Error, Result};
use crate::translate::Translator;
use crate::translate::calls::Call;
use crate::translate::inference::Inferred;
use crate::translate::integers::powers;
use crate::translate::symbol::{Maybe, Site, Symbol};

use cp_ir::term::{Number, Range, Term, Unwritten};
use cp_ir::types::Type;
use cp_ir::value::IntType;

impl Translator<'_> {
    pub(super) fn parse(&mut self, text: &Text, call: &Call<'_>) -> Result<Symbol> {
        match call.generic.and_then(|ty| self.resolve(ty)) {
            Some(Type::Int(ty)) => Ok(self.parse_integer(text, ty, 10)),
            _ => Err(Error::new(
                call.site,
                "conditions can parse only into an integer type that is named here",
                "write `parse::<u32>()`, or describe the text with `chars()` or a regular expression",
            )),
        }
    }

    pub(in crate::translate) fn parse_in_radix(
        &mut self,
        ty: IntType,
        text: &(Symbol, Site<'_>),
        (radix, site): &(Symbol, Site<'_>),
    ) -> Result<Symbol> {
        let (text, radix) = (
            self.text(text)?,
            self.integer(radix, Inferred::Known(IntType::U32), *site)?,
        );
        match self.terms.as_constant(radix) {
            Some(radix) if Range::new(2, 36).contains(radix) => {
                Ok(self.parse_integer(&text, ty, radix.bits() as u32))
            }
            _ => Err(Error::new(
                *site,
                "the radix must be a constant from 2 to 36",
                "write one choice for each radix",
            )),
        }
    }

    fn parse_integer(&mut self, text: &Text, ty: IntType, radix: u32) -> Symbol {
        let first = self.read(text.cell, text.start);
        let is_negative = if ty.is_signed() {
            self.terms.is(first, '-')
        } else {
            Term::FALSE
        };
        let has_plus = self.terms.is(first, '+');
        let has_sign = self.terms.or(has_plus, is_negative);
        let after_sign = self.terms.offset(text.start, 1);
        let start = self.terms.choose(has_sign, after_sign, text.start);

        // Only the last few digits can count. All before them must be zeros.
        let (mut magnitude, mut significant) = (Term::ZERO, text.end);
        for power in powers(radix.into(), ty.unsigned()) {
            significant = self.terms.offset(significant, -1);
            let (is_missing, c) = (
                self.terms.precedes(significant, start),
                self.read(text.cell, significant),
            );
            let (_, digit) = self.digit(c, radix);
            let (digit, power) = (
                self.terms.choose(is_missing, Term::ZERO, digit),
                self.terms.constant(power),
            );
            let amount = self.terms.multiply(digit, power);
            magnitude = self.terms.add(magnitude, amount);
        }
        self.terms.mark(magnitude, Unwritten::Workings);
        let cells = self.cells(text);
        let c = self.read(text.cell, cells.origin);
        let ((is_digit, _), is_zero) = (self.digit(c, radix), self.terms.is(c, '0'));
        let negated = self.terms.negate(magnitude);
        let (value, range) = (
            self.terms.choose(is_negative, negated, magnitude),
            Range::of(ty),
        );
        let tests = [
            self.terms.precedes(start, text.end),
            self.holds_for_all(&cells.between(start, text.end), is_digit),
            self.holds_for_all(&cells.between(start, significant), is_zero),
        ];
        for &test in &tests[1..] {
            self.terms.mark(test, Unwritten::Workings);
        }
        // So that only a number can be on the edge of the range.
        let is_number = self.terms.all(tests);
        let number = self.terms.choose(is_number, value, Term::ZERO);
        let fits = self.terms.within(number, range);
        let value = Symbol::int(self.terms.narrow(value, range), ty);
        Symbol::Result(Maybe::new(self.terms.and(is_number, fits), value))
    }

    /// Whether `c` is a digit, and its value or else zero.
    fn digit(&mut self, c: Term, radix: u32) -> (Term, Term) {
        let (is_digit, value) = if radix <= 10 {
            let zero = Number::from('0');
            let is_digit = self
                .terms
                .within(c, Range::new(zero, zero + (radix - 1).into()));
            (is_digit, self.terms.offset(c, -(zero.bits() as i128)))
        } else {
            let (value, radix) = (self.digit_value(c), self.terms.constant(radix));
            (self.terms.less(value, radix), value)
        };
        let value = self.terms.choose(is_digit, value, Term::ZERO);
        (is_digit, self.terms.narrow(value, Range::new(0, radix - 1)))
    }
}
