use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[define(is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0))]
#[define(days = match month { 2 => if is_leap { 29 } else { 28 }, 4 | 6 | 9 | 11 => 30, _ => 31 })]
#[assume((1970..=9999).contains(&year) && (1..=12).contains(&month) && day >= 1 && day <= days)]
#[assume(hour < 24 && minute < 60 && second < 60)]
#[category(era { last_century: year < 2000, #[base] this_century: (2000..2100).contains(&year), later: _ })]
#[category(leap { #[base] common: year % 4 != 0, leap: year % 4 == 0 && year % 100 != 0, century: year % 100 == 0 && !is_leap, fourth_century: _ })]
#[category(month { january: month == 1, february: month == 2, march: month == 3, #[base] other: _, december: month == 12 })]
#[category(day { first: day == 1, #[base] middle: _, last: day == days })]
#[category(time { midnight: hour == 0 && minute == 0 && second == 0, #[base] other: _ })]
fn formats(year: u16, month: u8, day: u8, hour: u8, minute: u8, second: u8) {
    harness::crates::httpdate_format(year, month, day, hour, minute, second);
}
