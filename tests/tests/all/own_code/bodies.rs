//! Conditions that name constants and call functions: their suites, bounds and refusals.

use cp_runtime::cp_test;
use cp_tests::{Generated, generate};

use super::type_suites::{assert_refused, inputs};

fn luhn(digits: &[u8]) -> bool {
    let mut sum = 0;
    for (position, &digit) in digits.iter().rev().enumerate() {
        let mut value = u32::from(digit);
        if position % 2 == 1 {
            value *= 2;
            if value > 9 {
                value -= 9;
            }
        }
        sum += value;
    }
    sum % 10 == 0
}

#[cp_test]
#[assume(card.iter().all(|&digit| digit <= 9) && card[0] > 3)]
#[category(check { passes: luhn(&card), fails: _ })]
fn a_loop_is_solved(card: [u8; 8]) {
    let doubled = |pair: &[u8]| [0, 2, 4, 6, 8, 1, 3, 5, 7, 9][usize::from(pair[0])] + pair[1];
    assert_eq!(
        luhn(&card),
        card.chunks(2).map(doubled).sum::<u8>() % 10 == 0
    );
}

fn specification(items: &str, condition: &str, parameters: &str) -> String {
    format!("{items}\n#[category(c {{ yes: {condition}, no: _ }})] fn t({parameters}) {{}}")
}

fn solved(items: &str, condition: &str, parameters: &str) -> Generated {
    generate("", &specification(items, condition, parameters))
}

#[track_caller]
fn refused(items: &str, condition: &str, parts: &[&str]) {
    assert_refused(&specification(items, condition, "n: u8"), parts);
}

#[test]
fn edges_are_found_inside_called_functions() {
    let items = "const FREE: u32 = 40 * 25;
        fn fee(grams: u32) -> u32 { if grams < FREE { return 0; } 5 }";
    let source = specification(items, "fee(grams) == 0", "grams: u32");
    let found = inputs(&generate("inputs = boundaries", &source));
    assert!(
        ["999", "1000"]
            .iter()
            .all(|edge| found.iter().any(|input| input == edge)),
        "{found:?}"
    );
}

#[test]
fn a_given_wins_inside_a_function() {
    let items = "const MOST: u8 = 9; fn is_over(n: u8) -> bool { n > MOST } #[given(MOST = 20)]";
    assert_eq!(inputs(&solved(items, "is_over(n)", "n: u8")), ["0", "21"]);
}

#[test]
fn a_search_needs_no_bound() {
    let items =
        "fn has_zero(v: &[u8]) -> bool { for &n in v { if n == 0 { return true; } } false }";
    let generated = solved(items, "v.len() == 100 && !has_zero(v)", "v: &[u8]");
    assert_eq!(generated.names().len(), 2);
    assert!(generated.codes().is_empty());
}

const COUNT: &str = "fn rounds(n: u8) -> u8 { let mut i = 0; while i < n { i += 1; } i }
    fn depth(n: u8) -> u8 { if n == 0 { 0 } else { 1 + depth(n - 1) } }";

#[test]
fn what_lies_past_a_bound_gets_a_bounded_verdict() {
    for (function, bound) in [("rounds", 32), ("depth", 16)] {
        let within = solved(COUNT, &format!("{function}(n) == {bound}"), "n: u8");
        assert_eq!(inputs(&within), ["0".to_owned(), bound.to_string()]);
        let past = solved(COUNT, &format!("{function}(n) == {bound} + 1"), "n: u8");
        assert!(
            past.codes().contains(&"bounded-verdict"),
            "{:?}",
            past.codes()
        );
    }
}

#[test]
fn an_assumption_within_the_bound_makes_a_proof() {
    let rest = "#[category(c { few: rounds(n) < 5, many: n >= 5 })] fn t(n: u8) {}";
    let unbounded = generate("", &format!("{COUNT} {rest}"));
    assert_eq!(unbounded.codes(), ["bounded-verdict"]);
    let bounded = generate("", &format!("{COUNT} #[assume(n < 30)] {rest}"));
    assert!(bounded.codes().is_empty(), "{:?}", bounded.codes());
}

#[test]
fn a_refusal_shows_the_calls_and_the_line() {
    let items = "fn outer(n: u8) -> bool { inner(n) > 1 }
        fn inner(n: u8) -> u8 {
            unsafe { n.unchecked_add(1) }
        }";
    refused(
        items,
        "outer(n)",
        &["`unsafe`", "subject.rs:3", "`outer` -> `inner`", "#[define"],
    );
}

#[test]
fn what_cannot_be_read_is_refused() {
    let refusals = [
        (
            "fn f(n: u8) -> bool { std::fs::read(\"a\").is_ok() }",
            "std::fs::read",
        ),
        ("fn f(n: u8) -> bool { println!(); true }", "`println!`"),
        (
            "macro_rules! m { () => { fn f(n: u8) -> bool { true } } } m!();",
            "macro",
        ),
        (
            "static mut S: u8 = 0; fn f(n: u8) -> bool { n > S }",
            "static mut",
        ),
        (
            "trait T {} fn g(t: &dyn T) -> bool { true } fn f(n: u8) -> bool { g(&n) }",
            "trait object",
        ),
        (
            "fn f(mut n: u8) -> bool { let t = (&mut n,); *t.0 = 1; n > 1 }",
            "`&mut`",
        ),
        (
            "fn f(n: u8) -> bool { let mut k = 0; (0..n).all(|_| { k += 1; k < 9 }) }",
            "changes a variable",
        ),
    ];
    for (items, reason) in refusals {
        refused(items, "f(n)", &[reason, "subject.rs:1"]);
    }
}

#[test]
fn cycles_and_endless_code_meet_limits() {
    refused(
        "const A: u8 = B; const B: u8 = A;",
        "n > A",
        &["in terms of itself"],
    );
    refused(
        "const A: [u8; A.len()] = [A[0]];",
        "n > A[0]",
        &["in terms of itself"],
    );
    refused("fn f(n: u8) -> bool { f(n) }", "f(n)", &["48 deep"]);
    refused("fn f(n: u8) -> bool { loop {} }", "f(n)", &["300000 parts"]);
}

fn with_impls(by_value: &str, by_reference: &str) -> String {
    format!(
        "use std::ops::Sub; #[derive(Clone, Copy)] struct Cents(u8);
        impl Sub for Cents {{ type Output = Cents; fn sub(self, other: Self) -> Cents {{ {by_value} }} }}
        impl Sub for &Cents {{ type Output = Cents; fn sub(self, by: Self) -> Cents {{ {by_reference} }} }}"
    )
}

#[test]
fn impls_for_a_type_and_its_reference_must_agree() {
    let (work, condition) = ("Self(self.0 - other.0)", "(&Cents(n) - &Cents(2)).0 == 5");
    let agreeing = [
        (work, "*self - *by"),
        (work, "Sub::sub(self.clone(), *by)"),
        (work, "(*self).sub(*by)"),
        (work, "Cents(self.0 - by.0)"),
        ("&self - &other", "Cents(self.0 - by.0)"),
    ];
    for (by_value, by_reference) in agreeing {
        let generated = solved(&with_impls(by_value, by_reference), condition, "n: u8");
        assert_eq!(inputs(&generated), ["2", "7"], "{by_reference}");
    }
    for differing in ["*by - *self", "Cents(self.0 * by.0)", "*self - *by - *by"] {
        let parts = ["differ only by `&`", "subject.rs:2", "subject.rs:3"];
        refused(&with_impls(work, differing), condition, &parts);
    }
}

trait Halves {
    fn half(self) -> i16;
}

impl Halves for i16 {
    fn half(self) -> i16 {
        self / 2
    }
}

#[cp_test]
#[category(size { large: n.half() > 20, small: _ })]
fn a_trait_extends_a_type_of_std(n: i16, #[frame] frame: _) {
    assert_eq!(n > 41, frame.size.large);
}

#[test]
fn several_fields_may_have_constructors_that_cannot_be_read() {
    let hard = |name: &str| {
        format!(
            "#[derive(Default)] pub struct {name}(u8);
            impl {name} {{ pub fn new(n: u8) -> Option<Self> {{ unsafe {{ None }} }} }}"
        )
    };
    let items = hard("A") + &hard("B") + "pub struct Both { pub n: u8, pub a: A, pub b: B }";
    assert_eq!(
        inputs(&solved(&items, "both.n == 0", "both: Both"))[1],
        "Both { n: 1, a: Default::default(), b: Default::default() }"
    );
}

#[derive(PartialEq)]
struct Split {
    half: u8,
}

#[cp_test]
#[define(half = n / 2)]
#[category(size { ten: Split { half: half } == Split { half: 10 }, other: _ })]
fn a_field_may_have_the_name_of_a_define(n: u8, #[frame] frame: _) {
    assert_eq!(Split { half: n / 2 } == Split { half: 10 }, frame.size.ten);
}

#[test]
fn a_pattern_may_not_shadow_a_define() {
    let condition = "Some(n).is_some_and(|half| half > 1) && half < 9";
    refused("#[define(half = n / 2)]", condition, &["cannot shadow"]);
}
