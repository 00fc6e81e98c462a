use cp_runtime::__private::expand as cp_test;

#[cp_test]
fn misspelt(#[value(1, 2)] _n: u8) {}

#[cp_test]
fn empty_list(#[values()] _n: u8) {}

#[cp_test]
fn no_comma(#[values(1 2)] _n: u8) {}

#[cp_test]
fn two_sources(#[auto] #[values(1)] _n: u8) {}

#[cp_test]
fn no_automatic_choices(#[auto] _time: std::time::Instant) {}

#[cp_test]
fn typed_frame(#[values(1, 2)] _n: u8, #[frame] _frame: Frame) {}

#[cp_test]
fn two_frames(#[values(1, 2)] _n: u8, #[frame] _first: _, #[frame] _second: _) {}

#[cp_test]
fn unmarked_frame(#[values(1, 2)] _n: u8, _frame: _) {}

fn main() {}
