use cp_runtime::__private::expand as cp_test;

#[cp_test]
#[assume(_day > 0)]
#[category(#[partial] day { early: _day < 29, #[when(leap.yes)] last: _day == 29 })]
#[category(leap { yes: _year % 4 == 0, no: _ })]
#[exclude(leap.yes && day.early)]
#[example(zeroth { _day: 0 })]
#[example(thirtieth { _day: 30 })]
#[example(common { _day: 29, _year: 2023 })]
#[example(excluded { _day: 1, _year: 2024 })]
fn february(_day: u8, _year: u16) {}

#[cp_test]
#[example(unlisted { _radix: 7 })]
fn listed(#[values(2, 10)] _radix: u8) {}

#[cp_test]
#[example(computed { _n: std::process::id() })]
fn unreadable(#[auto] _n: u32) {}

#[cp_test]
#[make(Even = |half: u8| Even(half & !1))]
#[category(size { small: _n.0 < 9, large: _ })]
#[example(odd { _n: Even(3) })]
fn unconstructed(_n: Even) {}

pub struct Even(u8);

fn main() {}
