use cp_runtime::cp_test;

fn is_start(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn is_identifier(s: &str) -> bool {
    s.chars().next().is_some_and(is_start) && s.chars().all(|c| c.is_alphanumeric() || c == '_')
}

#[cp_test]
#[category(valid { yes: is_identifier(name), no: _ })]
#[category(first { #[single] none: name.is_empty(), digit: name.starts_with(|c: char| c.is_ascii_digit()), underscore: name.starts_with('_'), other: _ })]
#[category(keyword { yes: ["fn", "let", "self", "match"].contains(&name), raw: name.starts_with("r#"), no: _ })]
#[category(text { ascii: name.len() == name.chars().count(), wide: _ })]
#[category(size { short: name.len() <= 31, long: _ })]
fn an_identifier_can_grow(name: &str) {
    assert!(!is_identifier(name) || is_identifier(&format!("{name}_1")));
}
