use cp_runtime::cp_test;

#[cp_test]
#[category(x { negative: x < 0.0, other: x >= 0.0 })]
#[category(text { empty: text.is_empty(), long: text.len() > 2 })]
fn gaps(x: f64, text: &str) {}

#[cp_test]
#[category(a { low: a < 5, high: _ })]
#[category(b { low: b < 5, #[when(a.low && a.high)] high: b >= 5 })]
fn choice_without_a_frame(a: u8, b: u8) {}

#[cp_test]
#[category(a { low: a < 5, high: _ })]
#[category(b { #[when(a.low)] tiny: a < 2, other: a >= 2 })]
fn implied_selector(a: u8) {}
