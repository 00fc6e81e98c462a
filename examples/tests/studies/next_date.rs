use cp_examples::next_date::Date;
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[category(year {
    #[error] too_early: year < 1582,
    #[error] too_late: year > 2100,
    #[base] valid: _,
})]
#[category(leap {
    yes: year % 400 == 0 || (year % 4 == 0 && year % 100 != 0),
    #[base] no: _,
})]
#[category(month {
    #[error] illegal: !(1..=12).contains(&month),
    /// Thirty days.
    #[base] short: matches!(month, 4 | 6 | 9 | 11),
    february: month == 2,
    december: month == 12,
    long: _,
})]
#[category(day {
    #[error] illegal: day == 0 || day > 31,
    #[base] early: (1..28).contains(&day),
    d28: day == 28,
    #[when(!month.february || leap.yes)] d29: day == 29,
    #[when(!month.february)] d30: day == 30,
    #[when(!month.february && !month.short)] d31: day == 31,
})]
fn next_day(year: i32, month: u8, day: u8, #[frame] frame: _) {
    oracle::next_date::check(year, month, day);
    let next = Date::new(year, month, day).map(Date::next);
    assert_eq!(next.is_err(), frame.is_error());
    if frame.month.december && frame.day.d31 && (1582..2100).contains(&year) {
        assert_eq!(next, Date::new(year + 1, 1, 1));
    }
}
