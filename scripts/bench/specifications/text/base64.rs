use cp_runtime::cp_test;

#[cp_test]
#[define(padding = s.len() - s.trim_end_matches('=').len())]
#[category(size { #[single] empty: s.is_empty(), whole: !s.is_empty() && s.len() % 4 == 0, ragged: _ })]
#[category(padding { none: padding == 0, one: padding == 1, two: padding == 2, #[error] more: _ })]
#[category(alphabet { standard: s.contains(['+', '/']), url: !s.contains(['+', '/']) && s.contains(['-', '_']), either: _ })]
#[category(junk { some: s.bytes().any(|b| !b.is_ascii_graphic()), none: _ })]
#[category(early_padding { yes: s.trim_end_matches('=').contains('='), no: _ })]
fn unpadded_text_ends_in_data(s: &str) {
    assert!(!s.trim_end_matches('=').ends_with('='));
}
