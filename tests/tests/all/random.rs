//! Seeds and random picks for the randomised tests.

pub struct Random(cp_random::Random);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(cp_random::Random(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.bits() % bound as u64) as usize
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<'a, T>(&mut self, options: &'a [T]) -> &'a T {
        &options[self.below(options.len())]
    }
}

/// `CP_TEST_SEEDS=5000` searches further.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("CP_TEST_SEEDS").map_or(usual, |count| count.parse().unwrap())
}
