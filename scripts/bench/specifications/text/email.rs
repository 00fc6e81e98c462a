use cp_runtime::cp_test;

#[cp_test]
#[define(parts = address.split_once('@'))]
#[category(at { #[error] none: !address.contains('@'), one: address.matches('@').count() == 1, #[error] many: _ })]
#[category(local { empty: parts.is_some_and(|(l, _)| l.is_empty()), long: parts.is_some_and(|(l, _)| l.len() > 64), usual: _ })]
#[category(domain { dotted: parts.is_some_and(|(_, d)| d.contains('.')), bare: _ })]
#[category(dots { none: !address.contains('.'), double: address.contains(".."), single: _ })]
#[category(tag { plus: parts.is_some_and(|(l, _)| l.contains('+')), none: _ })]
fn the_parts_make_the_whole(address: &str) {
    assert!(address.split_once('@').is_none_or(|(local, domain)| format!("{local}@{domain}") == address));
}
