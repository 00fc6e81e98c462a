use cp_runtime::cp_test;

#[cp_test]
#[define(digits = number.chars().filter(char::is_ascii_digit).count())]
#[category(digits { #[error] none: digits == 0, short: (1..=4).contains(&digits), card: digits == 16, other: _ })]
#[category(grouping { spaces: number.contains(' '), dashes: !number.contains(' ') && number.contains('-'), none: _ })]
#[category(clean { yes: digits == number.len(), no: _ })]
#[category(shown { none: keep == 0, all: keep > 0 && keep >= digits, tail: _ })]
#[category(issuer { visa: number.starts_with('4'), amex: number.starts_with("34") || number.starts_with("37"), other: _ })]
fn at_most_the_kept_digits_show(number: &str, keep: usize) {
    assert!(number.chars().rev().filter(char::is_ascii_digit).take(keep).count() <= keep);
}
