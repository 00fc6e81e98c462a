//! An edge counts only where its comparison is reached and decides, wherever it is written.

use cp_engine::suite::Input;
use cp_ir::value::Value;
use cp_tests::generate;

/// The inputs of each case of `boundaries`, for a category that `condition` splits in two.
fn boundaries(parameters: &str, condition: &str) -> Vec<Vec<Value>> {
    let source = format!("#[category(c {{ yes: {condition}, no: _ }})] fn f({parameters}) {{}}");
    let generated = generate("inputs = boundaries", &source);
    assert_eq!(generated.codes(), [""; 0], "{condition}");
    let solved = |input: &Input| match input {
        Input::Solved(value) => value.clone(),
        other => panic!("{other:?} is not solved"),
    };
    let cases = generated.suite().cases.iter();
    cases
        .map(|case| case.inputs.iter().map(solved).collect())
        .collect()
}

fn text(text: &str) -> Value {
    Value::Text(text.into())
}

fn list(items: &[u128]) -> Value {
    Value::List(items.iter().copied().map(Value::Unsigned).collect())
}

#[track_caller]
fn assert_has(parameters: &str, condition: &str, wanted: &[&[Value]]) {
    let found = boundaries(parameters, condition);
    for inputs in wanted {
        let is_there = found.iter().any(|case| case.starts_with(inputs));
        assert!(is_there, "{condition}: no {inputs:?} in {found:?}");
    }
}

#[test]
fn a_closure_runs_on_its_edges() {
    let digits = "s.strip_prefix('%').is_some_and(|r| r.bytes().all(|b| b.is_ascii_digit()))";
    let wanted = ["%/", "%0", "%9", "%:"].map(|edge| [text(edge)]);
    assert_has("s: &str", digits, &wanted.each_ref().map(|it| &it[..]));
    let found = boundaries("s: &str", digits);
    assert!(!found.contains(&vec![text("/")]) && !found.contains(&vec![text(":")]));

    for condition in [
        "n == 7 && v.iter().any(|&x| x > 9)",
        "n != 7 || v.iter().all(|&x| x > 9)",
        "v.iter().any(|&x| x > 9) && n == 7",
        "if n == 7 { v.iter().filter(|&&x| x > 9).count() > 0 } else { false }",
        "n == 7 && v.iter().position(|&x| x > 9).is_some()",
    ] {
        let [under, over] = [9, 10].map(|item| [list(&[item]), Value::Unsigned(7)]);
        assert_has("v: Vec<u8>, n: u8", condition, &[&under, &over]);
    }
}

#[test]
fn a_closure_over_a_set_runs_on_its_edges() {
    let [under, over] = [9, 10].map(|member| [list(&[member]), Value::Unsigned(7)]);
    let condition = "n == 7 && a.iter().any(|&x| x > 9)";
    assert_has("a: BTreeSet<u8>, n: u8", condition, &[&under, &over]);
}

#[test]
fn no_other_item_masks_the_one_on_the_edge() {
    let found = boundaries("v: Vec<u8>", "v.len() == 3 && v.iter().all(|&x| x > 9)");
    for first in [9, 10] {
        let decides = |case: &Vec<Value>| {
            matches!(&case[0], Value::List(items) if matches!(items[..],
                [Value::Unsigned(a), Value::Unsigned(b), Value::Unsigned(c)]
                    if a == first && b >= first && c >= first))
        };
        assert!(found.iter().any(decides), "{first}: {found:?}");
    }
}

#[test]
fn a_comparison_that_cannot_decide_is_still_reached() {
    let [under, on] = [9, 10].map(|x| [Value::Unsigned(7), Value::Unsigned(x)]);
    assert_has(
        "n: u8, x: u8",
        "n == 7 && (x < 10 || x < 20)",
        &[&under, &on],
    );
}

#[test]
fn the_operands_of_powers_shifts_and_logarithms_have_edges() {
    let operand = "(if a > 100 { a } else { 1 })";
    let exponent = "(if a > 100 { 3u32 } else { 1 })";
    for condition in [
        format!("{operand}.is_power_of_two()"),
        format!("{operand}.next_power_of_two() > 1000"),
        format!("{operand}.ilog2() > 9"),
        format!("{operand}.pow(n) > 5000"),
        format!("{operand}.checked_pow(n).is_some()"),
        format!("{operand}.wrapping_pow(2) > 50_000"),
        format!("n.pow({exponent}) > 50"),
        format!("{operand} >> 2 > 500"),
        format!("{operand} << 2 > 5000"),
        format!("{operand} >> n > 500"),
        format!("n << {exponent} > 50"),
        format!("n.wrapping_shr({exponent}) > 2"),
    ] {
        let [on, over] = [100, 101].map(|a| [Value::Unsigned(a)]);
        assert_has(
            "a: u32, n: u32",
            &format!("{condition} && n < 9"),
            &[&on, &over],
        );
    }
}

/// `trim_end_matches` takes a remainder by the length of its pattern, which an edge may make 0.
#[test]
fn an_edge_may_divide_by_zero_where_the_result_is_not_used() {
    let source =
        r#"#[category(c { yes: a.trim_end_matches(b) == "€9", no: _ })] fn f(a: &str, b: &str) {}"#;
    let generated = generate("thorough, budget = 30", source);
    assert_eq!(generated.suite().cases.len(), 30);
}
