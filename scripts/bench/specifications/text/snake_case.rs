use cp_runtime::cp_test;

#[cp_test]
#[category(start { upper: name.starts_with(char::is_uppercase), underscore: name.starts_with('_'), other: _ })]
#[category(capitals { none: name.chars().filter(|c| c.is_uppercase()).count() == 0, one: name.chars().filter(|c| c.is_uppercase()).count() == 1, many: _ })]
#[category(acronym { yes: name.as_bytes().windows(2).any(|w| w[0].is_ascii_uppercase() && w[1].is_ascii_uppercase()), no: _ })]
#[category(digits { some: name.chars().any(|c| c.is_ascii_digit()), none: _ })]
#[category(size { #[single] empty: name.is_empty(), one: name.len() == 1, more: _ })]
fn lowering_leaves_no_capital(name: &str) {
    assert!(!name.to_ascii_lowercase().contains(|c: char| c.is_ascii_uppercase()));
}
