use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[define(is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0))]
#[define(days = match month { 2 => if is_leap { 29 } else { 28 }, 4 | 6 | 9 | 11 => 30, _ => 31 })]
#[assume(year <= 9999 && (1..=12).contains(&month) && day < 100 && hour < 100 && minute < 100 && second < 100)]
#[assume(typo.is_none_or(|(at, _)| at < 33))]
#[category(year { #[error] early: year < 1970, last_century: (1970..2000).contains(&year), #[base] near: (2000..2070).contains(&year), far: _ })]
#[category(leap { #[base] common: year % 4 != 0, leap: year % 4 == 0 && year % 100 != 0, century: year % 100 == 0 && !is_leap, fourth_century: _ })]
#[category(month { january: month == 1, february: month == 2, #[base] later: _ })]
#[category(day { #[error] zero: day == 0, one_digit: (1..10).contains(&day), #[base] two_digits: _, #[error] past_the_end: day > days })]
#[category(hour { #[base] valid: hour < 24, #[error] invalid: _ })]
#[category(minute { #[base] valid: minute < 60, #[error] invalid: _ })]
#[category(second { #[base] valid: second < 60, #[error] invalid: _ })]
#[category(weekday { #[base] right: right_weekday, #[error] wrong: _ })]
#[category(typo { #[base] none: typo.is_none(), #[error] ascii: typo.is_some_and(|(_, c)| c.is_ascii()), #[error] unicode: _ })]
fn parses(
    #[values("imf", "rfc850", "asctime")] form: &str,
    year: u16,
    month: u8,
    day: u8,
    hour: u8,
    minute: u8,
    second: u8,
    right_weekday: bool,
    typo: Option<(usize, char)>,
) {
    harness::crates::httpdate_parse(
        form,
        year,
        month,
        day,
        hour,
        minute,
        second,
        right_weekday,
        typo,
    );
}
