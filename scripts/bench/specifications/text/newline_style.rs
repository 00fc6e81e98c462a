use cp_runtime::cp_test;

#[cp_test]
#[define(crlf = text.matches("\r\n").count())]
#[define(lf = text.matches('\n').count())]
#[category(style { none: lf == 0, unix: lf > 0 && crlf == 0, windows: lf > 0 && crlf == lf, mixed: _ })]
#[category(lone_return { yes: text.matches('\r').count() > crlf, no: _ })]
#[category(last { terminated: text.ends_with('\n'), open: _ })]
#[category(mark { bom: text.starts_with('\u{feff}'), none: _ })]
fn normalising_keeps_the_breaks(text: &str) {
    assert_eq!(text.replace("\r\n", "\n").matches('\n').count(), text.matches('\n').count());
}
