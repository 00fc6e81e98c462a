//! Impossible choices, overlaps and gaps are reported exactly when they exist.

use std::collections::BTreeMap;

use cp_tests::generate;

use super::conditions::Condition;
use super::model::{Category, Choice, Class, Model, selects};
use super::{Random, seeds};

#[test]
fn verdicts_agree_with_brute_force() {
    let mut seen: BTreeMap<&str, usize> = BTreeMap::new();
    for seed in seeds(120) {
        let model = random_model(&mut Random::new(seed));
        let source = model.source();
        println!("seed {seed}:\n{source}");
        let findings = generate("", &source).outcome.findings;
        let reported = |code: &'static str| {
            findings
                .iter()
                .filter(move |finding| finding.code == code && finding.message.contains("`c1"))
        };
        let (classes, subject) = (model.classes(), &model.categories[1]);
        let takes = |class: &Class, choice: usize| class.takers[1] >> choice & 1 == 1;
        let size = subject.choices.len();

        let impossible: Vec<usize> = (0..size)
            .filter(|&choice| !classes.iter().any(|class| takes(class, choice)))
            .collect();
        let named: Vec<usize> = reported("impossible-choice")
            .map(|finding| choices_in(&finding.message)[0])
            .collect();
        assert_eq!(named, impossible);

        let overlap = |class: &Class, first: usize, second: usize| {
            let offers = |choice: usize| {
                takes(class, choice) && selects(&subject.choices[choice].when, &context(class))
            };
            offers(first) && offers(second)
        };
        let overlapping = (0..size).filter(|&second| {
            (0..second).any(|first| classes.iter().any(|class| overlap(class, first, second)))
        });
        assert_eq!(
            Vec::from_iter(reported("overlap").map(|finding| choices_in(&finding.message)[1])),
            Vec::from_iter(overlapping)
        );
        for finding in reported("overlap") {
            let choices = choices_in(&finding.message);
            assert!(
                overlap(
                    &shown_class(&model, &finding.message),
                    choices[0],
                    choices[1]
                ),
                "{finding:?}"
            );
        }

        let is_gap = |class: &Class| takes(class, size) && subject.applies(&context(class));
        if impossible.is_empty() && reported("overlap").count() == 0 {
            assert_eq!(
                reported("gap").count(),
                usize::from(classes.iter().any(is_gap))
            );
        }
        for finding in reported("gap") {
            assert!(
                is_gap(&shown_class(&model, &finding.message)),
                "{finding:?}"
            );
        }
        let verdict = ["impossible-choice", "overlap", "gap"]
            .into_iter()
            .find(|code| reported(code).count() > 0);
        *seen.entry(verdict.unwrap_or("clean")).or_default() += 1;
    }
    assert!(
        seen.len() == 4 && seen.values().all(|&count| count >= 5),
        "{seen:?}"
    );
}

/// `c1` is under test. Its selectors refer to `c0`, which splits the inputs in two.
fn random_model(random: &mut Random) -> Model {
    let split = Choice {
        condition: Some(Condition::Test(
            random.below(10),
            1 + random.below(120) as u8,
        )),
        ..Choice::default()
    };
    let mut choices: Vec<Choice> = Vec::new();
    for _ in 0..2 + random.below(2) {
        let mut condition = Condition::random(random);
        for earlier in choices.iter().filter_map(|choice| choice.condition.clone()) {
            if random.one_in(2) {
                condition = condition.and(earlier.not());
            }
        }
        let when = random
            .one_in(2)
            .then(|| vec![(0, random.below(2), random.one_in(2))]);
        choices.push(Choice {
            condition: Some(condition),
            role: "",
            when,
        });
    }
    choices.extend(random.one_in(3).then(Choice::default));
    let context = Category {
        when: None,
        choices: vec![split, Choice::default()],
    };
    Model {
        categories: vec![
            context,
            Category {
                when: None,
                choices,
            },
        ],
        ..Model::default()
    }
}

fn context(class: &Class) -> [Option<usize>; 2] {
    [Some(class.takers[0].trailing_zeros() as usize), None]
}

fn choices_in(message: &str) -> Vec<usize> {
    message
        .split("`c1.v")
        .skip(1)
        .map(|rest| rest[..1].parse().unwrap())
        .collect()
}

/// A parameter that a message does not show is free.
fn shown_class(model: &Model, message: &str) -> Class {
    let value = |name: &str| -> i16 {
        let text = message
            .split_once(name)
            .map_or("0", |(_, rest)| rest.split(',').next().unwrap());
        match text {
            "u8::MAX" => 255,
            "i8::MAX" => 127,
            "i8::MIN" => -128,
            number => number.parse().unwrap(),
        }
    };
    model
        .class_of(value(" a = ") as u8, value(" b = ") as i8)
        .unwrap()
}
