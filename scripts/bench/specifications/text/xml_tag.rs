use cp_runtime::cp_test;

#[cp_test]
#[define(inner = tag.strip_prefix('<').and_then(|r| r.strip_suffix('>')))]
#[category(kind {
    #[error] malformed: inner.is_none(),
    closing: inner.is_some_and(|i| i.starts_with('/')),
    empty: inner.is_some_and(|i| !i.starts_with('/') && i.ends_with('/')),
    opening: _,
})]
#[category(attributes { none: !tag.contains('='), one: tag.matches('=').count() == 1, many: _ })]
#[category(words { one: inner.is_some_and(|i| i.split_whitespace().count() == 1), other: _ })]
#[category(namespace { yes: inner.is_some_and(|i| i.split(' ').next().is_some_and(|n| n.contains(':'))), no: _ })]
#[category(quotes { none: !tag.contains('"'), paired: tag.contains('"') && tag.matches('"').count() % 2 == 0, open: _ })]
fn a_name_starts_with_no_bracket(tag: &str) {
    assert!(!tag.trim_matches(['<', '>']).starts_with('<'));
}
