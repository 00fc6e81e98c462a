use cp_runtime::cp_test;

#[cp_test]
#[define(number = s.trim_end_matches(char::is_alphabetic))]
#[category(unit { millis: s.ends_with("ms"), seconds: s.ends_with('s') && !s.ends_with("ms"), hours: s.ends_with('h'), none: number.len() == s.len(), #[error] unknown: _ })]
#[category(number { zero: number.parse::<u64>() == Ok(0), positive: number.parse::<u64>().is_ok_and(|n| n > 0), invalid: _ })]
#[category(fraction { yes: s.contains('.'), no: _ })]
#[category(space { yes: s.contains(' '), no: _ })]
fn the_number_comes_first(s: &str) {
    assert!(s.starts_with(s.trim_end_matches(char::is_alphabetic)));
}
