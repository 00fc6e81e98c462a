//! `inputs = boundaries` and `inputs = random(N)` for strings and sequences.

use std::collections::BTreeSet;

use cp_engine::suite::Input;
use cp_ir::value::Value;
use cp_tests::generate;

/// The first input of each case.
fn values(inputs: &str, source: &str) -> Vec<Value> {
    let generated = generate(&format!("inputs = {inputs}"), source);
    assert_eq!(generated.codes(), [""; 0]);
    let cases = generated.suite().cases.iter();
    cases
        .map(|case| match &case.inputs[0] {
            Input::Solved(value) => value.clone(),
            other => panic!("{other:?} is not solved"),
        })
        .collect()
}

fn texts(inputs: &str, source: &str) -> Vec<String> {
    let text = |value| match value {
        Value::Text(text) => text,
        other => panic!("{other:?} is no text"),
    };
    values(inputs, source).into_iter().map(text).collect()
}

#[test]
fn lengths_are_on_both_sides_of_a_bound() {
    let source = "#[category(c { fits: s.len() <= 65_535, long: _ })] fn f(s: &str) {}";
    let lengths = BTreeSet::from_iter(texts("boundaries", source).iter().map(String::len));
    assert_eq!(lengths, [0, 65_535, 65_536].into());
}

#[test]
fn an_edge_is_not_taken_past_the_end_of_a_row() {
    for (condition, parameters) in [
        ("s == t", "s: &str, t: &str"),
        ("s.starts_with(t)", "s: &[u8], t: &[u8]"),
        ("s == s.trim()", "s: &str"),
        ("s.is_char_boundary(n)", "s: &str, n: usize"),
        ("n > 0 && s[n - 1] > 0", "s: &[u8], n: usize"),
    ] {
        let source =
            format!("#[category(c {{ yes: {condition}, no: _ }})] fn f({parameters}) {{}}");
        assert!(values("boundaries", &source).len() >= 2, "{condition}");
    }
}

#[test]
fn parsing_has_the_limits_of_its_type_as_edges() {
    let source = "#[category(c { number: s.parse::<i32>().is_ok(), other: _ })] fn f(s: &str) {}";
    let found = texts("boundaries", source);
    for edge in ["2147483647", "2147483648", "-2147483648", "-2147483649", ""] {
        assert!(found.iter().any(|text| text == edge), "{edge}: {found:?}");
    }
}

#[test]
fn a_single_item_is_random_too() {
    let source =
        "#[assume(v.len() == 1 && !v.contains(&x))] #[category(c { zero: x == 0, other: _ })]
        fn f(v: &[i32], x: i32) {}";
    assert!(BTreeSet::from_iter(values("random(5)", source)).len() >= 9);
}

#[test]
fn a_closure_has_edges() {
    let source = "#[category(c { digits: s.chars().all(|c| c.is_ascii_digit()), other: _ })] fn f(s: &str) {}";
    let found = BTreeSet::from_iter(texts("boundaries", source));
    assert_eq!(Vec::from_iter(found), ["", "/", "0", "9", ":"]);
}

#[test]
fn a_literal_adds_no_edge_for_each_character() {
    let source =
        r#"#[category(c { secure: s.starts_with("https://"), other: _ })] fn f(s: &str) {}"#;
    let found = texts("boundaries", source);
    assert!(
        found.len() <= 3 && found.contains(&"https://".to_owned()),
        "{found:?}"
    );
}

#[test]
fn random_strings_differ_in_length_and_content() {
    let source = r#"#[category(c { id: s.starts_with("id") && s[2..].bytes().all(|b| b.is_ascii_digit()), other: _ })] fn f(s: &str) {}"#;
    let found = texts("random(6)", source);
    assert_eq!(found, texts("random(6)", source));
    assert_eq!(BTreeSet::from_iter(&found).len(), 12);
    let ids = Vec::from_iter(found.iter().filter_map(|text| text.strip_prefix("id")));
    assert!(
        ids.len() == 6 && ids.concat().bytes().all(|b| b.is_ascii_digit()),
        "{found:?}"
    );
    assert!(
        BTreeSet::from_iter(ids.concat().chars()).len() >= 5,
        "{found:?}"
    );
    assert!(
        BTreeSet::from_iter(found.iter().map(String::len)).len() >= 5,
        "{found:?}"
    );
}

#[test]
fn a_random_index_does_not_stretch_the_row_after_it() {
    for source in [
        "#[assume(index < s.len())] #[category(c { first: index == 0, later: _ })] fn f(index: usize, s: &str) {}",
        "#[assume(v.as_ref().is_some_and(|v| index < v.len()))] #[category(c { first: index == 0, later: _ })]
        fn f(index: usize, v: Option<Vec<u8>>) {}",
    ] {
        let found = BTreeSet::from_iter(values("random(8)", source));
        let is_small = |index: &Value| matches!(index, Value::Unsigned(..=17));
        assert!(found.len() >= 3 && found.iter().all(is_small), "{found:?}");
    }
}

#[test]
fn a_frame_with_few_sequences_gets_each_once() {
    let source = "#[assume(v.len() <= 2)] #[category(c { sorted: v.is_sorted(), other: _ })] fn f(v: Vec<bool>) {}";
    let found = values("random(10)", source);
    assert_eq!((found.len(), BTreeSet::from_iter(&found).len()), (7, 7));
}
