//! `inputs = boundaries` and `inputs = random(N)` for floats and sets.

use std::collections::BTreeSet;

use cp_engine::suite::Input;
use cp_ir::value::Value;
use cp_tests::generate;

/// The inputs of each case.
fn rows<T>(inputs: &str, source: &str, read: fn(&Value) -> T) -> Vec<Vec<T>> {
    let generated = generate(&format!("inputs = {inputs}"), source);
    assert_eq!(generated.codes(), [""; 0]);
    let read = |input: &Input| match input {
        Input::Solved(value) => read(value),
        other => panic!("{other:?} is not solved"),
    };
    let cases = generated.suite().cases.iter();
    cases
        .map(|case| case.inputs.iter().map(read).collect())
        .collect()
}

fn float(value: &Value) -> f64 {
    match *value {
        Value::F32(bits) => f32::from_bits(bits).into(),
        Value::F64(bits) => f64::from_bits(bits),
        _ => panic!("{value:?} is no float"),
    }
}

fn members(value: &Value) -> Vec<i128> {
    match value {
        Value::List(items) => items.iter().flat_map(members).collect(),
        Value::Signed(number) => vec![*number],
        Value::Unsigned(number) => vec![*number as i128],
        _ => panic!("{value:?} is no set"),
    }
}

#[test]
fn a_float_is_on_both_sides_of_a_bound_and_at_the_limits_of_its_type() {
    let source = "#[category(c { low: x < 1.5, high: _ })] fn f(x: f64) {}";
    let mut found = rows("boundaries", source, float).concat();
    found.sort_by(f64::total_cmp);
    let (infinity, below) = (f64::INFINITY, 1.5f64.next_down());
    assert!(found.pop().unwrap().is_nan());
    assert_eq!(found, [-infinity, f64::MIN, below, 1.5, f64::MAX, infinity]);
}

#[test]
fn float_arithmetic_has_edges() {
    let source = "#[assume((0.0..1000.0).contains(&price) && (0.0..50.0).contains(&fee))]
        #[category(c { cheap: price * 1.2 + fee <= 100.0, dear: _ })] fn f(price: f32, fee: f32) {}";
    let rows = rows("boundaries", source, float);
    let totals = Vec::from_iter(rows.iter().map(|row| row[0] as f32 * 1.2 + row[1] as f32));
    assert!(
        totals.contains(&100.0) && totals.contains(&100f32.next_up()),
        "{rows:?}"
    );
    assert!(rows.iter().any(|row| row[0] as f32 == 1000f32.next_down()));
}

#[test]
fn an_edge_that_rounding_skips_moves_to_the_nearest() {
    let source = "#[assume((1.0..9.0).contains(&x))]
        #[category(c { low: x.floor() < 4.5, high: _ })] fn f(x: f64) {}";
    let found = rows("boundaries", source, float).concat();
    assert!(found.contains(&4.0) && found.contains(&5.0), "{found:?}");
}

#[test]
fn random_floats_are_mostly_of_an_everyday_size() {
    let source = "#[assume((0.0..100.0).contains(&x) && y > x)]
        #[category(c { small: x * 2.0 < 50.0, large: _ })] fn f(x: f64, y: f64) {}";
    let rows = rows("random(20)", source, float);
    assert_eq!(rows.len(), 40);
    let tens = BTreeSet::from_iter(rows.iter().map(|row| row[0] as u8 / 10));
    assert!(tens.len() >= 7, "{rows:?}");
    let everyday = rows.iter().filter(|row| row[0] > 0.001 && row[1] < 1e9);
    assert!((15..40).contains(&everyday.count()), "{rows:?}");
}

#[test]
fn a_set_is_on_both_sides_of_a_size_and_at_the_limits_of_its_type() {
    let source = "#[category(c { few: a.len() <= 10, many: _ })] fn f(a: BTreeSet<i8>) {}";
    let sets = rows("boundaries", source, members).concat();
    let sizes = BTreeSet::from_iter(sets.iter().map(Vec::len));
    assert_eq!(Vec::from_iter(sizes), [0, 10, 11, 256]);

    let sets = rows("boundaries", &source.replace("i8", "i64"), members).concat();
    assert!(
        [i64::MIN, i64::MAX]
            .iter()
            .all(|&end| sets.concat().contains(&end.into()))
    );
}

#[test]
fn a_set_has_members_on_both_sides_of_a_bound_on_them() {
    let source =
        "#[category(c { high: a.iter().all(|&x| x >= 1024), low: _ })] fn f(a: HashSet<u16>) {}";
    let found = rows("boundaries", source, members).concat().concat();
    assert!(found.contains(&1023) && found.contains(&1024), "{found:?}");
}

#[test]
fn random_sets_differ_in_size_and_members() {
    let source = "#[category(c { few: a.len() <= 100, many: _ })] fn f(a: HashSet<i32>) {}";
    let sets = rows("random(6)", source, members).concat();
    let sizes = BTreeSet::from_iter(sets.iter().map(Vec::len));
    let greatest = BTreeSet::from_iter(sets.iter().map(|set| set.last()));
    assert!(sizes.len() >= 8 && sizes.last() < Some(&140), "{sizes:?}");
    assert!(greatest.len() >= 8, "{greatest:?}");
}

#[test]
fn random_sets_keep_their_relations_and_bounds_with_scattered_members() {
    let source = "#[assume(a.len() >= 3 && b.iter().all(|&x| x > 1000 && x % 2 == 0))]
        #[category(c { inside: a.is_subset(&b), apart: a.is_disjoint(&b), across: _ })]
        fn f(a: BTreeSet<i32>, b: BTreeSet<i32>) {}";
    let cases = rows("random(3)", source, members);
    assert_eq!(BTreeSet::from_iter(&cases).len(), 9);
    for case in &cases {
        assert!(case[1].iter().all(|x| *x > 1000 && x % 2 == 0), "{case:?}");
        let wide_gaps = case[0].windows(2).filter(|pair| pair[1] - pair[0] > 2);
        assert!(wide_gaps.count() * 2 >= case[0].len() - 1, "{case:?}");
    }
}

#[test]
fn random_sets_are_all_that_there_are_or_as_many_as_wanted() {
    let count = |condition: &str, ty: &str| {
        let source = format!(
            "#[assume({condition})] #[category(c {{ some: !a.is_empty(), none: _ }})]
            fn f(a: BTreeSet<{ty}>) {{}}"
        );
        let cases = rows("random(4)", &source, members);
        assert_eq!(BTreeSet::from_iter(&cases).len(), cases.len());
        cases.len()
    };
    assert_eq!(count("a.iter().all(|&x| x < 2)", "u8"), 3 + 1);
    assert_eq!(count("a.is_empty() || a.len() == 5000", "i64"), 4 + 1);
}

#[test]
fn random_floats_are_drawn_where_rounding_hides_the_ends_of_their_range() {
    let source = "#[assume(x < 1e6 && y > 0.0)]
        #[category(c { taxed: (x * 1.19 * 100.0).round() / 100.0 - x > y, other: _ })]
        fn f(x: f64, y: f64) {}";
    let rows = rows("random(3)", source, float);
    let taxed = rows
        .iter()
        .filter(|row| (row[0] * 1.19 * 100.0).round() / 100.0 - row[0] > row[1]);
    assert_eq!(
        BTreeSet::from_iter(taxed.map(|row| row[0].to_bits())).len(),
        3,
        "{rows:?}"
    );
}
