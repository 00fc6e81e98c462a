use cp_runtime::cp_test;

#[cp_test]
#[category(size { empty: word.is_empty(), filled: _ })]
#[category(safe { yes: word.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.' | '/')), no: _ })]
#[category(quotes { single: word.contains('\'') && !word.contains('"'), double: word.contains('"') && !word.contains('\''), both: word.contains('"') && word.contains('\''), none: _ })]
#[category(space { some: word.contains(char::is_whitespace), none: _ })]
#[category(start { option: word.starts_with("--"), home: word.starts_with('~'), other: _ })]
fn quoting_is_undone(word: &str) {
    assert_eq!(word.replace('\'', "'\\''").replace("'\\''", "'"), word);
}
