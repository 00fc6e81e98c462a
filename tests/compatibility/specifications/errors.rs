use cp_runtime::cp_test;

#[cp_test]
#[category(x { low: x <= 5, high: x >= 5 })]
fn overlap(x: u8) {}

#[cp_test]
#[category(x { never: x > 5 && x < 6, other: _ })]
fn impossible(x: u8) {}

#[cp_test]
#[category(a { #[base] low: x < 5, high: _ })]
#[category(b { low: x < 9, #[base] high: _ })]
fn base_conflict(x: u8) {}

#[cp_test]
#[category(a { low: x < 5, low: _ })]
fn duplicate(x: u8) {}

#[cp_test]
#[category(size { low: x < 5, high: _ })]
#[exclude(size.hihg)]
fn misspelt(x: u8) {}

#[cp_test]
#[category(size { low: x + 5, high: _ })]
fn not_bool(x: u8) {}

#[cp_test]
#[assume(x > 9 && x < 3)]
#[category(size { low: x < 5, high: _ })]
fn nothing_assumable(x: u8) {}
