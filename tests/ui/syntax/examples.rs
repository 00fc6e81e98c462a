use cp_runtime::__private::expand as cp_test;

#[cp_test]
#[example(1, 2)]
#[example(short { _count })]
#[example(match { _count: 1 })]
#[example(#[base] usual { _count: 1 })]
#[example(round(1))]
fn malformed(_count: u8) {}

#[cp_test]
#[example(typo { _cont: 1 })]
#[example(twice { _count: 1, _count: 2 })]
fn parameters(_count: u8) {}

#[cp_test]
#[example(one { _count: 1 })]
#[ignore]
#[example(two { _count: 2 })]
fn as_in_rstest(_count: u8) {}

#[cp_test]
#[example(one { _count: 1, _size: 1 })]
#[example(one { _count: 2 })]
fn rows(_count: u8, _size: u8) {}

#[cp_test]
#[example(one { _count: 1, _double: 2 })]
fn half_grown(#[auto] _count: u8, _double: u8) {}

#[cp_test(max_cases = 1)]
#[example(one { _count: 1 }, two { _count: 2 })]
fn too_many(_count: u8) {}

fn main() {}
