//! Every frame is valid, every feasible combination is covered, and every input is the simplest.

use std::collections::BTreeSet;

use cp_engine::suite::{Case, Input, Kind, Suite};
use cp_ir::value::Value;
use cp_tests::generate;

use super::conditions::Condition;
use super::model::{Category, Choice, Class, Frame, Model, Selector};
use super::{Random, seeds};

#[test]
fn suites_agree_with_brute_force() {
    let mut judged = 0;
    for seed in seeds(60) {
        let model = random_model(&mut Random::new(seed));
        let (source, classes) = (model.source(), model.classes());
        println!("seed {seed}:\n{source}");
        let is_taken = |column: usize, choice: usize| {
            classes
                .iter()
                .any(|class| class.takers[column] >> choice & 1 == 1)
        };
        let mut categories = model.categories.iter().enumerate();
        let is_sound = categories.all(|(column, category)| {
            (0..category.choices.len()).all(|choice| is_taken(column, choice))
        });
        let valid = model.valid_frames(&classes);
        if !is_sound || valid.is_empty() {
            assert!(generate("", &source).outcome.suite.is_none());
            continue;
        }
        judged += 1;
        let judge = Judge {
            model: &model,
            classes: &classes,
            valid: &valid,
        };
        for (arguments, strength) in [
            ("each_choice", 1),
            ("pairwise", 2),
            ("generator = ipog", 2),
            ("three_way", 3),
        ] {
            judge.covering(generate(arguments, &source).suite(), strength);
        }
        judge.all_combinations(generate("all_combinations", &source).suite());
        judge.base_choice(generate("base_choice", &source).suite());
    }
    assert!(judged >= 25, "only {judged} specifications were sound");
}

/// Choices never overlap: each leaves out what the earlier ones take.
fn random_model(random: &mut Random) -> Model {
    let sizes: Vec<usize> = (0..2 + random.below(3))
        .map(|_| 2 + random.below(2))
        .collect();
    let cell_outside = |random: &mut Random, own: usize| {
        let other = (own + 1 + random.below(sizes.len() - 1)) % sizes.len();
        (other, random.below(sizes[other]))
    };
    let selector = |random: &mut Random, own: usize, odds: usize| -> Option<Selector> {
        let term = |random: &mut Random| {
            let (category, choice) = cell_outside(random, own);
            (category, choice, random.one_in(2))
        };
        random
            .one_in(odds)
            .then(|| (0..=random.below(2)).map(|_| term(random)).collect())
    };
    let mut model = Model::default();
    for (column, &size) in sizes.iter().enumerate() {
        let mut category = Category {
            when: selector(random, column, 6),
            choices: Vec::new(),
        };
        let mut earlier: Vec<Condition> = Vec::new();
        for index in 0..size {
            let own = Condition::random(random);
            let condition = earlier
                .iter()
                .fold(own.clone(), |all, other| other.clone().not().and(all));
            earlier.push(own);
            category.choices.push(Choice {
                condition: (index + 1 < size || random.one_in(5)).then_some(condition),
                role: ["#[single]", "#[error]"]
                    .get(random.below(12))
                    .unwrap_or(&""),
                when: selector(random, column, 5),
            });
        }
        model.categories.push(category);
    }
    model.assumption = random.one_in(5).then(|| Condition::random(random));
    model.exclusion = random
        .one_in(4)
        .then(|| [(0, random.below(sizes[0])), cell_outside(random, 0)]);
    model
}

struct Judge<'a> {
    model: &'a Model,
    classes: &'a [Class],
    valid: &'a [Frame],
}

impl Judge<'_> {
    fn ordinary(&self) -> impl Iterator<Item = &Frame> {
        self.valid
            .iter()
            .filter(|frame| self.model.is_ordinary(frame))
    }

    fn covering(&self, suite: &Suite, strength: u32) {
        self.common(suite);
        let required = tuples(self.ordinary(), strength);
        assert_eq!(tuples(ordinary_frames(suite), strength), required);
        assert_eq!(suite.coverage.required as usize, required.len());
    }

    fn all_combinations(&self, suite: &Suite) {
        self.common(suite);
        assert_eq!(
            BTreeSet::from_iter(ordinary_frames(suite)),
            BTreeSet::from_iter(self.ordinary())
        );
    }

    fn base_choice(&self, suite: &Suite) {
        self.common(suite);
        let Some(base) = ordinary_frames(suite).next() else {
            return assert_eq!(self.ordinary().count(), 0);
        };
        let first_that_fits = self.ordinary().min_by_key(|frame| {
            Vec::from_iter(frame.iter().map(|choice| choice.unwrap_or(usize::MAX)))
        });
        assert_eq!(Some(base), first_that_fits);
        let distance = |frame: &Frame| frame.iter().zip(base).filter(|(a, b)| a != b).count();
        for tuple in tuples(self.ordinary(), 1) {
            let holds = |frame: &&Frame| frame[tuple[0].0] == Some(tuple[0].1);
            let nearest = self.ordinary().filter(holds).map(distance).min();
            assert_eq!(
                ordinary_frames(suite).filter(holds).map(distance).min(),
                nearest
            );
        }
    }

    fn common(&self, suite: &Suite) {
        let cases = &suite.cases;
        assert_eq!(
            BTreeSet::from_iter(cases.iter().map(|case| &case.frame)).len(),
            cases.len()
        );
        assert_eq!(
            BTreeSet::from_iter(cases.iter().map(|case| &case.name)).len(),
            cases.len()
        );
        for case in cases {
            assert!(
                self.model.is_possible(&case.frame, self.classes),
                "{case:?}"
            );
            if case.kind == Kind::Ordinary {
                assert!(
                    self.ordinary().any(|frame| *frame == case.frame),
                    "{case:?}"
                );
            }
            self.inputs(case);
        }
        let errors = |frame: &Frame| self.model.count_role(frame, "#[error]");
        for tuple in tuples(self.valid.iter(), 1) {
            let holds = |frame: &&Frame| frame[tuple[0].0] == Some(tuple[0].1);
            let fewest = cases
                .iter()
                .map(|case| &case.frame)
                .filter(holds)
                .map(errors)
                .min();
            assert!(fewest.is_some(), "no frame holds {tuple:?}");
            if !self.model.categories[tuple[0].0].choices[tuple[0].1]
                .role
                .is_empty()
            {
                assert!(
                    fewest <= self.valid.iter().filter(holds).map(errors).min(),
                    "a needless error beside {tuple:?}"
                );
            }
        }
    }

    fn inputs(&self, case: &Case) {
        let [
            Input::Solved(Value::Unsigned(a)),
            Input::Solved(Value::Signed(b)),
        ] = case.inputs[..]
        else {
            panic!("wrong types in {case:?}");
        };
        let input = (u8::try_from(a).unwrap(), i8::try_from(b).unwrap());
        assert!(
            self.model
                .class_of(input.0, input.1)
                .unwrap()
                .satisfies(&case.frame),
            "{case:?}"
        );
        if case.frame.iter().all(Option::is_some) {
            let simplest = self
                .classes
                .iter()
                .find(|class| class.satisfies(&case.frame))
                .unwrap()
                .simplest;
            assert_eq!(input, simplest, "{case:?}");
        }
    }
}

fn ordinary_frames(suite: &Suite) -> impl Iterator<Item = &Frame> {
    suite
        .cases
        .iter()
        .filter(|case| case.kind == Kind::Ordinary)
        .map(|case| &case.frame)
}

fn tuples<'a>(
    frames: impl Iterator<Item = &'a Frame>,
    strength: u32,
) -> BTreeSet<Vec<(usize, usize)>> {
    let mut tuples = BTreeSet::new();
    for frame in frames {
        for columns in (1_u32..1 << frame.len()).filter(|columns| columns.count_ones() <= strength)
        {
            let chosen = (0..frame.len()).filter(|column| columns >> column & 1 == 1);
            tuples.extend(
                chosen
                    .map(|column| Some((column, frame[column]?)))
                    .collect::<Option<Vec<_>>>(),
            );
        }
    }
    tuples
}
