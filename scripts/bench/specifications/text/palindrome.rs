use cp_runtime::cp_test;

#[cp_test]
#[category(reads { same: s.chars().eq(s.chars().rev()), differs: _ })]
#[category(size { #[single] empty: s.is_empty(), one: s.chars().count() == 1, even: !s.is_empty() && s.chars().count() % 2 == 0, odd: _ })]
#[category(ends { same: s.chars().next() == s.chars().last(), differ: _ })]
#[category(letters { only: s.chars().all(|c| c.is_ascii_alphabetic()), mixed: _ })]
fn reversing_twice_changes_nothing(s: &str) {
    assert_eq!(s.chars().rev().collect::<String>().chars().rev().collect::<String>(), s);
}
