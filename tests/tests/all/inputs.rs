//! `inputs = boundaries` and `inputs = random(N)`.

use std::collections::BTreeSet;

use cp_engine::suite::{Case, Input, Kind};
use cp_ir::value::Value;
use cp_tests::{Generated, generate};

fn numbers(case: &Case) -> Vec<i128> {
    let number = |input: &Input| match input {
        Input::Solved(Value::Signed(number)) => *number,
        Input::Solved(Value::Unsigned(number)) => *number as i128,
        other => panic!("{other:?} is no integer"),
    };
    case.inputs.iter().map(number).collect()
}

fn column(generated: &Generated, parameter: usize) -> Vec<i128> {
    let values = generated
        .suite()
        .cases
        .iter()
        .map(|case| numbers(case)[parameter]);
    Vec::from_iter(BTreeSet::from_iter(values))
}

fn boundaries(source: &str) -> Generated {
    generate("inputs = boundaries", source)
}

#[test]
fn each_side_of_each_comparison_and_each_limit_has_an_input() {
    let generated = boundaries(
        "#[category(c { low: x < -5, mid: (10..=20).contains(&x), exact: x == 50, rest: _ })] fn f(x: i8) {}",
    );
    assert_eq!(
        column(&generated, 0),
        [-128, -6, -5, 9, 10, 20, 21, 49, 50, 51, 127]
    );
    assert_eq!(generated.suite().cases.len(), 11);
    assert_eq!(numbers(generated.case("base__at_x_minus_128")), [-128]);
    assert_eq!(numbers(generated.case("c_rest__at_x_127")), [127]);
}

#[test]
fn only_the_deciding_step_of_a_function_is_an_edge() {
    for (condition, expected) in [
        ("x.ilog10() >= 3", &[999, 1000, 65_535][..]),
        ("x.is_power_of_two()", &[0, 1, 65_535]),
        ("2u8.checked_pow(x as u32).is_some()", &[0, 7, 8, 65_535]),
    ] {
        let source = format!("#[category(c {{ yes: {condition}, no: _ }})] fn f(x: u16) {{}}");
        assert_eq!(column(&boundaries(&source), 0), expected, "{condition}");
    }
}

#[test]
fn an_edge_is_not_taken_where_a_number_has_no_value() {
    for (condition, ty) in [
        ("a > 1 && a < b.div_ceil(c)", "usize"),
        ("a.checked_add(b).is_none() && c > 0", "i128"),
        ("a.checked_add(b).is_some_and(|sum| sum > c)", "u128"),
    ] {
        let source = format!(
            "#[category(k {{ yes: {condition}, no: _ }})] fn f(a: {ty}, b: {ty}, c: {ty}) {{}}"
        );
        assert!(boundaries(&source).suite().cases.len() > 2, "{condition}");
    }
}

#[test]
fn a_bound_on_members_may_lie_outside_their_type() {
    let source = "#[category(k { yes: a.iter().all(|&n| n + b > c), no: _ })]
        fn f(a: &BTreeSet<i128>, b: i128, c: i128) {}";
    assert!(boundaries(source).suite().cases.len() > 2);
}

#[test]
fn a_random_dividend_is_never_factored() {
    let source = "#[category(c { yes: b > 0 && a % b == 0, no: _ })] fn f(a: u64, b: u64) {}";
    assert_eq!(
        generate("inputs = random(8)", source).suite().cases.len(),
        16
    );
}

#[test]
fn relations_between_parameters_have_edges() {
    let generated = boundaries(
        "#[assume(a > 3 && b > 3)] #[category(c { flat: a + b == c, other: _ })] fn f(a: u8, b: u8, c: u8) {}",
    );
    let excess = |case: &Case| numbers(case)[0] + numbers(case)[1] - numbers(case)[2];
    let excesses: Vec<i128> = generated.suite().cases.iter().map(excess).collect();
    assert!(
        [-1, 0, 1].iter().all(|edge| excesses.contains(edge)),
        "{excesses:?}"
    );
    assert_eq!(column(&generated, 0)[0], 4);
}

#[test]
fn an_edge_that_no_input_is_on_moves_to_the_nearest() {
    let generated =
        boundaries("#[assume(x % 10 == 3)] #[category(c { low: x < 47, high: _ })] fn f(x: u8) {}");
    let values = column(&generated, 0);
    assert!(values.contains(&43) && values.contains(&53), "{values:?}");
}

#[test]
fn an_edge_is_placed_where_its_comparison_decides() {
    let generated =
        boundaries("#[category(c { both: a > 100 && b > 50, other: _ })] fn f(a: u8, b: u8) {}");
    let pairs: Vec<Vec<i128>> = generated.suite().cases.iter().map(numbers).collect();
    assert!(
        pairs.iter().any(|pair| pair[0] == 100 && pair[1] > 50),
        "{pairs:?}"
    );
    assert!(
        pairs.iter().any(|pair| pair[0] > 100 && pair[1] == 50),
        "{pairs:?}"
    );
}

#[test]
fn edges_fill_existing_frames_and_no_error_masks_them() {
    let category = |name: char| {
        format!(
            "#[category({name} {{ #[error] bad: {name} > 200, low: {name} < 10, mid: (10..100).contains(&{name}), high: _ }})]"
        )
    };
    let source = format!(
        "{} fn f(a: u8, b: u8, c: u8, d: u8) {{}}",
        "abcd".chars().map(category).collect::<String>()
    );
    let generated = boundaries(&source);
    let ordinary: Vec<&Case> = generated
        .suite()
        .cases
        .iter()
        .filter(|case| case.kind == Kind::Ordinary)
        .collect();
    assert_eq!(ordinary.len(), 9);
    for parameter in 0..4 {
        let values: Vec<i128> = ordinary
            .iter()
            .map(|case| numbers(case)[parameter])
            .collect();
        assert!(
            [0, 9, 10, 99, 100, 200]
                .iter()
                .all(|edge| values.contains(edge)),
            "{values:?}"
        );
    }
    // 201 and 255 for each parameter.
    assert_eq!(generated.suite().cases.len(), 9 + 8);
}

#[test]
fn a_ban_has_edges_where_it_takes_inputs_away() {
    let load = "#[category(load { light: load < 50, heavy: _ })]";
    let speeds = "slow: speed < 20, fair: (20..90).contains(&speed)";
    for ban in [
        format!("#[category(speed {{ {speeds}, #[when(load.light)] fast: speed >= 90 }})]"),
        format!(
            "#[category(speed {{ {speeds}, fast: speed >= 90 }})] #[exclude(load.heavy && speed.fast)]"
        ),
    ] {
        let generated = boundaries(&format!("{load} {ban} fn f(load: u8, speed: u8) {{}}"));
        let pairs: Vec<Vec<i128>> = generated.suite().cases.iter().map(numbers).collect();
        assert!(pairs.contains(&vec![50, 89]), "{pairs:?}");
        assert!(
            pairs.iter().any(|pair| pair[0] == 49 && pair[1] >= 90),
            "{pairs:?}"
        );
        assert!(
            pairs.iter().all(|pair| pair[0] < 50 || pair[1] < 90),
            "{pairs:?}"
        );
    }
}

#[test]
fn a_selector_that_the_conditions_imply_adds_no_edge() {
    let source = |selector: &str| {
        format!(
            "#[category(a {{ low: x < 10, high: _ }})]
             #[category(b {{ {selector} tiny: x < 5 && y > 7, other: _ }})] fn f(x: u8, y: u8) {{}}"
        )
    };
    let [plain, selected] = ["", "#[when(a.low)]"].map(|selector| boundaries(&source(selector)));
    assert_eq!(selected.suite().cases, plain.suite().cases);
}

#[test]
fn no_case_is_added_for_inputs_that_another_has() {
    let generated = boundaries(include_str!("../../../examples/tests/studies/triangle.rs"));
    let cases = &generated.suite().cases;
    assert_eq!(
        BTreeSet::from_iter(cases.iter().map(numbers)).len(),
        cases.len()
    );
}

#[test]
fn a_budget_also_limits_added_cases() {
    let source = "#[category(c { low: x < 5, high: _ })] fn f(x: i8) {}";
    for inputs in ["boundaries", "random(4)"] {
        let generated = generate(&format!("inputs = {inputs}, budget = 3"), source);
        assert_eq!(
            (generated.suite().cases.len(), generated.codes()),
            (3, vec!["budget"])
        );
        assert_eq!(
            generate(&format!("inputs = {inputs}, max_cases = 3"), source).codes(),
            ["limit"]
        );
    }
}

#[test]
fn random_inputs_are_distinct_and_fewer_where_the_frame_has_fewer() {
    let source = "#[category(c { tiny: x.is_some_and(|x| x < 3), absent: x.is_none(), rest: _ })] fn f(x: Option<u8>) {}";
    let generated = generate("inputs = random(8)", source);
    let cases = &generated.suite().cases;
    let sizes = [0, 1, 2].map(|choice| {
        cases
            .iter()
            .filter(|case| case.frame == [Some(choice)])
            .count()
    });
    assert_eq!(sizes, [3, 1, 8]);
    assert_eq!(
        BTreeSet::from_iter(cases.iter().map(|case| &case.inputs)).len(),
        12
    );
    assert_eq!(generated.case("c_rest__random_8").frame, [Some(2)]);
}

#[test]
fn random_inputs_are_spread_and_follow_the_seed() {
    let source = "#[assume(low < high && high - low < 1000)] #[category(c { even: low % 2 == 0, odd: _ })] fn f(low: i64, high: i64) {}";
    let generated = generate("inputs = random(30)", source);
    let lows = column(&generated, 0);
    let digits = BTreeSet::from_iter(
        lows.iter()
            .map(|low| (low.signum(), low.abs().checked_ilog10())),
    );
    assert!(digits.len() >= 12, "{lows:?}");
    let widths = BTreeSet::from_iter(
        generated
            .suite()
            .cases
            .iter()
            .map(|case| (numbers(case)[1] - numbers(case)[0]) / 100),
    );
    assert!(widths.len() >= 8, "{widths:?}");
    assert_eq!(
        generated.suite(),
        generate("inputs = random(30)", source).suite()
    );
    assert_ne!(
        lows,
        column(&generate("inputs = random(30), seed = 1", source), 0)
    );
}
