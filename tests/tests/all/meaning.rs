//! The rules for frames, inputs and names, each on the smallest specification that shows it.

use cp_engine::suite::{Input, Kind};
use cp_ir::value::Value;
use cp_tests::generate;

fn signed(numbers: &[i128]) -> Vec<Input> {
    numbers
        .iter()
        .map(|&number| Input::Solved(Value::Signed(number)))
        .collect()
}

#[test]
fn a_free_parameter_takes_its_base_or_at_least_avoids_errors() {
    let generated = generate(
        "",
        "#[category(mode { off: m == 0, #[base] on: _ })]
         #[category(#[when(mode.on)] size { #[error] bad: s < 5, small: (5..9).contains(&s), #[base] large: _ })]
         #[category(#[when(mode.on)] rate { #[error] bad: r < 3, slow: r >= 3 && m == 0 || r == 4, #[base] fast: _ })]
         fn f(m: i32, s: i32, r: i32) {}",
    );
    assert_eq!(generated.case("mode_off").inputs, signed(&[0, 9, 3]));
}

#[test]
fn an_error_frame_leaves_out_what_cannot_be_filled() {
    let generated = generate(
        "",
        "#[category(sign { #[error] negative: x < 0, #[base] other: _ })]
         #[category(#[partial] size { small: (0..9).contains(&x), large: x >= 9 })]
         #[category(y { #[error] zero: y == 0, one: y == 1, #[base] other: _ })]
         fn f(x: i32, y: i32) {}",
    );
    assert_eq!(
        generated.case("error__sign_negative").frame,
        [Some(0), None, Some(2)]
    );
    assert_eq!(generated.codes(), [""; 0]);
}

#[test]
fn a_choice_that_fits_no_valid_frame_gets_a_partial_one_and_a_warning() {
    let generated = generate(
        "",
        "#[category(sign { positive: x > 0, other: _ })]
         #[category(#[partial] size { small: (1..9).contains(&x), large: x >= 9 })]
         fn f(x: i32) {}",
    );
    assert_eq!(generated.codes(), ["no-valid-frame"]);
    let case = generated.case("sign_other");
    assert_eq!(
        (case.kind, &case.frame[..]),
        (Kind::Leftover, &[Some(1), None][..])
    );
}

#[test]
fn a_listed_value_that_exclusions_forbid_is_never_run() {
    let generated = generate(
        "",
        "#[exclude(a.two && (b.x || b.y))] fn f(#[values(1, two = 2)] a: u8, #[values(x = 0, y = 1)] b: u8) {}",
    );
    assert_eq!(generated.codes(), ["no-valid-frame"]);
    assert_eq!(generated.names(), ["b_y", "base"]);
}

#[test]
fn a_combined_error_meets_every_ordinary_choice_and_no_other_error() {
    let generated = generate(
        "",
        "fn f(#[values(0, #[error(combined)] -1)] a: i8, #[values(1, 2, 3, #[error(combined)] -1)] b: i8) {}",
    );
    let errors = [
        "error__a_minus_1",
        "error__a_minus_1__b_2",
        "error__a_minus_1__b_3",
        "error__b_minus_1",
    ];
    assert_eq!(
        generated.names(),
        [&["b_2", "b_3", "base"][..], &errors].concat()
    );
}

#[test]
fn combine_adds_to_every_criterion() {
    let source = "#[combine(a, b, c)] fn f(#[values(0, 1)] a: u8, #[values(0, 1)] b: u8, #[values(0, 1)] c: u8, #[values(0, 1)] d: u8) {}";
    for criterion in ["each_choice", "base_choice", "pairwise"] {
        let generated = generate(criterion, source);
        let triples: std::collections::BTreeSet<_> = generated
            .suite()
            .cases
            .iter()
            .map(|case| &case.frame[..3])
            .collect();
        assert_eq!(triples.len(), 8, "{criterion}");
    }
    // 8 choices, 24 pairs and 8 triples, each counted once.
    assert_eq!(generate("pairwise", source).suite().coverage.required, 40);
}

#[test]
fn a_base_choice_may_stand_in_a_category_that_does_not_apply() {
    let generated = generate(
        "base_choice",
        "#[category(mode { #[base] plain: !fancy, fancy: fancy })]
         #[category(#[when(mode.fancy)] level { high: n > 5, #[base] low: _ })]
         fn f(fancy: bool, n: u8) {}",
    );
    assert_eq!(
        generated.names(),
        ["base", "mode_fancy", "mode_fancy__level_high"]
    );
}

#[test]
fn names_that_would_collide_or_run_long_end_in_a_hash() {
    let generated = generate(
        "base_choice",
        "fn f(#[values(0, b_c = 1)] a: u8, #[values(0, c = 1)] a_b: u8) {}",
    );
    let names = generated.names();
    assert!(
        names[0] != names[1] && names[..2].iter().all(|name| name.starts_with("a_b_c__")),
        "{names:?}"
    );

    let long = "x".repeat(120);
    let source = format!("fn f(#[values(0, {long}a = 1, {long}b = 2)] n: u8) {{}}");
    let (each, all) = (
        generate("each_choice", &source),
        generate("all_combinations", &source),
    );
    assert_eq!(each.names(), all.names());
    assert!(each.names().iter().all(|name| name.len() <= 100));
    assert_ne!(each.names()[1], each.names()[2]);
}

#[test]
fn auto_drops_the_choices_that_assumptions_rule_out() {
    let generated = generate("", "#[assume(n >= 0)] fn f(#[auto] n: i8) {}");
    assert_eq!(generated.names(), ["base", "n_max", "n_one", "n_zero"]);
    assert_eq!(generated.codes(), [""; 0]);
}

#[test]
fn a_function_without_parameters_is_one_test() {
    for criterion in ["pairwise", "base_choice", "all_combinations"] {
        assert_eq!(generate(criterion, "fn f() {}").names(), ["base"]);
    }
}

#[test]
fn only_the_meaning_of_a_declaration_is_fingerprinted() {
    let fingerprint = |arguments, source| generate(arguments, source).declaration.fingerprint();
    let plain = fingerprint("", "#[category(c { a: x < 1, b: _ })] fn f(x: u8) {}");
    assert_eq!(
        plain,
        fingerprint(
            "pairwise",
            "#[category(c {\n/// Low.\na: x<1,\nb: _,\n})] fn f(x: u8) { body() }"
        )
    );
    for (arguments, other) in [
        (
            "seed = 1",
            "#[category(c { a: x < 1, b: _ })] fn f(x: u8) {}",
        ),
        ("", "#[category(c { a: x < 2, b: _ })] fn f(x: u8) {}"),
        (
            "",
            "#[category(c { a: x < 1, #[base] b: _ })] fn f(x: u8) {}",
        ),
        ("", "#[category(c { a: x < 1, b: _ })] fn f(x: i8) {}"),
    ] {
        assert_ne!(plain, fingerprint(arguments, other));
    }
}

#[test]
fn a_bounded_verdict_gives_the_remedy_for_its_kind() {
    for (parameter, condition, tried, remedy) in [
        (
            "x: f64",
            "x * 2.0 / 2.0 != x && x.abs() < 1e9",
            "the floats",
            "narrow the floats",
        ),
        (
            "s: &str",
            "s.len() > 1 << 30",
            "up to 16,777,216 bytes",
            "build a longer one",
        ),
    ] {
        let source = format!("#[category(c {{ a: {condition}, b: _ }})] fn f({parameter}) {{}}");
        let findings = generate("", &source).outcome.findings;
        let warning = findings
            .iter()
            .find(|finding| finding.code == "bounded-verdict");
        let warning = format!("{warning:?}");
        assert!(
            warning.contains(tried) && warning.contains(remedy),
            "{warning}"
        );
    }
}
