use cp_runtime::cp_test;

#[cp_test]
#[category(case { lower: !title.chars().any(|c| c.is_uppercase()), mixed: _ })]
#[category(words { none: title.trim().is_empty(), one: title.split_whitespace().count() == 1, many: title.split_whitespace().count() > 1 })]
#[category(punctuation { some: title.chars().any(|c| c.is_ascii_punctuation()), none: _ })]
#[category(edges { dash: title.starts_with('-') || title.ends_with('-'), clean: _ })]
#[category(gaps { double: title.contains("  "), single: _ })]
fn a_slug_has_no_spaces(title: &str) {
    assert!(!title.split_whitespace().collect::<Vec<_>>().join("-").contains(' '));
}
