use cp_runtime::__private::expand as cp_test;

#[cp_test]
#[category(size { none: _n == 0, small: _n == 1 => 1, large: _ })]
fn missing(_n: u8, #[expected(size)] _result: u8) {}

#[cp_test]
#[category(size { small: _n < 9 => 1, large: _ => 2 })]
fn unused(_n: u8) {}

#[cp_test]
#[category(size { small: _n < 9 => 1, large: _ => 2 })]
fn unknown(_n: u8, #[expected(sise)] _result: u8, #[expected] _other: u8) {}

#[cp_test]
#[category(size { small: _n < 9 =>, large: _ => 2 })]
fn malformed(_n: u8, #[expected(a, b)] _result: u8, #[expected(size)] #[auto] _other: u8) {}

#[cp_test]
fn automatic(#[auto] _flag: bool, #[expected(_flag)] _result: u8) {}

fn main() {}
