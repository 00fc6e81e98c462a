use cp_runtime::cp_test;

#[cp_test]
#[assume(spans.iter().all(|s| s.0 <= s.1))]
#[category(spans { none: spans.is_empty(), one: spans.len() == 1, many: _ })]
#[category(bounds { inside: spans.iter().all(|s| s.1 <= text.len()), #[error] outside: _ })]
#[category(whole { yes: spans.iter().any(|s| s.0 == 0 && s.1 == text.len()), no: _ })]
#[category(empty_span { yes: spans.iter().any(|s| s.0 == s.1), no: _ })]
#[category(order { disjoint: spans.windows(2).all(|w| w[0].1 <= w[1].0), tangled: _ })]
#[category(text { empty: text.is_empty(), ascii: !text.is_empty() && text.is_ascii(), wide: _ })]
fn a_span_has_its_length(text: &str, spans: &[(usize, usize)]) {
    assert!(spans.iter().all(|s| text.get(s.0..s.1).is_none_or(|part| part.len() == s.1 - s.0)));
}
