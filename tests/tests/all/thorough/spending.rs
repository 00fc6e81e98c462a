//! Which cases `thorough` spends its budget on.

use std::collections::BTreeSet;

use cp_engine::suite::{Case, Kind};
use cp_tests::generate;

use super::{cases, checked, number};

const ORDERS: &str = "#[category(count { #[error] none: count == 0, #[base] few: (1..12).contains(&count), bulk: _ })]
    #[category(cents { #[error] owed: cents < 0, #[single] free: cents == 0, #[base] cheap: (1..500).contains(&cents), dear: _ })]
    #[category(age { #[base] fresh: age <= 900, stale: _ })]
    fn f(count: u32, cents: i32, age: u64, #[values(\"a\", \"b\", \"c\")] zone: &str) {}";

/// A function whose `count` parameters each list these values.
fn grid(count: usize, values: &str) -> String {
    let parameters = (0..count).map(|at| format!("#[values({values})] p{at}: u8"));
    format!("fn f({}) {{}}", Vec::from_iter(parameters).join(", "))
}

fn frames(suite: &[Case]) -> BTreeSet<Vec<usize>> {
    (suite
        .iter()
        .map(|case| case.frame.iter().flatten().copied().collect()))
    .collect()
}

#[test]
fn it_spends_256_cases_that_all_differ_and_have_words_for_names() {
    let generated = checked("thorough", ORDERS);
    let suite = generated.suite();
    assert_eq!(generated.codes(), [""; 0]);
    assert_eq!(suite.coverage.covered, suite.coverage.required);
    assert_eq!(
        BTreeSet::from_iter(suite.cases.iter().map(|case| &case.inputs)).len(),
        256
    );
    assert_eq!(BTreeSet::from_iter(generated.names()).len(), 256);
    let is_hash =
        |word: &str| word.len() == 10 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    assert!(
        !generated
            .names()
            .iter()
            .flat_map(|name| name.split("__"))
            .any(is_hash)
    );
    assert!(generated.names().contains(&"base__varied_2"));
    assert!(
        generated
            .names()
            .iter()
            .any(|name| name.ends_with("__at_age_901"))
    );
}

#[test]
fn each_pair_and_triple_is_in_its_most_usual_frame() {
    let held = frames(&cases("thorough", &grid(6, "0, 1, 2")));
    let mut near = 0;
    for code in 0..3_usize.pow(6) {
        let frame: Vec<usize> = (0..6).map(|place| code / 3_usize.pow(place) % 3).collect();
        if frame.iter().filter(|&&value| value != 0).count() <= 3 {
            near += 1;
            assert!(held.contains(&frame), "{frame:?}");
        }
    }
    assert_eq!(near, 1 + 12 + 60 + 160);
}

#[test]
fn a_single_or_an_error_meets_each_other_choice_alone_and_never_an_error() {
    let held = frames(&cases("thorough", ORDERS));
    let base = [1, 2, 0, 0];
    let ordinary = [(0, 2), (1, 3), (2, 1), (3, 1), (3, 2)];
    for special in [(0, 0), (1, 0), (1, 1)] {
        for other in ordinary.into_iter().filter(|other| other.0 != special.0) {
            let mut frame = base.to_vec();
            (frame[special.0], frame[other.0]) = (special.1, other.1);
            assert!(held.contains(&frame), "{frame:?}");
        }
    }
    assert!(!held.iter().any(|frame| frame[0] == 0 && frame[1] == 0));
}

#[test]
fn a_category_that_is_left_out_hides_no_second_error() {
    let source = "#[category(size { #[error] zero: size == 0, #[base] some: _ })]
        #[category(offset { #[error] past: offset > size, #[base] within: _ })]
        #[category(place { #[base] start: offset == 0, later: _ })] fn f(size: u8, offset: u8) {}";
    let has_both = |case: &Case| number(case, 0) == 0 && number(case, 1) > 0;
    assert!(!cases("thorough", source).iter().any(has_both));
}

#[test]
fn it_stops_when_there_is_nothing_new() {
    assert_eq!(cases("thorough", &grid(3, "0, 1")).len(), 8);
    assert_eq!(
        cases("thorough", "fn f(#[auto] a: bool, #[auto] b: bool) {}").len(),
        4
    );
    assert_eq!(cases("thorough", "fn f() {}").len(), 1);
    let source = "#[assume(n < 6)] #[category(n { low: n < 2, high: _ })] fn f(n: u8) {}";
    assert_eq!(cases("thorough", source).len(), 6);
}

#[test]
fn pairs_are_covered_past_256_cases() {
    let values = Vec::from_iter((0..17).map(|it| it.to_string())).join(", ");
    let source = format!(
        "#[category(n {{ low: n < 50, high: _ }})] fn f(#[values({values})] a: u8, #[values({values})] b: u8, n: u8) {{}}"
    );
    let generated = checked("thorough", &source);
    let suite = generated.suite();
    assert_eq!(
        (suite.cases.len(), suite.coverage.covered),
        (289, suite.coverage.required)
    );
    // The edges then share cases with the pairs.
    for edge in [0, 49, 50, 51, 255] {
        assert!(
            suite.cases.iter().any(|case| number(case, 2) == edge),
            "{edge}"
        );
    }
}

#[test]
fn a_budget_counts_every_case_and_goes_to_pairs_first() {
    let pairwise = cases("pairwise", ORDERS).len();
    for budget in [1, 3, 5, pairwise, 20, 400] {
        let generated = checked(&format!("thorough, budget = {budget}"), ORDERS);
        let suite = generated.suite();
        assert_eq!(suite.cases.len(), budget);
        let is_whole = suite.coverage.covered == suite.coverage.required;
        assert_eq!(
            (is_whole, generated.codes().is_empty()),
            (budget >= pairwise, is_whole),
            "{budget}"
        );
        let errors = suite.cases.iter().filter(|case| case.kind == Kind::Error);
        assert!(budget < 5 || errors.count() >= 2);
    }
}

#[test]
fn the_seed_and_nothing_else_decides_the_inputs() {
    assert_eq!(
        cases("thorough", ORDERS),
        cases("thorough, inputs = varied, timeout = 90", ORDERS)
    );
    assert_ne!(
        cases("thorough", ORDERS),
        cases("thorough, seed = 1", ORDERS)
    );
}

#[test]
fn other_inputs_are_refused() {
    for arguments in [
        "thorough, inputs = boundaries",
        "inputs = simplest, thorough",
    ] {
        let findings = generate(arguments, ORDERS).outcome.findings;
        assert_eq!(
            findings[0].message,
            "`thorough` always has `inputs = varied`"
        );
    }
}
