//! Integers.

use cp_ir::term::{Number, Range};

use super::chance::width;
use super::{Chance, Draw};

/// A range of up to this many numbers is drawn from evenly.
const NARROW: u128 = 40;
/// How many earlier numbers a new one is compared with.
const RECENT: usize = 24;

#[derive(Clone, Copy)]
pub(super) enum Scale {
    /// Up to 20, where numbers often coincide.
    Small,
    /// Two to four digits.
    Everyday,
    /// Every number of bits is as likely as any other.
    AnyMagnitude,
    Even,
    /// At or beside a power, a round number, a limit, or a number that the conditions mention.
    Landmark,
}

impl Scale {
    pub(super) fn any(chance: &mut Chance) -> Scale {
        match chance.below(100) {
            ..14 => Scale::Small,
            14..34 => Scale::Everyday,
            34..60 => Scale::AnyMagnitude,
            60..76 => Scale::Even,
            _ => Scale::Landmark,
        }
    }
}

impl Draw<'_> {
    pub(in crate::vary) fn integer(&mut self, range: Range) -> Number {
        let mut number = range.low;
        for _ in 0..if range.low == range.high { 0 } else { 8 } {
            number = self.candidate(range);
            if !range.contains(number) {
                number = self.chance.within(range);
            }
            let is_telling = number.abs() > 2.into() && !self.recent_numbers().contains(&number);
            if is_telling || !self.is_readable() {
                break;
            }
        }
        self.numbers.push(number);
        number
    }

    fn recent_numbers(&self) -> &[Number] {
        &self.numbers[self.numbers.len().saturating_sub(RECENT)..]
    }

    /// Mostly within `range`.
    fn candidate(&mut self, range: Range) -> Number {
        if width(range) <= NARROW {
            return self.chance.within(range);
        }
        if !self.numbers.is_empty() && self.chance.percent(22) {
            let back = self.chance.below(self.recent_numbers().len());
            let related = self.related_to(self.recent_numbers()[back]);
            if range.contains(related) {
                return related;
            }
        }
        let scale = match self.is_readable() {
            true => Scale::Everyday,
            false if self.chance.percent(65) => self.scale,
            false => Scale::any(&mut self.chance),
        };
        // Magnitudes count from the end of the range that is nearest to zero.
        let origin = Number::ZERO.clamp(range.low, range.high);
        let goes_down = origin == range.high || origin != range.low && self.chance.percent(40);
        let (sign, room) = match goes_down {
            true => (-Number::ONE, width(Range::new(range.low, origin))),
            false => (Number::ONE, width(Range::new(origin, range.high))),
        };
        let mentioned = if self.is_readable() {
            &[][..]
        } else {
            &self.vocabulary.numbers
        };
        let magnitude = match scale {
            // As large as a number that the conditions mention, give or take.
            Scale::Everyday if !mentioned.is_empty() && self.chance.percent(35) => {
                let size = self.chance.pick(mentioned).abs().bits();
                (size / 2).saturating_add(self.chance.up_to(size)).min(room)
            }
            Scale::Small => self.chance.up_to(20),
            Scale::Everyday => {
                let most = *self.chance.pick(&[99, 99, 999, 999, 9_999]);
                let most = room.min(most);
                most - self.chance.up_to(most - most / 10)
            }
            Scale::AnyMagnitude => self.chance.of_any_magnitude(room),
            Scale::Even => self.chance.up_to(room),
            Scale::Landmark => return self.landmark(range, sign),
        };
        let number = origin + sign * Number::unsigned(magnitude);
        let multiple = number * self.factor;
        if range.contains(multiple) {
            multiple
        } else {
            number
        }
    }

    pub(super) fn related_to(&mut self, other: Number) -> Number {
        let sign = Number::from(*self.chance.pick(&[1, -1]));
        let few = Number::from(self.chance.between(2, 9));
        if self.is_readable() {
            return other + sign * few;
        }
        let bits = 128 - other.abs().bits().leading_zeros() as usize;
        match self.chance.below(12) {
            0 | 1 => other,
            2 | 3 => other + sign,
            4 => other + sign * few,
            5 => other * few,
            6 => other.divide(few).0,
            7 => -other,
            8 | 9 => other + sign * self.round_step(),
            // The same high bits, as two addresses of one network have.
            _ => {
                let block = Number::power_of_two(self.chance.below(bits.max(1)) as u32);
                other - other.divide(block).1
                    + Number::unsigned(self.chance.up_to(block.bits() - 1 + block.bits()))
            }
        }
    }

    fn round_step(&mut self) -> Number {
        match &self.vocabulary.numbers[..] {
            mentioned @ [_, ..] if self.chance.percent(30) => *self.chance.pick(mentioned),
            _ => (*self.chance.pick(&[10, 100, 100, 1_000])).into(),
        }
    }

    fn landmark(&mut self, range: Range, sign: Number) -> Number {
        let most = range.magnitude().bits();
        let mut landmark = range.low;
        for _ in 0..4 {
            let size = self.chance.of_any_magnitude(most).max(1);
            let exact = match self.chance.below(11) {
                0..3 if !self.vocabulary.numbers.is_empty() => {
                    let times = if self.chance.percent(60) {
                        1
                    } else {
                        self.chance.between(2, 30)
                    };
                    *self.chance.pick(&self.vocabulary.numbers) * times.into()
                }
                0 | 3 | 4 => sign * Number::power_of_two(size.ilog2()),
                1 | 5 => sign * Number::unsigned(10_u128.pow(size.ilog10())),
                // A round number, such as 4,700,000 or 0x2c00.
                6 | 7 => {
                    let base = *self.chance.pick(&[10_u128, 2]);
                    let digits = self.chance.between(0, if base == 2 { 7 } else { 2 }) as u32;
                    sign * Number::unsigned(
                        size - size % base.pow(size.ilog(base).saturating_sub(digits)),
                    )
                }
                8 => sign * self.perfect_power(size),
                9 => sign * self.product_of_small_primes(size),
                _ => *self.chance.pick(&[range.low, range.high]),
            };
            let offset = match self.chance.below(10) {
                0..4 => 0,
                4..8 => 1,
                // Close enough to round to it.
                _ => self.chance.of_any_magnitude(exact.abs().bits() / 64 + 3),
            };
            let side = Number::from(*self.chance.pick(&[1, -1]));
            landmark = exact + side * Number::unsigned(offset);
            if range.contains(landmark) {
                break;
            }
        }
        landmark
    }

    fn perfect_power(&mut self, size: u128) -> Number {
        let exponent = *self.chance.pick(&[2, 2, 3, 3, 4, 5, 7]);
        let most = 2 << (size.ilog2() / exponent);
        let root = Number::unsigned(most - self.chance.up_to(most / 2));
        (0..exponent).fold(Number::ONE, |power, _| power * root)
    }

    fn product_of_small_primes(&mut self, size: u128) -> Number {
        let mut product = 1_u128;
        while product <= size / 13 {
            product *= self.chance.pick(&[2, 2, 2, 3, 3, 5, 5, 7, 11, 13]);
        }
        Number::unsigned(product)
    }
}
