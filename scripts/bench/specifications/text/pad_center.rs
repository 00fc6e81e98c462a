use cp_runtime::cp_test;

#[cp_test]
#[assume(width <= 100)]
#[define(count = text.chars().count())]
#[category(room { none: count >= width, even: count < width && (width - count) % 2 == 0, odd: _ })]
#[category(text { empty: text.is_empty(), ascii: !text.is_empty() && text.is_ascii(), wide: _ })]
#[category(bytes { over: text.len() > width, within: _ })]
#[category(fill { space: fill == ' ', in_text: fill != ' ' && text.contains(fill), other: _ })]
fn padding_reaches_the_width(text: &str, width: usize, fill: char) {
    assert!(format!("{text:^width$}{fill}").chars().count() > width);
}
