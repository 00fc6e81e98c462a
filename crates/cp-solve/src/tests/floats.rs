use super::*;

#[test]
fn the_simplest_float_has_the_fewest_digits() {
    assert_solves(
        "x: f64",
        &[
            ("x >= 0.0", "0.0"),
            ("x > 0.0", "1.0"),
            ("x < 0.0", "-1.0"),
            ("x > 10.0", "20.0"),
            ("x > 0.0 && x < 1.0", "0.1"),
            ("x > 0.0 && x < 0.05", "0.01"),
            ("(18.5..19.0).contains(&x)", "18.5"),
            ("x > 1e300", "2e300"),
            ("x > 1.0 && x < 1.0000000000000004", "1.0000000000000002"),
            ("x.abs() > 2.5 && x < 2.9", "-3.0"),
            ("x == std::f64::consts::PI", "3.141592653589793"),
            ("matches!(x, -2.5..=-1.5)", "-2.0"),
            ("x.max(3.0) > 3.0", "4.0"),
            ("x.clamp(-1.0, 1.0) != x && !x.is_nan()", "2.0"),
        ],
    );
    assert_solves(
        "x: f32",
        &[
            ("x == 0.1", "0.1"),
            ("x > 16777216.0 && x < 16777220f32", "16777218.0"),
            ("x > 0.0 && x < f32::MIN_POSITIVE", "1e-38"),
        ],
    );
    assert_solves(
        "a: f64, b: f64, c: Option<f32>",
        &[
            ("a < b && b < 0.0", "-1.0, -0.1, None"),
            ("1.0 < a && a < b && b < 1.25", "1.1, 1.2, None"),
            ("a < b && b < a", "conflict"),
            ("c.is_some_and(|c| c > 0.5)", "0.0, 0.0, Some(1.0)"),
        ],
    );
}

#[test]
fn nan_infinities_and_signed_zero_are_inputs() {
    assert_solves(
        "x: f64",
        &[
            ("!(x < 0.0) && !(x >= 0.0)", "f64::NAN"),
            ("x != x", "f64::NAN"),
            ("x == f64::NAN", "conflict"),
            ("x.is_nan() && x.is_sign_negative()", "-f64::NAN"),
            ("x > f64::MAX", "f64::INFINITY"),
            ("x.is_infinite() && x < 0.0", "f64::NEG_INFINITY"),
            ("x == 0.0 && x.is_sign_negative()", "-0.0"),
            ("1.0 / x == f64::NEG_INFINITY", "-0.0"),
            ("(x * 0.0).is_nan() && !x.is_nan()", "f64::INFINITY"),
            ("x.is_nan() && (x + 1.0).is_sign_positive()", "conflict"),
            ("x.clamp(1.0, f64::NAN) > 0.0", "conflict"),
        ],
    );
}

#[test]
fn a_listed_value_is_matched_by_its_bits() {
    for value in ["-0.0", "0.0", "f32::NAN", "0.1"] {
        let (mut scope, types) = scope("x: f32");
        let id = scope.is_value(0, &expression(value)).unwrap();
        let solve = move |solver: &mut Solver| solver.simplest(&[id]).unwrap();
        let conditions = Arc::new(scope.finish());
        let inputs = with_solver(Arc::clone(&conditions), Duration::from_secs(60), solve).unwrap();
        let input = inputs[0].as_ref().unwrap();
        assert_eq!(to_rust(input, types[0], &conditions.types).unwrap(), value);
    }
}

#[test]
fn arithmetic_rounds_as_ieee_does() {
    assert_solves(
        "x: f64",
        &[
            ("x * 1.2 > 100.0", "90.0"),
            ("x + 0.1 == 0.3", "0.19999999999999998"),
            ("x + 1.0 == x", "1e16"),
            ("x.fract() == 0.0 && x > 0.5", "1.0"),
            ("x.fract() != 0.0 && x > 1000.0", "1000.1"),
            ("x.fract() == 0.5 && x > 10.0", "10.5"),
            ("x % 2.0 == 1.0 && x > 10.0", "11.0"),
            ("x.round() != x.floor() && x > 2.0", "2.5"),
            ("x.sqrt() == 1.5", "2.25"),
            ("x.powi(3) < -100.0", "-5.0"),
            ("x * x - x == 12.0", "-3.0"),
            ("x.rem_euclid(360.0) == 270.0", "-90.0"),
            ("x as u8 == 255", "300.0"),
            ("x as i32 == 0 && !(x.abs() < 1.0)", "f64::NAN"),
            ("x as f32 as f64 != x", "0.1"),
        ],
    );
    assert_solves(
        "a: f64, b: f64",
        &[
            ("a > 0.0 && a / (b * b) < 18.5", "1.0, 1.0"),
            (
                "a > 40.0 && b > 1.5 && (18.5..25.0).contains(&(a / (b * b)))",
                "50.0, 1.6",
            ),
            ("(a - b).abs() < 1e-9 && a != b", "0.0, 1e-10"),
            (
                "(a - b).abs() < 1e-9 && a > b && b >= 1.0",
                "2.0, 1.9999999991",
            ),
            ("a * b == 12.5 && a > 1.0 && b > 1.0", "2.0, 6.25"),
            (
                "a * a + b * b == 25.0 && a > 0.5 && b > 0.5 && b.fract() == 0.0",
                "3.0, 4.0",
            ),
            ("a > 0.0 && b > 0.0 && a + b == a", "1.0, 1e-16"),
        ],
    );
    assert_solves(
        "n: u32, total: u64",
        &[
            (
                "total > 0 && n as f64 / total as f64 > 0.9 && (n as u64) < total",
                "10, 11",
            ),
            ("n as f32 as u32 != n && n < 16777218", "16777217, 0"),
            ("n % 97 == 13 && f64::from(n) * 1.5 > 1000.0", "692, 0"),
        ],
    );
}

#[test]
fn conflicts_are_proven() {
    let conflicts = [
        "a / (b * b) < 18.5 && a / (b * b) >= 18.5",
        "a * a < 0.0",
        "a * 1.2 > 100.0 && a < 83.0",
        "a > 0.0 && a * 1.2 < a",
        "a.fract() == 0.0 && a > 0.0 && a < 1.0",
        "a.fract() != 0.0 && a > 1e16 && a.is_finite()",
        "a.fract() == 0.0 && a.floor() != a",
        "a.floor() > a",
        "a - b > 0.0 && a <= b",
        "(a - b).abs() < 1e-9 && b - a >= 1e-9",
        "(a - b).abs() >= 1e-9 && a == b",
        "b > 0.0 && a + b < a",
        "a > 0.0 && a <= b && a / b > 1.0",
        "a < b && a * c > b * c && c > 0.0",
        "a > 0.0 && b > 0.0 && c > 0.0 && a + b < c && b + c < a",
        "a.is_finite() && b.is_finite() && !(a - b < 1.0) && !(a - b >= 1.0)",
        "a % b >= b && b > 0.0",
        "n <= total && n as f64 / total as f64 > 1.0",
    ];
    assert_solves(
        "a: f64, b: f64, c: f64, n: u32, total: u32",
        &conflicts.map(|condition| (condition, "conflict")),
    );
}

#[test]
fn an_unproven_conflict_is_reported_as_bounded() {
    assert_solves(
        "x: f64",
        &[("x * 2.0 / 2.0 != x && x.abs() < 1e9", "bounded")],
    );
}

#[test]
fn mistakes_name_their_remedy() {
    assert_refuses(
        "x: f64, y: f32, n: i32",
        &[
            ("x > 0", "with a point"),
            ("x > y", "convert one side"),
            ("n > 0.5", "with `as`"),
            ("x.ln() > 0.0", "differs between platforms"),
            ("x.powi(n) > 0.0", "constant exponent"),
            ("y < 1e40", "does not fit `f32`"),
            ("x.is_nann()", "did you mean `is_nan`"),
            ("x & x > 0.0", "do not have this operator"),
        ],
    );
}
