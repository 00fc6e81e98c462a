use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[category(words { #[single] empty: line.is_empty(), #[base] several: line.contains([' ', '\t', '\n']), one: _ })]
#[category(single_quotes { #[base] none: !line.contains('\''), unclosed: line.matches('\'').count() % 2 == 1, paired: _ })]
#[category(double_quotes { #[base] none: !line.contains('"'), unclosed: line.matches('"').count() % 2 == 1, paired: _ })]
#[category(escape {
    #[base] none: !line.contains('\\'),
    #[error] dangling: line.ends_with('\\'),
    newline: line.contains("\\\n") && !line.ends_with('\\'),
    other: _,
})]
#[category(comment { #[base] none: !line.contains('#'), starts_word: line.starts_with('#') || line.contains(" #"), elsewhere: _ })]
fn splits(line: &str) {
    harness::crates::shlex_split(line);
}
