use cp_runtime::cp_test;

#[cp_test]
#[category(words { none: text.split_whitespace().next().is_none(), one: text.split_whitespace().count() == 1, many: _ })]
#[category(capitals { all: text.split_whitespace().all(|w| w.starts_with(char::is_uppercase)), not_all: _ })]
#[category(small_word { yes: text.split_whitespace().any(|w| w == "of" || w == "the"), no: _ })]
#[category(hyphen { yes: text.contains('-'), no: _ })]
#[category(padding { yes: text.trim().len() < text.len(), no: _ })]
fn case_keeps_the_words(text: &str) {
    assert_eq!(text.to_ascii_uppercase().split_whitespace().count(), text.split_whitespace().count());
}
