use std::collections::BTreeSet;

use cp_runtime::cp_test;

#[cp_test(inputs = boundaries)]
#[category(x { #[error] negative: x < 0, small: (0..10).contains(&x), large: _ })]
#[category(sum { exact: x + y == 50, other: _ })]
fn integers(x: i16, y: i16) {}

#[cp_test(inputs = boundaries)]
#[category(leap { yes: year % 4 == 0, #[base] no: _ })]
#[category(month { february: month == 2, #[base] other: _ })]
#[category(day { early: day < 29, #[when(!month.february || leap.yes)] late: day >= 29 })]
#[assume((1..=12).contains(&month) && (1..=31).contains(&day))]
fn selectors(year: u16, month: u8, day: u8) {}

#[cp_test(each_choice, inputs = boundaries)]
#[category(x { low: x < 0.5, high: _ })]
#[category(c { letter: ('a'..='f').contains(&c), other: _ })]
#[category(limit { tight: matches!(limit, Some(..=3)), other: _ })]
fn scalars(x: f32, c: char, limit: Option<u8>) {}

#[cp_test(each_choice, inputs = boundaries)]
#[category(text { short: text.len() <= 4, long: _ })]
#[category(index { inside: index < items.len(), outside: _ })]
#[category(set { few: set.len() < 3, many: _ })]
fn collections(text: &str, items: Vec<u8>, index: usize, set: BTreeSet<i8>) {}

#[cp_test(inputs = boundaries, budget = 5)]
#[category(x { small: 2 * x < 7, large: _ })]
fn budget(x: u8, #[values(1, 2)] y: u8) {}
