use super::{assert_refuses, assert_solves};

/// Writes `{1, 2}` for `BTreeSet::from([1, 2])`.
#[track_caller]
fn assert_sets(signature: &str, cases: &[(&str, &str)]) {
    let spell = |short: &str| {
        (short.replace("{}", "BTreeSet::new()"))
            .replace('{', "BTreeSet::from([")
            .replace('}', "])")
    };
    let spelled: Vec<String> = cases.iter().map(|(_, short)| spell(short)).collect();
    let cases = cases.iter().zip(&spelled);
    let cases: Vec<_> = cases.map(|(case, long)| (case.0, &**long)).collect();
    assert_solves(signature, &cases);
}

#[test]
fn sizes_and_members() {
    assert_sets(
        "a: BTreeSet<i32>",
        &[
            ("a.is_empty()", "{}"),
            ("a.len() > 3", "{-1, 0, 1, 2}"),
            (
                "a.len() == 3 && a.contains(&70) && !a.contains(&1)",
                "{-1, 0, 70}",
            ),
            (
                "a.len() < 2 && a.contains(&1) && a.contains(&2)",
                "conflict",
            ),
            ("a == BTreeSet::from([5, -3, 5])", "{-3, 5}"),
            (
                "a.len() == 2 && a.is_subset(&BTreeSet::from([9, 7, -8]))",
                "{-8, 7}",
            ),
            (
                "a.first() == Some(&4) && a.last() > Some(&9) && a.len() == 3",
                "{4, 5, 10}",
            ),
            ("a.iter().max() == Some(&i32::MIN)", "{-2147483648}"),
            ("a.range(10..13).count() == 4", "conflict"),
            (
                "a.len() > 1_000_000",
                "(-500000..=500000).collect::<BTreeSet<_>>()",
            ),
        ],
    );
    assert_sets(
        "n: u8, a: BTreeSet<u8>, m: u8",
        &[
            ("a.len() > 256", "conflict"),
            ("a.len() == 256 && !a.contains(&m)", "conflict"),
            (
                "a.len() == 255 && !a.contains(&m)",
                "0, (0..=254).collect::<BTreeSet<_>>(), 255",
            ),
            (
                "a.contains(&n) && a.contains(&m) && a.len() == 1 && m > 6",
                "7, {7}, 7",
            ),
            ("a.contains(&n) && !a.contains(&m) && n == m", "conflict"),
            (
                "(n == 255 || a.contains(&(n + 1))) && n > 254 && a.len() == 1",
                "255, {0}, 0",
            ),
            (
                "(m == 0 || a.contains(&(n / m))) && a.len() == 1",
                "0, {0}, 0",
            ),
            ("BTreeSet::from([n, m, 0]).len() == 3", "1, {}, 2"),
        ],
    );
    assert_sets(
        "a: BTreeSet<u128>, b: BTreeSet<i128>",
        &[(
            "a.contains(&u128::MAX) && a.len() == 2 && b.last() == Some(&i128::MIN)",
            "{0, 340282366920938463463374607431768211455}, {-170141183460469231731687303715884105728}",
        )],
    );
}

#[test]
fn relations_and_combinations() {
    assert_sets(
        "a: BTreeSet<u8>, b: BTreeSet<u8>",
        &[
            ("a != b", "{}, {0}"),
            ("a.is_subset(&b) && b.is_subset(&a) && a != b", "conflict"),
            (
                "a.is_disjoint(&b) && a.len() == 2 && b.len() == 2",
                "{0, 1}, {2, 3}",
            ),
            (
                "a.is_disjoint(&b) && a.len() > 128 && b.len() > 127",
                "conflict",
            ),
            (
                "a.is_superset(&b) && b.contains(&9) && (&a - &b).len() == 1",
                "{0, 9}, {9}",
            ),
            (
                "(&a & &b).len() == 1 && (&a ^ &b).len() == 2",
                "{0}, {0, 1, 2}",
            ),
            (
                "a.union(&b).count() + a.intersection(&b).count() != a.len() + b.len()",
                "conflict",
            ),
            (
                "(&a | &b).contains(&3) && a.difference(&b).next() == Some(&5)",
                "{5}, {3}",
            ),
            ("a.last() < b.first() && a.len() == 2", "{0, 1}, {2}"),
        ],
    );
    assert_sets(
        "a: Option<BTreeSet<i8>>, b: (bool, BTreeSet<i8>)",
        &[
            (
                "a.as_ref().is_some_and(|a| a.len() > b.1.len())",
                "Some({0}), (false, {})",
            ),
            ("a.clone().unwrap_or_default() != b.1", "None, (false, {0})"),
        ],
    );
    assert_solves(
        "a: &HashSet<u16>, x: f64",
        &[(
            "a.len() as f64 * x == 3.0 && x < 2.0",
            "&HashSet::from([0, 1]), 1.5",
        )],
    );
}

#[test]
fn closures_over_members() {
    assert_sets(
        "a: BTreeSet<i32>, b: BTreeSet<i32>, n: i32",
        &[
            (
                "a.len() == 3 && a.iter().all(|&x| x > 100)",
                "{101, 102, 103}, {}, 0",
            ),
            (
                "a.len() == 3 && a.iter().all(|x| x % 2 != 0)",
                "{-1, 1, 3}, {}, 0",
            ),
            (
                "a.iter().any(|x| x % 5 == -2) && a.iter().all(|x| x.abs() > 10)",
                "{-12}, {}, 0",
            ),
            (
                "a.len() == 4 && a.iter().all(|x| (0..6).contains(x) && x % 2 == 0)",
                "conflict",
            ),
            (
                "a.iter().filter(|&&x| 3 * x < n).count() == 2 && n < -5",
                "{-4, -3}, {}, -6",
            ),
            (
                "a.iter().all(|x| b.contains(x)) && !a.is_subset(&b)",
                "conflict",
            ),
            ("a.iter().any(|&x| x as usize > 1 << 40)", "{-1}, {}, 0"),
            (
                "a.iter().rev().find(|&&x| x < 0) == Some(&-7) && a.len() == 2",
                "{-7, 0}, {}, 0",
            ),
            (
                "a.len() == 1_000 && a.iter().all(|x| x % 3 == 0) && n == 0",
                "(-1497..=1500).step_by(3).collect::<BTreeSet<_>>(), {}, 0",
            ),
            // The walk ends before the member that would overflow.
            (
                "a.contains(&i32::MAX) && a.iter().any(|x| x + 1 > 5)",
                "{5, 2147483647}, {}, 0",
            ),
            (
                "a.contains(&i32::MAX) && a.iter().all(|x| x + 1 > 5)",
                "conflict",
            ),
        ],
    );
    assert_solves(
        "a: HashSet<u8>",
        &[(
            "a.contains(&255) && a.iter().any(|x| x + 1 > 5)",
            "conflict",
        )],
    );
}

#[test]
fn what_is_not_supported() {
    assert_refuses(
        "a: BTreeSet<i32>, b: BTreeSet<i64>, h: HashSet<i32>",
        &[
            ("a.is_subset(&b)", "expected `i32`, found `i64`"),
            ("a.iter().all(|x| x * x > 9)", "cannot count the members"),
            (
                "a.iter().all(|&x| b.contains(&(x as i64)))",
                "cannot count the members",
            ),
            (
                "a.iter().all(|x| h.iter().all(|y| x < y))",
                "`iter().min()`",
            ),
            ("h.iter().next().is_some()", "needs an order"),
            (
                "a.size() > 1",
                "conditions do not support `size` on a `BTreeSet`",
            ),
            (
                "a.iter().collect::<Vec<_>>().len() > 1",
                "only be collected into a set",
            ),
            ("a < a", "is_subset"),
        ],
    );
}

#[test]
fn a_known_float_bounds_members_exactly() {
    let few = "s.union(&t).filter(|&&m| m % 3 == 0 && m < (x * 2.0) as i32).count()";
    let (s, t) = (
        "BTreeSet::from([-7, 3, 90])",
        "BTreeSet::from([3, 4, 8, 11])",
    );
    let given = format!("x == 4.5 && s == {s} && t == {t}");
    assert_solves(
        "s: BTreeSet<i32>, t: BTreeSet<i32>, x: f64",
        &[
            (&format!("{given} && {few} == 1"), &format!("{s}, {t}, 4.5")),
            (&format!("{given} && {few} == 2"), "conflict"),
        ],
    );
    let few = "s.iter().filter(|&&m| m % 3 == 0 && m < (x * 2.0) as i128).count()";
    let given = "x == 4.5 && s == BTreeSet::from([-7, 3, 90])";
    assert_solves(
        "s: BTreeSet<i128>, x: f64",
        &[
            (
                &format!("{given} && {few} == 1"),
                "BTreeSet::from([-7, 3, 90]), 4.5",
            ),
            (&format!("{given} && {few} == 2"), "conflict"),
            (&format!("{given} && x < 1.0 && {few} == 1"), "conflict"),
        ],
    );
}
