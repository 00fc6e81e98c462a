use cp_runtime::__private::expand as cp_test;

#[cp_test]
#[ordered]
#[category(size { #[ordered] small: _n < 9, large: _ })]
fn misplaced(_n: u8, #[ordered] #[auto] _flag: bool) {}

fn main() {}
