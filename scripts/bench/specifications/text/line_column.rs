use cp_runtime::cp_test;

#[cp_test]
#[assume(text.is_char_boundary(offset))]
#[define(before = &text[..offset])]
#[category(line { first: !before.contains('\n'), second: before.matches('\n').count() == 1, later: _ })]
#[category(column { start: offset == 0 || before.ends_with('\n'), inside: _ })]
#[category(place { end: offset == text.len(), on_break: text[offset..].starts_with('\n'), other: _ })]
#[category(text { one_line: !text.contains('\n'), crlf: text.contains("\r\n"), lf: _ })]
#[category(width { ascii: before.is_ascii(), wide: _ })]
fn a_line_number_is_within_the_text(text: &str, offset: usize) {
    assert!(text[..offset].matches('\n').count() <= text.matches('\n').count());
}
