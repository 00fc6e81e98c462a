//! The arguments of `#[cp_test(..)]` that shape a suite.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Criterion {
    /// Every feasible combination of up to this many ordinary choices. Each-choice is 1.
    Strength(usize),
    BaseChoice,
    AllCombinations,
    /// Pairs, edges, near-base frames and more inputs, up to a budget. Its inputs are varied.
    Thorough,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    Search,
    Ipog,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inputs {
    Simplest,
    Boundaries,
    Random(usize),
    Varied,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub criterion: Criterion,
    pub generator: Generator,
    pub effort: u32,
    pub seed: u64,
    pub inputs: Inputs,
    pub budget: Option<usize>,
    pub max_cases: usize,
    /// For each question to the solver.
    pub timeout_seconds: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            criterion: Criterion::Strength(2),
            generator: Generator::Search,
            effort: 1,
            seed: 0,
            inputs: Inputs::Simplest,
            budget: None,
            max_cases: 10_000,
            timeout_seconds: 20,
        }
    }
}

impl Options {
    /// How many cases `thorough` spends without a `budget`.
    pub const THOROUGH_CASES: usize = 256;

    /// How inputs are picked: `thorough` has its own way.
    pub fn effective_inputs(&self) -> Inputs {
        match self.criterion {
            Criterion::Thorough => Inputs::Varied,
            _ => self.inputs,
        }
    }

    /// The size up to which `thorough` adds cases.
    pub fn thorough_cases(&self) -> usize {
        (self.budget.unwrap_or(Self::THOROUGH_CASES)).min(self.max_cases)
    }
}

impl Criterion {
    /// The criteria that have a name of their own.
    pub const NAMED: [(&str, Criterion); 6] = [
        ("each_choice", Criterion::Strength(1)),
        ("base_choice", Criterion::BaseChoice),
        ("pairwise", Criterion::Strength(2)),
        ("three_way", Criterion::Strength(3)),
        ("all_combinations", Criterion::AllCombinations),
        ("thorough", Criterion::Thorough),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        let named = Self::NAMED.iter().find(|(known, _)| *known == name);
        named.map(|&(_, criterion)| criterion)
    }
}

/// The spelling inside `#[cp_test(..)]`.
impl std::fmt::Display for Criterion {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (Self::NAMED.iter().find(|(_, known)| known == self), self) {
            (None, Criterion::Strength(strength)) => write!(f, "strength = {strength}"),
            (named, _) => f.write_str(named.map_or("", |(name, _)| name)),
        }
    }
}
