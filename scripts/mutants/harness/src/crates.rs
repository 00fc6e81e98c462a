//! Calls each published function with plain parameters, and describes what it returned.

use std::fmt::Debug;
use std::time::{Duration, UNIX_EPOCH};

use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::{Engine, alphabet};
use bytesize::ByteSize;
use glob::{MatchOptions, Pattern};
use heck::ToSnakeCase;
use ipnet::Ipv4Subnets;

const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];
/// From that of 1 January 1970.
const WEEKDAYS: [&str; 7] = [
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
    "Monday",
    "Tuesday",
    "Wednesday",
];

fn describe(result: impl Debug) -> String {
    format!("{result:?}")
}

fn base64_engine(url_safe: bool, config: GeneralPurposeConfig) -> GeneralPurpose {
    let alphabet = if url_safe {
        alphabet::URL_SAFE
    } else {
        alphabet::STANDARD
    };
    GeneralPurpose::new(&alphabet, config)
}

pub fn base64_decode(text: &str, url_safe: bool, mode: &str, allow_trailing_bits: bool) -> String {
    let mode = match mode {
        "canonical" => DecodePaddingMode::RequireCanonical,
        "none" => DecodePaddingMode::RequireNone,
        _ => DecodePaddingMode::Indifferent,
    };
    let config = GeneralPurposeConfig::new()
        .with_decode_padding_mode(mode)
        .with_decode_allow_trailing_bits(allow_trailing_bits);
    describe(base64_engine(url_safe, config).decode(text))
}

pub fn base64_encode(bytes: &[u8], url_safe: bool, padded: bool) -> String {
    let config = GeneralPurposeConfig::new().with_encode_padding(padded);
    base64_engine(url_safe, config).encode(bytes)
}

pub fn bytesize_display(bytes: u64, si: bool, short: bool, width: usize) -> String {
    let display = ByteSize(bytes).display();
    let display = match (si, short) {
        (false, false) => display.iec(),
        (false, true) => display.iec_short(),
        (true, false) => display.si(),
        (true, true) => display.si_short(),
    };
    match width {
        0 => display.to_string(),
        _ => format!("{display:>width$}"),
    }
}

pub fn bytesize_parse(
    whole: Option<u32>,
    fraction: Option<u16>,
    spaces: u8,
    unit: &str,
    lower_case: bool,
) -> String {
    let whole = whole.map_or(String::new(), |number| number.to_string());
    let fraction = fraction.map_or(String::new(), |digits| format!(".{digits}"));
    let text = format!("{whole}{fraction}{}{unit}", " ".repeat(spaces.into()));
    let text = if lower_case {
        text.to_lowercase()
    } else {
        text
    };
    describe(text.parse::<ByteSize>().map(|size| size.0))
}

/// The pattern and the text share their ends, so that the middle decides.
pub fn glob_matches(
    before: &str,
    wildcard: &str,
    after: &str,
    middle: &str,
    case_sensitive: bool,
    require_literal_separator: bool,
    require_literal_leading_dot: bool,
) -> String {
    let options = MatchOptions {
        case_sensitive,
        require_literal_separator,
        require_literal_leading_dot,
    };
    let pattern = format!(
        "{}{wildcard}{}",
        Pattern::escape(before),
        Pattern::escape(after)
    );
    let text = format!("{before}{middle}{after}");
    describe(Pattern::new(&pattern).map(|pattern| pattern.matches_with(&text, options)))
}

pub fn heck_snake_case(text: &str) -> String {
    text.to_snake_case()
}

pub fn hex_decode(text: &str, room: usize) -> String {
    let mut bytes = vec![0; room];
    describe(hex::decode_to_slice(text, &mut bytes).map(|()| bytes))
}

/// Counts years from March, which puts a leap day last.
pub fn days_since_1970(year: u16, month: u8, day: u8) -> i64 {
    let year = i64::from(year) - i64::from(month < 3);
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let since_march = (153 * ((i64::from(month) + 9) % 12) + 2) / 5;
    365 * year + leap_days + since_march + i64::from(day) - 719_469
}

pub fn httpdate_format(year: u16, month: u8, day: u8, hour: u8, minute: u8, second: u8) -> String {
    let days = u64::try_from(days_since_1970(year, month, day)).expect("the year is from 1970 on");
    let minutes = (days * 24 + u64::from(hour)) * 60 + u64::from(minute);
    httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(minutes * 60 + u64::from(second)))
}

/// A `typo` replaces the character at a position, or follows the last one.
pub fn httpdate_parse(
    form: &str,
    year: u16,
    month: u8,
    day: u8,
    hour: u8,
    minute: u8,
    second: u8,
    right_weekday: bool,
    typo: Option<(usize, char)>,
) -> String {
    let days = days_since_1970(year, month, day) + i64::from(!right_weekday);
    let weekday = WEEKDAYS[days.rem_euclid(7) as usize];
    let month = MONTHS[usize::from(month) - 1];
    let time = format!("{hour:02}:{minute:02}:{second:02}");
    let mut text = match form {
        "imf" => format!("{weekday:.3}, {day:02} {month} {year:04} {time} GMT"),
        "rfc850" => format!("{weekday}, {day:02}-{month}-{:02} {time} GMT", year % 100),
        _ => format!("{weekday:.3} {month} {day:2} {time} {year:04}"),
    };
    match typo {
        Some((at, typed)) if at < text.len() => text.replace_range(at..=at, &typed.to_string()),
        Some((_, typed)) => text.push(typed),
        None => {}
    }
    describe(httpdate::parse_http_date(&text))
}

/// A range can have billions of subnets, so this takes the first hundred.
pub fn ipnet_subnets(start: u32, end: u32, min_prefix: u8) -> String {
    let subnets = Ipv4Subnets::new(start.into(), end.into(), min_prefix);
    describe(Vec::from_iter(subnets.take(100)))
}

pub fn num_integer_binomial(n: u64, k: u64) -> String {
    describe(num_integer::binomial(n, k))
}

pub fn shlex_split(line: &str) -> String {
    describe(shlex::split(line))
}
