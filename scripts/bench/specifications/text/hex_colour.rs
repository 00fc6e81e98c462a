use cp_runtime::cp_test;

#[cp_test]
#[define(digits = s.trim_start_matches('#'))]
#[category(hash { one: s.starts_with('#') && !s.starts_with("##"), #[error] two: s.starts_with("##"), none: _ })]
#[category(size { short: digits.len() == 3, full: digits.len() == 6, alpha: digits.len() == 8, #[error] other: _ })]
#[category(digits { hex: digits.chars().all(|c| c.is_ascii_hexdigit()), other: _ })]
#[category(case { upper: s.chars().any(|c| c.is_ascii_uppercase()), lower: _ })]
#[category(text { ascii: s.is_ascii(), wide: _ })]
fn case_does_not_matter(s: &str) {
    assert_eq!(u32::from_str_radix(s, 16).ok(), u32::from_str_radix(&s.to_ascii_uppercase(), 16).ok());
}
