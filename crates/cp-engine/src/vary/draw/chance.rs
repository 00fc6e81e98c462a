//! Random decisions.

use cp_ir::term::{Number, Range};
use cp_solve::Random;

#[derive(Clone)]
pub(crate) struct Chance(Random);

impl Chance {
    pub(crate) fn new(seed: u64) -> Self {
        Chance(Random(seed))
    }

    pub(crate) fn seed(&mut self) -> u64 {
        self.0.bits()
    }

    /// In `0..bound`.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound)
    }

    /// In `low..=high`.
    pub(crate) fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high - low + 1)
    }

    pub(crate) fn percent(&mut self, share: usize) -> bool {
        self.below(100) < share
    }

    pub(crate) fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// In `0..=most`.
    pub(crate) fn up_to(&mut self, most: u128) -> u128 {
        self.0.up_to(most)
    }

    pub(crate) fn within(&mut self, range: Range) -> Number {
        range.low + Number::unsigned(self.up_to(width(range)))
    }

    /// In `0..=most`, with every number of bits as likely as any other.
    pub(crate) fn of_any_magnitude(&mut self, most: u128) -> u128 {
        let bits = 128 - most.leading_zeros() as usize;
        let high = most >> self.below(bits.max(1));
        high - self.up_to(high / 2)
    }
}

/// `high - low`, of a range within one integer type.
pub(in crate::vary) fn width(range: Range) -> u128 {
    range.high.bits().wrapping_sub(range.low.bits())
}
