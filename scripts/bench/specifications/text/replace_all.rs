use cp_runtime::cp_test;

#[cp_test]
#[category(needle { #[single] empty: from.is_empty(), one: from.len() == 1, longer: _ })]
#[category(found { no: !text.contains(from), whole: text == from, part: _ })]
#[category(start { yes: text.starts_with(from), no: _ })]
#[category(growth { shrinks: to.len() < from.len(), same: to.len() == from.len(), grows: _ })]
#[category(again { yes: to.contains(from), no: _ })]
fn nothing_found_changes_nothing(text: &str, from: &str, to: &str) {
    assert!(text.contains(from) || text.replace(from, to) == text);
}
