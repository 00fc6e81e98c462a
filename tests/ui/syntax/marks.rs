use cp_runtime::__private::expand as cp_test;

#[cp_test]
#[category(size { #[eror] small: _n < 5, large: _ })]
fn misspelt(_n: u8) {}

#[cp_test]
#[category(#[base] size { small: _n < 5, large: _ })]
fn on_the_category(_n: u8) {}

#[cp_test]
#[partial]
#[category(size { small: _n < 5, large: _n > 9 })]
fn on_the_function(_n: u8) {}

#[cp_test]
#[category(size { #[error("too small")] small: _n < 5, large: _ })]
fn with_a_message(_n: u8) {}

#[cp_test]
#[category(size { #[when(_m > 1)] small: _n < 5, large: _ })]
fn condition_as_selector(_n: u8, #[values(1, 2)] _m: u8) {}

fn main() {}
