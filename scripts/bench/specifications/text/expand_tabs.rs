use cp_runtime::cp_test;

#[cp_test]
#[assume(stop >= 1 && stop <= 16)]
#[category(tabs { none: !line.contains('\t'), one: line.matches('\t').count() == 1, many: _ })]
#[category(first { on_stop: line.find('\t').is_some_and(|i| i % 4 == 0), off_stop: line.find('\t').is_some_and(|i| i % 4 != 0), none: _ })]
#[category(trailing { yes: line.ends_with('\t'), no: _ })]
#[category(stop { one: stop == 1, beyond: stop > 1 && stop > line.len(), within: _ })]
#[category(text { ascii: line.is_ascii(), wide: _ })]
fn expanding_never_shortens(line: &str, stop: usize) {
    assert!(line.replace('\t', &" ".repeat(stop)).len() >= line.len());
}
