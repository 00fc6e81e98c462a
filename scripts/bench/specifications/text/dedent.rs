use cp_runtime::cp_test;

#[cp_test]
#[category(lines { one: text.lines().count() <= 1, two: text.lines().count() == 2, more: _ })]
#[category(indented { all: text.lines().all(|l| l.starts_with(' ')), some_not: _ })]
#[category(first { indented: text.starts_with(' '), flush: _ })]
#[category(tabs { some: text.lines().any(|l| l.starts_with('\t')), none: _ })]
#[category(gap { some: text.contains("\n\n"), none: _ })]
fn dedenting_never_adds(text: &str) {
    assert!(text.lines().map(|line| line.trim_start().len()).sum::<usize>() <= text.len());
}
