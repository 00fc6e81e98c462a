use super::*;

fn acts(parameters: &str, rest: &str) -> Model {
    parse(
        Format::Acts,
        &format!("[System]\nName: test\n[Parameter]\n{parameters}\n{rest}"),
    )
}

#[test]
fn constraints_do_arithmetic_and_logic() {
    for (constraint, expected) in [
        ("a + b * 2 = 4", "0 2, 2 1"),
        ("a - b - 1 >= 0", "2 1"),
        ("(a - 3) / b == -1", "0 2, 1 2, 2 1"),
        ("(a - 3) % b < 0", "0 2, 2 2"),
        ("b / a > 0", "1 1, 1 2, 2 2"),
        ("a > 0 => b = 1 => a = 2", "0 1, 0 2, 1 2, 2 1, 2 2"),
        ("!a = 0 && !(b != 2)", "1 2, 2 2"),
        ("(a = 0) = (b = 1)", "0 1, 1 2, 2 2"),
        (
            "C1: a = \"1\" ||\n  a = 2 -- why\n&& b = 2",
            "1 1, 1 2, 2 2",
        ),
        ("a > 0\n-a > -2", "1 1, 1 2"),
    ] {
        let model = acts(
            "a (range): [0..2]\nb (int): 1, 2",
            &format!("[Constraint]\n{constraint}"),
        );
        assert_eq!(allowed(model), expected, "{constraint}");
    }
}

#[test]
fn enums_and_booleans_compare_however_they_are_spelled() {
    for (constraint, expected) in [
        ("on => Disk size = \"-1\"", "FALSE -1, FALSE big, TRUE -1"),
        ("on != \"TRUE\" && Disk size != -1", "FALSE big"),
        ("((on)=(true)) && Disk size = big", "TRUE big"),
    ] {
        let model = acts(
            "on (boolean): TRUE, FALSE\nDisk size (enum): -1, big",
            &format!("[Constraint]\n{constraint}"),
        );
        assert_eq!(allowed(model), expected, "{constraint}");
    }
}

fn sum_of(count: usize, values: &str, comparison: &str) -> Model {
    let names: Vec<String> = (0..count).map(|p| format!("p{p}")).collect();
    let declare = |name| format!("{name} (int): {values}\n");
    let parameters: String = names.iter().map(declare).collect();
    let constraint = format!("[Constraint]\n{} {comparison}", names.join(" + "));
    acts(&parameters, &constraint)
}

#[test]
fn a_long_sum_is_tabulated_only_where_it_is_open() {
    let rows = rows(&sum_of(24, "0, 1", "= 1"));
    assert_eq!(rows.len(), 24);
    assert!(rows.iter().all(|row| row.matches('1').count() == 1));
}

#[test]
fn arithmetic_on_bounds_agrees_with_arithmetic_on_values() {
    type Holds = fn(i32, i32, i32) -> bool;
    let constraints: [(&str, Holds); 5] = [
        ("a * b - c >= 2", |a, b, c| a * b - c >= 2),
        ("-a - b * c != 4", |a, b, c| -a - b * c != 4),
        ("a / b < c + 3", |a, b, c| b != 0 && a / b < c + 3),
        ("a / (b + 3) = c", |a, b, c| a / (b + 3) == c),
        ("a + b % c > 0", |a, b, c| c != 0 && a + b % c > 0),
    ];
    for (text, holds) in constraints {
        let parameters = "a (int): -2..2\nb (int): -2..2\nc (int): -2..2\n";
        let mut expected: Vec<String> = itertools::iproduct!(-2..=2, -2..=2, -2..=2)
            .filter(|&(a, b, c)| holds(a, b, c))
            .map(|(a, b, c)| format!("{a} {b} {c}"))
            .collect();
        expected.sort();
        let model = acts(parameters, &format!("[Constraint]\n{text}"));
        assert_eq!(allowed(model), expected.join(", "), "{text}");
    }
}

#[test]
fn ranges_have_several_spellings() {
    for range in [
        "(range): -1..1",
        "(range): [-1, 1]",
        "(range): -1-1",
        "(int): [-1 .. 0], 1",
        ": -1, 0, 1",
    ] {
        assert_eq!(
            allowed(acts(&format!("a {range}"), "")),
            "-1, 0, 1",
            "{range}"
        );
    }
}

#[test]
fn base_and_invalid_values_are_marked() {
    let mut model = acts("a (int): 1, [2], 3 ; -1\nb (enum): x, [y], [z]", "");
    assert_eq!(
        findings(&model),
        ["5:19 only the first valid base value counts; this one does not"]
    );
    assert_eq!(rows(&model).len(), 12);
    model.declaration.options.criterion = Criterion::BaseChoice;
    assert_eq!(rows(&model).join(", "), "-1 y, 1 y, 2 x, 2 y, 2 z, 3 y");
}

#[test]
fn relations_and_existing_tests_are_honoured() {
    let parameters =
        "a (int): 0, 1\nb (int): 0, 1\nc (int): 0, 1\nd (int): 0, 1, 2\ne (bool): true, false";
    for tests in [
        "1, 0, 1, 2, FALSE\n0, *, *, *, *",
        "e, d, c, b, a\nfalse, 2, 1, 0, 1",
    ] {
        let model = acts(
            parameters,
            &format!("[Relation]\nR1 : (a, b, d, 3)\n[Test Set]\n{tests}"),
        );
        assert!(model.findings.is_empty());
        let rows = rows(&model);
        assert_eq!(distinct(&rows, &[0, 1, 3]), 12);
        assert!(rows.contains(&"1 0 1 2 false".into()));
    }
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    for (rest, expected) in [
        ("c (float): 1", "6:4 unknown type `float`"),
        ("c (int): 1, 1.5", "6:13 `1.5` is not an integer"),
        ("c (bool): yes", "6:11 `yes` is neither `true` nor `false`"),
        (
            "c (range): 0..99999999999",
            "6:12 a parameter may have at most 10000 values",
        ),
        ("c (enum):", "6:1 `c` has no values"),
        ("[Constrains]", "6:1 unknown section `[Constrains]`"),
        ("[Relation]\nR: (a, x, 2)", "7:8 there is no parameter `x`"),
        (
            "[Relation]\nR: (a, b, 3)",
            "7:11 expected a strength from 1 to 2",
        ),
        ("[Constraint]\nc = 1", "7:1 there is no parameter `c`"),
        ("[Constraint]\na + 1", "7:1 `a + 1` is not a truth value"),
        ("[Constraint]\nb < 1", "7:1 `b` is not an integer"),
        (
            "[Constraint]\n(a = 1",
            "7:7 expected `)`, but nothing follows",
        ),
        (
            "[Constraint]\na > 9",
            "7:1 this constraint excludes everything: no values satisfy it",
        ),
    ] {
        assert_refused(&acts("a (int): 1, 2\nb (enum): p, q", rest), expected);
    }
    let misspelt = acts("b (enum): p, q", "[Constraint]\nb != \"P\"");
    assert_eq!(findings(&misspelt), ["6:6 `b` never equals \"P\""]);
}
