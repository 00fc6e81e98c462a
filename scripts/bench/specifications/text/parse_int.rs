use cp_runtime::cp_test;

#[cp_test]
#[define(digits = s.strip_prefix(['+', '-']).unwrap_or(s))]
#[category(sign { minus: s.starts_with('-'), plus: s.starts_with('+'), none: _ })]
#[category(digits { #[error] none: digits.is_empty(), all: !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()), junk: _ })]
#[category(result { fits: s.parse::<i16>().is_ok(), fails: _ })]
#[category(zeros { leading: digits.len() > 1 && digits.starts_with('0'), none: _ })]
fn a_wider_type_agrees(s: &str) {
    assert!(s.parse::<i16>().ok().is_none_or(|n| s.parse::<i64>() == Ok(n.into())));
}
