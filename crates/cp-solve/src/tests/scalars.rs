use super::*;

#[test]
fn integers_are_nearest_zero_and_positive_first() {
    assert_solves(
        "x: i32",
        &[
            ("x != 0", "1"),
            ("x < -5 || x > 6", "-6"),
            ("x % 400 == 0 && x >= 1582", "1600"),
            ("x % 7 == -3", "-3"),
            ("x / 10 == -2", "-20"),
            ("x.checked_abs().is_none()", "-2147483648"),
            ("x + 1 < x", "conflict"),
            ("x.wrapping_add(1) < x", "2147483647"),
            ("x as u8 == 200", "-56"),
            ("x.pow(2) > 1000", "32"),
            ("x.count_ones() == 3 && x & 1 == 0", "14"),
            ("x == 0 || 10 / x == 20", "0"),
            (
                "match x { 0 => false, n @ (1 | 2) if n > 1 => true, _ => false }",
                "2",
            ),
            (
                "{ let y = x - 3; if let Some(z) = y.checked_mul(2) { z == 8 } else { false } }",
                "7",
            ),
            ("u8::try_from(x).is_err() && x > 0", "256"),
        ],
    );
    assert_solves(
        "x: u128, n: u32",
        &[
            (
                "x > i128::MAX as u128",
                "170141183460469231731687303715884105728, 0",
            ),
            (
                "x == 1 << n && n > 99",
                "1267650600228229401496703205376, 100",
            ),
            (
                "x.checked_add(1).is_none() && 2u8.checked_pow(n).is_none()",
                "340282366920938463463374607431768211455, 8",
            ),
        ],
    );
}

#[test]
fn parameters_are_taken_in_order() {
    assert_solves(
        "a: i32, b: i32, c: i32",
        &[
            (
                "a > 0 && b > 0 && c > 0 && a != b && b != c && a != c && a < b + c && b < a + c && c < a + b",
                "2, 3, 4",
            ),
            ("a * b == 391 && a > 1 && b > 1", "17, 23, 0"),
            ("a < b && b < c && c < a", "conflict"),
            ("a ^ b == 5 && a | c == 7 && a > 1", "2, 7, 5"),
            (
                "(1..=365).contains(&a) && b > 2 && 2 * c + b == 2 * a * 86400",
                "1, 4, 86398",
            ),
        ],
    );
}

#[test]
fn chars_enums_options_and_tuples() {
    assert_solves(
        "c: char",
        &[
            ("true", "'a'"),
            ("!c.is_ascii_alphabetic()", "'0'"),
            ("!c.is_ascii_alphanumeric()", "' '"),
            ("c > '\\u{d7ff}'", "'\\u{e000}'"),
            ("c.to_digit(16) == Some(11) && c != 'b'", "'B'"),
        ],
    );
    assert_solves(
        "area: geo::Area, on: bool",
        &[(
            "area != Area::Core && (on || area == Core) && area != Suburb || matches!(area, Area::Far) && on",
            "geo::Area::Far, true",
        )],
    );
    assert_solves(
        "o: Option<u8>, t: (i8, bool)",
        &[
            ("o.is_none_or(|n| n > 3)", "None, (0, false)"),
            (
                "o.is_some_and(|n| n > 3) && t > (2, false)",
                "Some(4), (2, true)",
            ),
            (
                "matches!((o, t), (Some(1..), (..0, _)))",
                "Some(1), (-1, false)",
            ),
        ],
    );
}

#[test]
fn defines_and_givens_are_typed_at_each_use() {
    let declared = || {
        let (mut scope, types) = scope("a: u8, b: i64");
        scope
            .given(&syn::parse_quote!(MAX), &expression("4 * 16"))
            .unwrap();
        scope.define("twice", expression("|n| n * 2")).unwrap();
        scope.define("again", expression("again + 1")).unwrap();
        (scope, types)
    };
    assert_eq!(
        solve_in(declared(), "a > MAX && twice(b) == MAX << 40"),
        "65, 35184372088832"
    );
    assert!(
        declared()
            .0
            .condition(&expression("again > 0"))
            .unwrap_err()
            .to_string()
            .contains("itself")
    );
    assert!(declared().0.define("a", expression("1")).is_err());
}

#[test]
fn mistakes_say_what_to_write() {
    assert_refuses(
        "year: i32, n: u8, kind: Kind",
        &[
            ("yaer > 0", "did you mean `year`?"),
            ("year + 1", "expected `bool`, found `i32`"),
            ("year == n", "expected `i32`, found `u8`"),
            ("n < 256", "256 does not fit `u8`"),
            ("year < LIMIT", "#[given(LIMIT = ..)]"),
            ("year.abss() > 0", "did you mean `abs`?"),
            ("is_leap(year)", "#[define("),
            ("kind > Kind::A", "matches!"),
            ("kind > 5", "definition of `Kind` cannot be read"),
            ("year = 5", "`==`"),
        ],
    );
}

#[test]
fn long_chains_are_flat_and_growth_is_bounded() {
    let chain: Vec<String> = (1..=2000).map(|n| format!("x + 1 == {}", n * 3)).collect();
    let (scope_of_chain, source) = (scope("x: u32"), chain.join(" || "));
    // Only syn's own recursion, when it drops the tree, needs this much stack.
    let solved = std::thread::Builder::new()
        .stack_size(8 << 20)
        .spawn(move || solve_in(scope("x: u32"), &source));
    assert_eq!(solved.unwrap().join().unwrap(), "2");
    let (mut scope, _) = scope_of_chain;
    scope.define("d0", expression("x")).unwrap();
    for n in 1..40 {
        scope
            .define(&format!("d{n}"), expression(&format!("d{0} + d{0}", n - 1)))
            .unwrap();
    }
    assert!(
        scope
            .condition(&expression("d39 > 0"))
            .unwrap_err()
            .to_string()
            .contains("parts")
    );
}

#[test]
fn a_hard_condition_is_undecided() {
    let (mut scope, _) = scope("a: u64, b: u64, c: u64");
    let hard = scope
        .condition(&expression("a > 99 && b > 99 && a*a*a + b*b*b == c*c*c"))
        .unwrap();
    let outcome = with_solver(
        Arc::new(scope.finish()),
        Duration::from_millis(500),
        move |solver| solver.check(&[hard]).err(),
    );
    let stop = outcome.unwrap_or_else(Some);
    assert!(
        matches!(&stop, Some(Stop::Undecided { conditions, .. }) if *conditions == [hard]),
        "{stop:?}"
    );
}
