//! The marks are as published: `rest_of_march_day` is an error though such a call is billed, and
//! `illegal` and `skipped_hour` are not though they are refused.

use cp_examples::daylight::{DAY, HOUR, bill};
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[given(DAY = 86_400)]
#[given(HOUR = 3_600)]
#[define(midnight = (day - 1) * DAY)]
#[define(time = start - midnight)]
#[define(end = time + duration)]
#[category(day {
    #[error] illegal: !(1..=365).contains(&day),
    #[base] normal: _,
    october_change: day == 303,
    march_change: day == 87,
})]
#[category(duration {
    #[error] #[property(unbilled)] too_short: duration <= 2,
    #[error] #[property(unbilled)] dropped: duration >= 2 * HOUR,
    #[base] under_20_minutes: (3..1_200).contains(&duration),
    long: _,
})]
// Of the calls that span a change, only those centred on it are tested.
#[category(#[partial] start {
    #[base] #[when(day.normal && !unbilled)]
    within_day: time >= 0 && end < DAY,
    #[when(day.normal && !unbilled)]
    over_midnight: time < DAY && time + end == 2 * DAY,
    illegal: !(0..DAY).contains(&time),

    #[single] #[when(day.march_change && !unbilled)]
    before_march_change: time >= 0 && end < 2 * HOUR,
    #[when(day.march_change && !unbilled)]
    over_march_change: time < 2 * HOUR && time + end == 4 * HOUR,
    #[single] #[when(day.march_change && !unbilled)]
    skipped_hour: (2 * HOUR..3 * HOUR).contains(&time),
    #[error] #[when(day.march_change && !unbilled)]
    rest_of_march_day: time >= 3 * HOUR && end < DAY,
    #[single] #[when(day.march_change && !unbilled)]
    over_march_midnight: time < DAY && time + end == 2 * DAY,

    #[single] #[when(day.october_change && !unbilled)]
    before_october_change: time >= 0 && end < 3 * HOUR,
    #[when(day.october_change && !unbilled)]
    over_october_change: time < 3 * HOUR && time + end == 6 * HOUR,
    #[single] #[when(day.october_change && !unbilled)]
    rest_of_october_day: time >= 3 * HOUR && end < DAY,
    #[single] #[when(day.october_change && !unbilled)]
    over_october_midnight: time < DAY && time + end == 2 * DAY,
})]
fn bills_call(day: i32, duration: i32, start: i32, #[frame] frame: _) {
    oracle::daylight::check(day, duration, start);
    let clock_shift = bill(day, duration, start).map(|bill| bill.end - start - duration);
    assert_eq!(clock_shift == Ok(HOUR), frame.start.over_march_change);
    assert_eq!(clock_shift == Ok(-HOUR), frame.start.over_october_change);
}
