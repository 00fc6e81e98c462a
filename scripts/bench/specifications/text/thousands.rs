use cp_runtime::cp_test;

#[cp_test]
#[define(digits = n.unsigned_abs().to_string())]
#[category(sign { negative: n < 0, #[single] zero: n == 0, positive: _ })]
#[category(groups { one: digits.len() <= 3, two: (4..=6).contains(&digits.len()), more: _ })]
#[category(lead { full: digits.len() % 3 == 0, partial: _ })]
#[category(separator { empty: separator.is_empty(), one: separator.chars().count() == 1, long: _ })]
#[category(width { ascii: separator.is_ascii(), wide: _ })]
fn the_digits_come_back(n: i32, separator: &str) {
    assert_eq!(format!("{n}{separator}").strip_suffix(separator).unwrap().parse(), Ok(n));
}
