use cp_examples::taxi::{Area, tariff};
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[category(holiday {
    yes: holiday,
    #[base] no: !holiday,
})]
#[category(day {
    /// Saturday included.
    #[base] weekday: weekday,
    sunday: !weekday,
})]
#[category(hour {
    early_morning: (0..7).contains(&hour),
    morning: (7..10).contains(&hour),
    #[base] midday: (10..17).contains(&hour),
    early_evening: (17..19).contains(&hour),
    night: (19..24).contains(&hour),
    /// Published as an ordinary choice, so it is combined with all the others.
    illegal: _,
})]
#[category(area {
    #[base] core: area == Area::Core,
    suburb: area == Area::Suburb,
    outside: area == Area::Outside,
})]
fn picks_tariff(holiday: bool, weekday: bool, hour: i32, area: Area, #[frame] frame: _) {
    oracle::taxi::check(holiday, weekday, hour, area);
    let refused = tariff(holiday, weekday, hour, area).is_err();
    assert_eq!(refused, frame.hour.illegal);
}
