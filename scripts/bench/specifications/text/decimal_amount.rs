use cp_runtime::cp_test;

#[cp_test]
#[define(point = amount.split_once('.'))]
#[category(cents { none: point.is_none(), two: point.is_some_and(|(_, c)| c.len() == 2), fewer: point.is_some_and(|(_, c)| c.len() < 2), more: _ })]
#[category(whole { missing: amount.is_empty() || amount.starts_with('.'), given: _ })]
#[category(characters { clean: amount.chars().all(|c| c.is_ascii_digit() || c == '.' || c == '-'), grouped: amount.contains(','), junk: _ })]
#[category(minus { leading: amount.rfind('-') == Some(0), none: !amount.contains('-'), #[error] misplaced: _ })]
#[category(points { #[error] several: amount.find('.') != amount.rfind('.'), at_most_one: _ })]
fn a_comma_is_no_number(amount: &str) {
    assert!(!amount.contains(',') || amount.parse::<f64>().is_err());
}
