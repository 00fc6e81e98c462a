use cp_runtime::cp_test;

#[cp_test]
#[category(angle { both: s.contains('<') && s.contains('>'), one: s.contains('<') != s.contains('>'), none: _ })]
#[category(ampersand { entity: s.contains("&amp;"), bare: s.contains('&') && !s.contains("&amp;"), none: _ })]
#[category(quotes { some: s.contains(['"', '\'']), none: _ })]
#[category(size { #[single] empty: s.is_empty(), one: s.chars().count() == 1, more: _ })]
#[category(plain { yes: s.chars().all(|c| c.is_alphanumeric()), no: _ })]
fn escaping_removes_angles(s: &str) {
    assert!(!s.replace('&', "&amp;").replace('<', "&lt;").contains('<'));
}
