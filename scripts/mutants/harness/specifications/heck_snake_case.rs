use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[define(humps = text.as_bytes().windows(2).any(|w| w[0].is_ascii_lowercase() && w[1].is_ascii_uppercase()))]
#[define(acronym = text.as_bytes().windows(3).any(|w| w[0].is_ascii_uppercase() && w[1].is_ascii_uppercase() && w[2].is_ascii_lowercase()))]
#[category(length { #[single] empty: text.is_empty(), #[base] some: _ })]
#[category(humps { #[base] some: humps, none: _ })]
#[category(acronym { before_word: acronym, #[base] none: _ })]
#[category(separators {
    #[base] none: !text.contains(['_', '-', ' ']),
    outer: text.starts_with(['_', '-', ' ']) || text.ends_with(['_', '-', ' ']),
    inner: _,
})]
#[category(digits { some: text.contains(|c: char| c.is_ascii_digit()), #[base] none: _ })]
#[category(alphabet { #[base] ascii: text.is_ascii(), unicode: _ })]
fn converts(text: &str) {
    harness::crates::heck_snake_case(text);
}
