use cp_runtime::__private::expand as cp_test;

#[cp_test]
#[category(divisor { #[error] zero: _b == 0, other: _ })]
#[category(rest { none: _a % _b == 0 => true, some: _ => false })]
fn left_out(_a: u8, _b: u8, #[expected(rest)] _is_exact: bool) {}

#[cp_test]
#[example(one { _n: 1, _double: 2 })]
fn generated(#[values(1, 2)] _n: u8, #[expected] _double: u8) {}

#[cp_test]
#[example(one { _n: 1, _double: Some(2) })]
#[example(two { _n: 2 })]
fn row(_n: u8, #[expected] _double: Option<u8>) {}

fn main() {}
