//! The widths and bytes of characters in UTF-8.

use super::{SequenceOp, UTF8_STEPS};
use crate::term::{Number, Op, Range, Term, Terms};

impl Terms {
    /// How many bytes the character `c` takes.
    pub fn width(&mut self, c: Term) -> Term {
        let mut width = self.constant(UTF8_STEPS.len() + 1);
        for (index, step) in UTF8_STEPS.into_iter().enumerate().rev() {
            let (step, narrower) = (self.constant(step), self.constant(index + 1));
            let is_below = self.less(c, step);
            width = self.choose(is_below, narrower, width);
        }
        width
    }

    /// The byte of `c` in UTF-8 that has `part` bytes before it.
    pub fn byte(&mut self, c: Term, part: Term) -> Term {
        let width = self.width(c);
        let encoded = self.by_cases(width, &mut |terms, width| {
            let width = terms
                .as_constant(width)
                .map_or(1, |width| width.bits() as u32);
            if width == 1 {
                return c;
            }
            let mut byte = Term::ZERO;
            for place in 0..width {
                let marker = if place == 0 {
                    0xFF00 >> width & 0xFF
                } else {
                    0x80
                };
                let shift = Number::power_of_two(6 * (width - 1 - place));
                let [shift, six_bits, marker] =
                    [shift, 64.into(), marker.into()].map(|number| terms.constant(number));
                let shifted = terms.divide(c, shift);
                let bits = terms.remainder(shifted, six_bits);
                let (is_here, marked) = (terms.is(part, place), terms.add(bits, marker));
                byte = match place {
                    0 => marked,
                    _ => terms.choose(is_here, marked, byte),
                };
            }
            byte
        });
        let encoded = self.narrow(encoded, Range::new(0, 255));
        self.marked_byte(c, encoded)
    }

    pub(super) fn marked_byte(&mut self, c: Term, byte: Term) -> Term {
        if self[c].range.high < UTF8_STEPS[0].into() {
            return c;
        }
        self.number(
            Op::Sequence(SequenceOp::Byte),
            vec![c, byte],
            self[byte].range,
        )
    }

    /// The character in place of its byte, where that compares the same with `other`.
    pub(in crate::term) fn character_for(&self, term: Term, other: Term) -> Term {
        let is_byte = matches!(self[term].op, Op::Sequence(SequenceOp::Byte));
        if is_byte && self[other].range.high < UTF8_STEPS[0].into() {
            return self[term].arguments[0];
        }
        term
    }
}
