use cp_runtime::cp_test;

#[cp_test]
#[define(opens = text.matches('{').count())]
#[define(closes = text.matches('}').count())]
#[category(holes { none: opens == 0, one: opens == 1, many: _ })]
#[category(balance { even: opens == closes, #[error] unclosed: opens > closes, #[error] stray: _ })]
#[category(escaped { yes: text.contains("{{"), no: _ })]
#[category(anonymous { yes: text.contains("{}"), no: _ })]
#[category(value { empty: value.is_empty(), braces: value.contains('{'), plain: _ })]
fn text_without_holes_stays(text: &str, value: &str) {
    assert!(text.contains('{') || text.replace("{}", value) == text);
}
