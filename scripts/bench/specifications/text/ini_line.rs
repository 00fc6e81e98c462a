use cp_runtime::cp_test;

#[cp_test]
#[define(line = raw.trim())]
#[category(kind {
    blank: line.is_empty(),
    comment: line.starts_with(';') || line.starts_with('#'),
    section: line.starts_with('[') && line.ends_with(']'),
    entry: _,
})]
#[category(equals { none: !raw.contains('='), one: raw.matches('=').count() == 1, many: raw.matches('=').count() > 1 })]
#[category(indent { yes: raw.starts_with(' '), no: _ })]
#[category(key { empty: line.starts_with('='), given: _ })]
fn a_key_holds_no_equals_sign(raw: &str) {
    assert!(raw.split_once('=').is_none_or(|(key, _)| !key.contains('=')));
}
