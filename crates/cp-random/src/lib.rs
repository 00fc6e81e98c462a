//! Seeded random numbers that are the same on every machine.
//!
//! Internal to `cp-runtime` and `cargo cp`: any release may change this interface. The numbers
//! themselves must stay, as users' test names and inputs follow from them.

/// The SplitMix64 generator. Its field is the seed.
#[derive(Clone)]
pub struct Random(pub u64);

impl Random {
    /// The next 64 bits.
    pub fn bits(&mut self) -> u64 {
        let mixed = self.advance();
        mixed ^ (mixed >> 31)
    }

    /// SplitMix64 without its last step, which serves the low bits.
    fn advance(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb)
    }

    /// A number in `0..bound`, for a bound that fits 32 bits.
    pub fn below(&mut self, bound: usize) -> usize {
        (((self.advance() >> 32) * bound as u64) >> 32) as usize
    }

    /// A number in `0..=most`.
    pub fn up_to(&mut self, most: u128) -> u128 {
        let wide = u128::from(self.bits()) << 64 | u128::from(self.bits());
        most.checked_add(1).map_or(wide, |count| wide % count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_is_that_of_splitmix64() {
        let mut random = Random(0);
        assert_eq!(random.bits(), 0xe220_a839_7b1d_cdaf);
        assert_eq!(random.bits(), 0x6e78_9e6a_a1b9_65f4);
    }
}
