use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[category(length { #[single] empty: bytes.is_empty(), short: (1..=3).contains(&bytes.len()), #[base] medium: _, long: bytes.len() > 40 })]
#[category(last_group { #[base] full: bytes.len() % 3 == 0, one: bytes.len() % 3 == 1, two: _ })]
#[category(content { #[base] binary: bytes.iter().any(|&b| b >= 128), ascii: _ })]
fn encodes(bytes: &[u8], #[auto] url_safe: bool, #[auto] padded: bool) {
    harness::crates::base64_encode(bytes, url_safe, padded);
}
