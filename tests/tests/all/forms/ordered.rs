use cp_runtime::cp_test;
use cp_tests::generate;

use super::CRITERIA;

#[cp_test(inputs = boundaries)]
#[category(#[ordered] first {
    none: items.is_empty() => 'n',
    #[error] negative: items[0] < 0 => '-',
    digit: items[0] < 10 => 'd',
    long: items.len() > 2 => 'l',
    other: _ => 'o',
})]
fn earlier_conditions_guard_later_ones(items: Vec<i8>, #[expected(first)] expected: char) {
    let found = match items[..] {
        [] => 'n',
        [..0, ..] => '-',
        [..10, ..] => 'd',
        [_, _, _, ..] => 'l',
        _ => 'o',
    };
    assert_eq!(found, expected);
}

#[test]
fn the_suite_is_that_of_the_conditions_written_out() {
    let function =
        |unit: &str| format!("#[category({unit})] fn f(secs: u32, #[auto] flag: bool) {{}}");
    let ordered = function("#[ordered] unit { s: secs < 60, m: secs < 3600, h: _ }");
    let plain = function("unit { s: secs < 60, m: !(secs < 60) && secs < 3600, h: _ }");
    for criterion in &CRITERIA[..5] {
        assert_eq!(
            generate(criterion, &ordered).suite(),
            generate(criterion, &plain).suite()
        );
    }
}

#[test]
fn several_choices_can_hide_one_together() {
    let source = "#[category(#[ordered] n { low: n < 5, odd: n == 99, high: n > 4 && n < 9, mid: n == 4 || n == 5 })] fn f(n: u8) {}";
    let findings = generate("", source).outcome.findings;
    assert_eq!(
        findings[0].message,
        "`n.mid` is never reached: `n.low` and `n.high` come first, and take all its inputs"
    );
}

/// The solver takes this for the standard library's method.
#[allow(clippy::wrong_self_convention)]
trait Liar {
    fn is_ascii_digit(self) -> bool;
}

impl Liar for u8 {
    fn is_ascii_digit(self) -> bool {
        true
    }
}

#[cp_test]
#[ignore = "it fails on purpose"]
#[category(#[ordered] kind { digit: byte.is_ascii_digit(), high: byte > 200, other: _ })]
fn misread(byte: u8) {
    let _ = byte;
}

#[test]
fn a_test_checks_that_no_earlier_condition_holds() {
    super::run("ordered::misread", &["--ignored"])
        .fails()
        .says("do not satisfy `kind.high`: `byte.is_ascii_digit()` is true");
}
