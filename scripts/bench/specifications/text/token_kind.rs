use cp_runtime::cp_test;

#[cp_test]
#[category(kind {
    date: cp_runtime::is_match(token, r"^\d{4}-\d{2}-\d{2}$"),
    number: cp_runtime::is_match(token, r"^\d+$"),
    call: cp_runtime::is_match(token, r"^\w+\(\)$"),
    other: _,
})]
#[category(size { short: token.len() < 4, long: _ })]
#[category(text { ascii: token.is_ascii(), wide: _ })]
#[category(zero { leading: token.starts_with('0'), other: _ })]
fn trimming_twice_changes_nothing(token: &str) {
    assert_eq!(token.trim().trim(), token.trim());
}
