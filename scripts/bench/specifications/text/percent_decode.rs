use cp_runtime::cp_test;

#[cp_test]
#[define(escape = s.split_once('%').map(|(_, rest)| rest))]
#[category(escape {
    none: escape.is_none(),
    valid: escape.is_some_and(|r| r.len() >= 2 && r.bytes().take(2).all(|b| b.is_ascii_hexdigit())),
    #[error] truncated: escape.is_some_and(|r| r.len() < 2),
    #[error] malformed: _,
})]
#[category(place { start: s.starts_with('%'), elsewhere: _ })]
#[category(plus { yes: s.contains('+'), no: _ })]
#[category(text { ascii: s.is_ascii(), wide: _ })]
fn decoding_shortens(s: &str) {
    assert!(s.replace("%20", " ").len() <= s.len());
}
