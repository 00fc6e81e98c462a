use cp_runtime::cp_test;

#[cp_test]
#[define(name = line.split_once(':').map(|(n, _)| n))]
#[define(value = line.split_once(':').map(|(_, v)| v.trim()))]
#[category(name {
    #[error] missing: name.is_none(),
    #[error] empty: name == Some(""),
    length: name.is_some_and(|n| n.eq_ignore_ascii_case("content-length")),
    other: _,
})]
#[category(value { empty: value == Some(""), number: value.is_some_and(|v| v.parse::<u32>().is_ok()), text: _ })]
#[category(ending { crlf: line.ends_with("\r\n"), none: _ })]
#[category(folded { yes: line.starts_with([' ', '\t']), no: _ })]
fn a_name_is_shorter_than_its_line(line: &str) {
    assert!(line.split_once(':').is_none_or(|(name, _)| name.len() < line.len()));
}
