use cp_runtime::cp_test;

#[cp_test]
#[category(length { shorter: a.chars().count() < b.chars().count(), longer: a.chars().count() > b.chars().count(), same: _ })]
#[category(relation { equal: a == b, prefix: a != b && b.starts_with(a), differ: _ })]
#[category(first { #[single] empty: a.is_empty(), ascii: !a.is_empty() && a.is_ascii(), wide: _ })]
#[category(case { folded: a.eq_ignore_ascii_case(b), distinct: _ })]
fn mismatches_are_few(a: &str, b: &str) {
    assert!(a.chars().zip(b.chars()).filter(|(x, y)| x != y).count() <= a.len().min(b.len()));
}
