use cp_runtime::__private::expand as cp_test;

#[cp_test]
fn marks(#[values(#[cfg_attr(unix, single)] 1, #[cfg] 2, #[cfg_attr(, ignore)] 3)] _n: u8) {}

#[cp_test]
fn base(#[values(#[base] #[cfg(unix)] 1, 2)] _n: u8) {}

#[cp_test]
fn list(#[cfg_attr(test, values(1, 2))] _n: u8) {}

fn main() {}
