//! Random conditions over two sets from a small universe: the solver's verdict and simplest input
//! against trying every pair. The differential test vouches for the evaluator that tries them.

use std::sync::Arc;
use std::time::Duration;

use cp_ir::value::Value;
use cp_lang::conditions::ConditionBuilder;
use cp_solve::{Answer, Stop, with_solver};

use super::{Random, seeds};

/// Each simplest first.
const UNIVERSES: [[i128; 4]; 3] = [[0, 1, -1, 2], [-3, 4, 5, 7], [1, 126, 127, -128]];
const SETS: [&str; 8] = [
    "a",
    "a",
    "b",
    "b",
    "(&a & &b)",
    "(&a | &b)",
    "(&a - &b)",
    "(&a ^ &b)",
];
const TESTS: [&str; 12] = [
    "S.len() == K",
    "S.len() > K",
    "S.len() < T.len()",
    "S.contains(&M)",
    "S.contains(&n)",
    "S.is_subset(&T)",
    "S.is_disjoint(&T)",
    "S.first() < T.last()",
    "S.last() == Some(&M)",
    "S.iter().all(|&x| x + 1 > n)",
    "S.iter().filter(|&x| x % 2 == 0).count() == K",
    "S.iter().rev().any(|&x| x - 1 < M)",
];

fn condition(universe: &[i128], random: &mut Random) -> String {
    let mut text = String::new();
    for joint in ["", " && ", *random.pick(&[" && ", " || "])] {
        let test = (random
            .pick(&TESTS)
            .replace("S.", &format!("{}.", random.pick(&SETS))))
        .replace('T', SETS[random.below(SETS.len())])
        .replace('K', &random.below(4).to_string())
        .replace('M', &random.pick(universe).to_string());
        let negation = if random.one_in(3) { "!" } else { "" };
        text += &format!("{joint}{negation}({test})");
    }
    let within = |set: &str| format!("{set}.is_subset(&BTreeSet::from({universe:?}))");
    format!(
        "{} && {} && {universe:?}.contains(&n) && ({text})",
        within("a"),
        within("b")
    )
}

/// Every subset, simplest first.
fn subsets(universe: &[i128]) -> Vec<Value> {
    let places = |mask: usize| Vec::from_iter((0..universe.len()).filter(|i| mask >> i & 1 == 1));
    let mut all: Vec<Vec<usize>> = (0..1 << universe.len()).map(places).collect();
    all.sort_by_key(|places| (places.len(), places.clone()));
    let set = |places: &Vec<usize>| {
        let mut members = Vec::from_iter(places.iter().map(|&i| Value::Signed(universe[i])));
        members.sort();
        Value::List(members)
    };
    all.iter().map(set).collect()
}

#[test]
fn verdicts_and_simplest_sets_match() {
    let mut solvable = 0;
    for seed in seeds(16) {
        let random = &mut Random::new(seed);
        let universe = random.pick(&UNIVERSES);
        let source = condition(universe, random);
        let mut scope = ConditionBuilder::default();
        for (name, ty) in [("a", "BTreeSet<i8>"), ("n", "i8"), ("b", "BTreeSet<i8>")] {
            crate::differential::declare(&mut scope, name, ty);
        }
        let id = scope.condition(&syn::parse_str(&source).unwrap()).unwrap();
        let conditions = Arc::new(scope.finish());
        let sets = subsets(universe);
        let mut inputs = Vec::new();
        for (a, n) in sets.iter().flat_map(|a| universe.map(|n| (a, n))) {
            let row = |b: &Value| [a.clone(), Value::Signed(n), b.clone()].map(Some).to_vec();
            inputs.extend(sets.iter().map(row));
        }
        let expected = inputs.into_iter().find(|row| conditions.holds(id, row));
        cp_tests::use_z3();
        let found = with_solver(conditions, Duration::from_secs(60), move |solver| {
            Ok::<_, Stop>(match solver.check(&[id])? {
                Answer::Satisfiable => Some(solver.simplest(&[id])?),
                Answer::Conflict(_) => None,
            })
        });
        assert_eq!(found.unwrap().unwrap(), expected, "seed {seed}: {source}");
        solvable += usize::from(expected.is_some());
    }
    assert!(solvable > 0);
}
