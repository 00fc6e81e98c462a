use super::{assert_refuses, assert_solves};

#[test]
fn sequences_take_their_simplest_items() {
    assert_solves(
        "v: Vec<i32>",
        &[
            ("v.len() == 2", "vec![0, 0]"),
            ("v[1] == 5", "vec![0, 5]"),
            ("v.first() > v.last()", "vec![0, -1]"),
            ("v.contains(&-3) && !v.is_sorted()", "vec![0, -3]"),
            (
                "v.len() == 4 && v.windows(2).all(|w| w[0] < w[1])",
                "vec![0, 1, 2, 3]",
            ),
            (
                "v.len() == 3 && (1..v.len()).all(|i| v[i - 1] > v[i])",
                "vec![0, -1, -2]",
            ),
            (
                "v.iter().sum::<i32>() == 7 && v.iter().max() == Some(&3)",
                "vec![1, 3, 3]",
            ),
            (
                "v.iter().min() == Some(&2) && v.iter().rev().position(|&x| x > 2) == Some(1)",
                "vec![3, 2]",
            ),
            (
                "v.iter().filter(|&&x| x < 0).nth(1) == Some(&-2)",
                "vec![-1, -2]",
            ),
            ("matches!(v[..], [a, .., b] if a + 1 == b)", "vec![0, 1]"),
            ("v == [4, 2]", "vec![4, 2]"),
            ("v.len() == 3 && v[1..].starts_with(&[9])", "vec![0, 9, 0]"),
            (
                "v.iter().enumerate().any(|(i, x)| v[..i].contains(x))",
                "vec![0, 0]",
            ),
        ],
    );
    assert_solves(
        "v: &[f64]",
        &[
            (
                "v.iter().any(|x| x.is_nan()) && v.len() == 2",
                "&[0.0, f64::NAN]",
            ),
            ("v.iter().sum::<f64>() > 1.5", "&[2.0]"),
        ],
    );
    assert_solves(
        "v: Vec<(bool, Option<char>)>",
        &[(
            "v.iter().any(|&(a, b)| a && b.is_some())",
            "vec![(true, Some('a'))]",
        )],
    );
    assert_solves(
        "v: Vec<Kind>",
        &[(
            "v.contains(&Kind::A) && v[0] == Kind::B",
            "vec![Kind::B, Kind::A]",
        )],
    );
    assert_solves(
        "v: [&str; 2]",
        &[(r#"v.join("/") == "a/b""#, r#"["a", "b"]"#)],
    );
    assert_solves("v: Vec<String>", &[("v.len() == 1", "vec![String::new()]")]);
    assert_solves(
        "v: Option<&str>",
        &[("v.is_some_and(|s| s.ends_with('!'))", r#"Some("!")"#)],
    );
    assert_solves("n: u32", &[("n > 20 && (2..n).all(|d| n % d != 0)", "23")]);
}

#[test]
fn an_iterator_panics_only_where_it_gets_to() {
    assert_solves(
        "v: [u8; 2]",
        &[
            ("v[0] == 1 && v.iter().any(|x| 1 / x == 1)", "[1, 0]"),
            (
                "v[0] == 1 && v.iter().filter(|x| 1 / *x == 1).count() > 0",
                "[1, 1]",
            ),
            ("v.iter().map(|x| 1 / x).take(1).count() == 1", "[1, 0]"),
            (
                "v[0] == 200 && v[1] == 100 && v.iter().sum::<u8>() > 0",
                "conflict",
            ),
        ],
    );
    assert_solves(
        "v: Vec<i8>",
        &[
            (
                "v == [100, 100, -100] && v.iter().sum::<i8>() == 100",
                "conflict",
            ),
            (
                "v == [100, -100, 100] && v.iter().sum::<i8>() == 100",
                "vec![100, -100, 100]",
            ),
        ],
    );
}

#[test]
fn conflicts_are_proven_for_every_length() {
    let conflicts = [
        "v.is_sorted() && v.first() > v.last()",
        "v.is_sorted() && v.contains(&x) && x < v[0]",
        "v.windows(2).all(|w| w[0] < w[1]) && !v.is_sorted()",
        "v.contains(&x) && v.iter().all(|&y| y > x)",
        "v.iter().max() < v.iter().min()",
        "v.iter().all(|&y| y < 0) && v.iter().sum::<i32>() > 0",
        "v.iter().filter(|&&y| y == x).count() > 0 && !v.contains(&x)",
        "v.len() < 2 && !v.is_sorted()",
    ];
    assert_solves(
        "v: &[i32], x: i32",
        &conflicts.map(|condition| (condition, "conflict")),
    );
}

#[test]
fn long_sequences_are_runs() {
    assert_solves(
        "v: Vec<u8>",
        &[
            (
                "v.len() > 65_535 && v.starts_with(&[1, 2])",
                "[vec![1, 2], vec![0; 65534]].concat()",
            ),
            (
                "v.len() == 1_000 && v.is_sorted() && v[500] == 7",
                "[vec![0; 500], vec![7; 500]].concat()",
            ),
        ],
    );
    assert_solves(
        "v: Vec<i32>",
        &[(
            "v.len() == 1_000 && v.iter().sum::<i32>() == 5",
            "[vec![0; 999], vec![5]].concat()",
        )],
    );
    assert_solves("v: [u8; 100]", &[("v.iter().all(|&x| x > 1)", "[2; 100]")]);
}

#[test]
fn unsupported_uses_say_what_to_write() {
    assert_refuses(
        "v: Vec<String>, n: usize",
        &[
            ("v.windows(n).count() == 1", "must be a constant"),
            ("v.iter().cycle().count() == 0", "do not support `cycle`"),
        ],
    );
}
