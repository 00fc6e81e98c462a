use cp_runtime::cp_test;

#[cp_test]
#[category(delimiter { inside: field.contains(delimiter), absent: _ })]
#[category(kind { comma: delimiter == ',', tab: delimiter == '\t', other: _ })]
#[category(quotes { none: field.matches('"').count() == 0, one: field.matches('"').count() == 1, more: _ })]
#[category(padding { padded: field.trim() != field, tight: _ })]
#[category(size { empty: field.is_empty(), filled: _ })]
fn doubled_quotes_are_undone(field: &str, delimiter: char) {
    let written = format!("{}{delimiter}", field.replace('"', "\"\""));
    assert_eq!(written.strip_suffix(delimiter).unwrap().replace("\"\"", "\""), field);
}
