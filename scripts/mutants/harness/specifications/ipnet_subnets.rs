use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[assume(min_prefix <= 32)]
#[category(range { #[error] reversed: start > end, one_address: start == end, #[base] small: start < end && end - start < 256, large: _ })]
#[category(start { #[single] lowest: start == 0, #[base] aligned: start > 0 && start % 256 == 0, unaligned: _ })]
#[category(end { #[single] highest: end == u32::MAX, #[base] aligned: end < u32::MAX && end % 256 == 255, unaligned: _ })]
#[category(limit { #[base] none: min_prefix == 0, wide: (1..=24).contains(&min_prefix), narrow: _, hosts: min_prefix == 32 })]
fn lists_subnets(start: u32, end: u32, min_prefix: u8) {
    harness::crates::ipnet_subnets(start, end, min_prefix);
}
