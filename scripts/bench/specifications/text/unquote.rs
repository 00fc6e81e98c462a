use cp_runtime::cp_test;

#[cp_test]
#[define(inner = s.strip_prefix('"').and_then(|r| r.strip_suffix('"')))]
#[category(form { quoted: inner.is_some(), #[error] unclosed: inner.is_none() && s.starts_with('"'), bare: _ })]
#[category(content { empty: inner == Some(""), other: _ })]
#[category(escapes { none: !s.contains('\\'), quote: s.contains("\\\""), other: _ })]
#[category(dangling { yes: inner.is_some_and(|i| i.ends_with('\\')), no: _ })]
#[category(quotes { few: s.matches('"').count() <= 2, more: _ })]
fn unquoting_takes_two_bytes(s: &str) {
    assert!(s.strip_prefix('"').and_then(|r| r.strip_suffix('"')).is_none_or(|inner| inner.len() + 2 == s.len()));
}
