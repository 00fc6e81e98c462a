use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[assume(room <= 100)]
#[category(length { #[single] empty: text.is_empty(), #[error] odd: text.len() % 2 == 1, one_byte: text.len() == 2, #[base] several: _ })]
#[category(room { #[base] exact: room == text.len() / 2, #[error] short: room < text.len() / 2, #[error] spare: _ })]
#[category(characters { #[base] valid: text.bytes().all(|b| b.is_ascii_hexdigit()), #[error] invalid: _ })]
#[category(letters {
    #[base] lower: text.contains(|c: char| c.is_ascii_lowercase()) && !text.contains(|c: char| c.is_ascii_uppercase()),
    upper: text.contains(|c: char| c.is_ascii_uppercase()) && !text.contains(|c: char| c.is_ascii_lowercase()),
    none: !text.contains(|c: char| c.is_ascii_alphabetic()),
    mixed: _,
})]
fn decodes(text: &str, room: usize) {
    harness::crates::hex_decode(text, room);
}
