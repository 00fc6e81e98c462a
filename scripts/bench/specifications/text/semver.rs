use cp_runtime::cp_test;

#[cp_test]
#[define(core = version.split_once('-').map_or(version, |(front, _)| front))]
#[category(parts { #[error] few: core.split('.').count() < 3, three: core.split('.').count() == 3, #[error] many: _ })]
#[category(numbers { valid: core.split('.').all(|p| p.parse::<u32>().is_ok()), invalid: _ })]
#[category(pre { some: version.contains('-'), none: _ })]
#[category(prefix { v: version.starts_with('v'), none: _ })]
fn has_a_first_part(version: &str) {
    assert!(version.starts_with(version.split('.').next().unwrap()));
}
