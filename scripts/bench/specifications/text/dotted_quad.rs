use cp_runtime::cp_test;

#[cp_test]
#[category(parts { #[error] few: s.split('.').count() < 4, four: s.split('.').count() == 4, #[error] many: _ })]
#[category(octets { valid: s.split('.').all(|p| p.parse::<u8>().is_ok()), empty: s.split('.').any(|p| p.is_empty()), invalid: _ })]
#[category(zeros { leading: s.split('.').any(|p| p.len() > 1 && p.starts_with('0')), none: _ })]
#[category(network { loopback: s.starts_with("127."), other: _ })]
fn an_address_has_four_parts(s: &str) {
    assert!(s.parse::<std::net::Ipv4Addr>().is_err() || s.split('.').count() == 4);
}
