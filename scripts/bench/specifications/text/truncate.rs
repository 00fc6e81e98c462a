use cp_runtime::cp_test;

#[cp_test]
#[category(fit { under: text.len() < max, exact: text.len() == max, over: _ })]
#[category(cut { boundary: text.is_char_boundary(max), inside: _ })]
#[category(text { ascii: text.is_ascii(), wide: _ })]
#[category(ellipsis { none: ellipsis.is_empty(), fits: !ellipsis.is_empty() && ellipsis.len() <= max, too_long: _ })]
fn a_cut_is_a_prefix(text: &str, max: usize, ellipsis: &str) {
    assert!(text.starts_with(text.get(..max.saturating_sub(ellipsis.len())).unwrap_or("")));
}
