use cp_runtime::cp_test;

#[cp_test]
#[assume(busy.iter().all(|b| b.0 < b.1 && b.1 <= 1440) && busy.windows(2).all(|w| w[0].1 <= w[1].0))]
#[assume(minutes > 0 && minutes <= 1440)]
#[category(meetings { none: busy.is_empty(), one: busy.len() == 1, many: _ })]
#[category(morning { free: busy.first().is_none_or(|b| b.0 >= minutes), taken: _ })]
#[category(between { gap: busy.windows(2).any(|w| w[1].0 - w[0].1 >= minutes), none: _ })]
#[category(evening { free: busy.last().is_none_or(|b| 1440 - b.1 >= minutes), taken: _ })]
#[category(adjacent { some: busy.windows(2).any(|w| w[0].1 == w[1].0), none: _ })]
fn meetings_fit_into_a_day(busy: &[(u16, u16)], minutes: u16) {
    assert!(busy.iter().map(|b| b.1 - b.0).sum::<u16>().max(minutes) <= 1440);
}
