use cp_runtime::cp_test;

#[cp_test]
#[assume(ranges.iter().all(|r| r.0 < r.1) && ranges.windows(2).all(|w| w[0].1 < w[1].0) && start < end)]
#[define(hits = ranges.iter().filter(|r| r.0 < end && start < r.1).count())]
#[category(size { empty: ranges.is_empty(), one: ranges.len() == 1, many: _ })]
#[category(overlap { none: hits == 0, one: hits == 1, several: _ })]
#[category(inside { yes: ranges.iter().any(|r| r.0 <= start && end <= r.1), no: _ })]
#[category(touch { yes: ranges.iter().any(|r| r.1 == start || r.0 == end), no: _ })]
fn at_most_one_range_holds_the_new_one(ranges: &[(u32, u32)], start: u32, end: u32) {
    assert!(ranges.iter().filter(|r| r.0 <= start && end <= r.1).count() <= 1);
}
