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

/// `CP_TEST_SEEDS=5000` searches further, and `CP_TEST_SEEDS=70..90` elsewhere.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let Ok(wanted) = std::env::var("CP_TEST_SEEDS") else {
        return 0..usual;
    };
    let (first, end) = wanted.split_once("..").unwrap_or(("0", &wanted));
    let number = |text: &str| text.parse().expect("CP_TEST_SEEDS is a count or a range");
    number(first)..number(end)
}
