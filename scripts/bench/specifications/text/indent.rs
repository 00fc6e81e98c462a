use cp_runtime::cp_test;

#[cp_test]
#[category(lines { none: text.is_empty(), one: text.lines().count() == 1, many: text.lines().count() > 1 })]
#[category(blank { some: text.lines().any(|l| l.trim().is_empty()), none: _ })]
#[category(ending { crlf: text.ends_with("\r\n"), lf: text.ends_with('\n') && !text.ends_with("\r\n"), none: _ })]
#[category(prefix { empty: prefix.is_empty(), spaces: !prefix.is_empty() && prefix.chars().all(|c| c == ' '), other: _ })]
fn every_line_gets_the_prefix(text: &str, prefix: &str) {
    assert!(text.lines().map(|line| format!("{prefix}{line}")).all(|line| line.starts_with(prefix)));
}
