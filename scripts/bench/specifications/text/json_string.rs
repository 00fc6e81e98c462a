use cp_runtime::cp_test;

#[cp_test]
#[category(control { newline: s.contains('\n'), other: !s.contains('\n') && s.chars().any(|c| c.is_control()), none: _ })]
#[category(backslash { last: s.ends_with('\\'), inner: s.contains('\\') && !s.ends_with('\\'), none: _ })]
#[category(quote { some: s.contains('"'), none: _ })]
#[category(plane { ascii: s.is_ascii(), astral: s.chars().any(|c| c.len_utf16() == 2), basic: _ })]
#[category(size { short: s.len() <= 2, long: _ })]
fn escaping_never_shortens(s: &str) {
    assert!(s.escape_default().count() >= s.chars().count());
}
