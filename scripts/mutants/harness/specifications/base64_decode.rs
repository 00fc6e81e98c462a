use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[define(symbols = text.trim_end_matches('='))]
#[define(pads = text.len() - symbols.len())]
#[category(length { #[single] empty: text.is_empty(), short: (1..=4).contains(&text.len()), #[base] medium: _, long: text.len() > 40 })]
#[category(last_quad {
    #[base] full: symbols.len() % 4 == 0,
    #[error] one: symbols.len() % 4 == 1,
    two: symbols.len() % 4 == 2,
    three: _,
})]
#[category(padding { #[base] none: pads == 0, one: pads == 1, two: pads == 2, #[error] more: _ })]
#[category(symbols {
    #[base] common: symbols.bytes().all(|b| b.is_ascii_alphanumeric()),
    standard: symbols.contains(['+', '/']) && symbols.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'+' || b == b'/'),
    url: symbols.contains(['-', '_']) && symbols.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-' || b == b'_'),
    #[error] inner_padding: symbols.contains('='),
    #[error] invalid: _,
})]
fn decodes(
    text: &str,
    #[auto] url_safe: bool,
    #[values("canonical", "none", "indifferent")] mode: &str,
    #[auto] allow_trailing_bits: bool,
) {
    harness::crates::base64_decode(text, url_safe, mode, allow_trailing_bits);
}
