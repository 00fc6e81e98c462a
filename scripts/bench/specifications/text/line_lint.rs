use cp_runtime::cp_test;

#[cp_test]
#[category(long { some: text.lines().any(|l| l.len() > 80), none: _ })]
#[category(lines { none: text.lines().count() == 0, one: text.lines().count() == 1, many: _ })]
#[category(ending { newline: text.ends_with('\n'), open: _ })]
#[category(tabs { some: text.contains('\t'), none: _ })]
fn lines_hold_no_break(text: &str) {
    assert!(text.lines().all(|line| !line.contains('\n')));
}
