//! What varied inputs look like.

use std::collections::BTreeSet;

use cp_ir::value::Value;

use super::{cases, items, number, numbers, text, value};

#[test]
fn the_first_numbers_of_a_frame_differ_and_are_short() {
    let source =
        "#[category(a { low: a < 0, high: _ })] #[category(b { even: b % 2 == 0, odd: _ })]
        #[category(c { under: c < a, over: _ })] fn f(a: i64, b: u32, c: i64) {}";
    let mut suite = cases("all_combinations, inputs = varied", source);
    suite.retain(|case| !case.name.contains("__at_"));
    assert_eq!(suite.len(), 8);
    let mut digits = BTreeSet::new();
    for case in &suite {
        let all = BTreeSet::from([0, 1, 2].map(|parameter| number(case, parameter)));
        assert!(
            all.len() == 3 && all.iter().all(|it| (3..100_000).contains(&it.abs())),
            "{case:?}"
        );
        digits.extend(all.iter().flat_map(|it| it.abs().to_string().into_bytes()));
    }
    assert_eq!(digits.len(), 10);
}

#[test]
fn each_comparison_gets_one_under_on_and_one_over_and_the_limits() {
    let suite = cases(
        "inputs = varied",
        "#[category(c { low: x < 10, rest: _ })] fn f(x: i8) {}",
    );
    let all: Vec<i128> = suite.iter().map(|case| number(case, 0)).collect();
    assert!(
        [-128, 9, 10, 11, 127].iter().all(|edge| all.contains(edge)),
        "{all:?}"
    );
    assert!(
        suite.len() <= 8 && suite.iter().any(|case| case.name == "c_rest__at_x_11"),
        "{suite:?}"
    );
}

#[test]
fn inputs_vary_under_tight_conditions() {
    for (condition, parameters) in [
        ("a + b == 1000 && a > b", "a: u32, b: u32"),
        ("a * b == c && a > 1 && b > 1", "a: u16, b: u16, c: u16"),
        ("a % 1009 == 7", "a: u64"),
        ("a.count_ones() == 3", "a: u64"),
        ("a + b == 10.5", "a: f64, b: f64"),
        ("a == b && a.len() > 2", "a: &str, b: &str"),
        (
            "s.starts_with(\"0x\") && s.ends_with(';') && s.len() == 9",
            "s: &str",
        ),
        ("s.parse::<u16>().is_ok_and(|n| n > 1023)", "s: &str"),
        ("is_match(s, r\"^[a-z]+@[a-z]+\\.(com|org)$\")", "s: &str"),
        ("v.len() > 3 && v.is_sorted()", "v: Vec<i16>"),
        (
            "v.iter().map(|&x| x as u32).sum::<u32>() == 300",
            "v: &[u8]",
        ),
        (
            "a.is_subset(&b) && a.len() == 3 && b.len() == 5",
            "a: BTreeSet<i32>, b: BTreeSet<i32>",
        ),
        (
            "matches!(p, Some((x, Some(y))) if x == y)",
            "p: Option<(i32, Option<i32>)>",
        ),
    ] {
        let source = format!(
            "#[category(#[partial] c {{ yes: {condition}, #[single] never: _ }})] fn f({parameters}) {{}}"
        );
        let suite = cases("thorough, budget = 80", &source);
        let tight = suite.iter().filter(|case| case.frame == [Some(0)]);
        let different = BTreeSet::from_iter(tight.map(|case| &case.inputs)).len();
        assert!(different >= 25, "{different} inputs for `{condition}`");
    }
}

#[test]
fn sequences_have_every_residue_of_length_and_repeats_of_both_kinds() {
    let suite = cases("thorough", "fn f(#[auto] v: Vec<i32>) {}");
    let all: Vec<Vec<i128>> = suite.iter().map(|case| numbers(case, 0)).collect();
    assert_eq!(
        BTreeSet::from_iter(all.iter().map(|v| v.len() % 16)).len(),
        16
    );
    let repeats = |v: &Vec<i128>| BTreeSet::from_iter(v).len() < v.len();
    let repeats_adjacently = |v: &Vec<i128>| v.windows(2).any(|pair| pair[0] == pair[1]);
    assert!(all.iter().any(repeats_adjacently));
    assert!(all.iter().any(|v| repeats(v) && !repeats_adjacently(v)));
    assert!(
        all.iter()
            .any(|v| v.len() > 4 && !repeats(v) && !v.is_sorted())
    );
    assert!(all.iter().any(|v| v.len() > 4 && v.is_sorted()));
}

#[test]
fn two_strings_sometimes_share_a_part_and_characters_have_every_width() {
    let suite = cases(
        "thorough",
        "#[assume(a.len() > 3)] #[category(b { some: b.len() > 3, #[single] short: _ })] fn f(a: &str, b: &str) {}",
    );
    let shares = suite
        .iter()
        .filter(|case| text(case, 1).len() > 3 && text(case, 0).contains(text(case, 1)));
    assert!((5..128).contains(&shares.count()));
    let letters = suite.iter().flat_map(|case| text(case, 0).chars());
    assert_eq!(BTreeSet::from_iter(letters.map(char::len_utf8)).len(), 4);
}

#[test]
fn parts_that_conditions_cannot_see_vary_too() {
    let source = "#[category(length { two: words.len() == 2, other: _ })] fn f(words: Vec<(String, Option<u8>)>) {}";
    let suite = cases("thorough, budget = 40", source);
    let pairs = suite.iter().filter(|case| items(case, 0).len() == 2);
    let word = |item: &Value| match item {
        Value::Record(_, fields) => fields[0].clone(),
        other => panic!("{other:?} is no tuple"),
    };
    assert!(BTreeSet::from_iter(pairs.flat_map(|case| items(case, 0)).map(word)).len() >= 10);
}

#[test]
fn a_huge_input_is_not_repeated() {
    let source = "#[category(length { short: s.len() < 100_000, huge: _ })] fn f(s: &str) {}";
    let suite = cases("thorough", source);
    assert!(
        (1..=4).contains(
            &suite
                .iter()
                .filter(|case| text(case, 0).len() >= 100_000)
                .count()
        )
    );
    let source = "#[category(c { #[base] zero: v.iter().any(|&x| x == 0), other: _ })] fn f(v: [u8; 100_000]) {}";
    let suite = cases("thorough", source);
    assert!(
        suite.len() < 10 && matches!(value(&suite[0], 0), Value::List(all) if all.len() == 100_000)
    );
}

#[test]
fn the_edges_beside_a_selector_have_inputs_of_their_own_frames() {
    let source = include_str!("../../../../examples/tests/studies/next_date.rs");
    for arguments in ["inputs = varied", "thorough"] {
        let is_rare_leap_day = |case: &cp_engine::suite::Case| {
            number(case, 0) % 400 == 0 && (number(case, 1), number(case, 2)) == (2, 29)
        };
        assert!(
            cases(arguments, source).iter().any(is_rare_leap_day),
            "{arguments}"
        );
    }
}

#[test]
fn the_widest_numbers_vary_without_overflow() {
    for ty in ["u128", "i128", "std::net::Ipv6Addr"] {
        let source =
            format!("#[category(c {{ less: a < b, other: _ }})] fn f(a: {ty}, b: {ty}) {{}}");
        for seed in 0..4 {
            let arguments = format!("thorough, budget = 1000, seed = {seed}");
            assert_eq!(cases(&arguments, &source).len(), 1000, "{ty}");
        }
    }
}
