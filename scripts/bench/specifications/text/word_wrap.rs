use cp_runtime::cp_test;

#[cp_test]
#[assume(width <= 200)]
#[category(words { none: text.split_whitespace().count() == 0, one: text.split_whitespace().count() == 1, many: _ })]
#[category(longest { overlong: text.split_whitespace().any(|w| w.len() > width), fits: _ })]
#[category(width { #[error] zero: width == 0, narrow: (1..10).contains(&width), wide: _ })]
#[category(whole { fits: text.len() <= width, wraps: _ })]
#[category(breaks { some: text.contains('\n'), none: _ })]
fn words_are_no_longer_than_the_text(text: &str, width: usize) {
    assert!(text.split_whitespace().all(|word| word.len().min(width) <= text.len()));
}
