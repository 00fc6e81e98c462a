use cp_runtime::cp_test;

#[cp_test]
#[assume(starts.windows(2).all(|w| w[0] < w[1]))]
#[category(size { empty: starts.is_empty(), one: starts.len() == 1, few: (2..=4).contains(&starts.len()), many: _ })]
#[category(place { before: starts.first().is_some_and(|&s| offset < s), after: starts.last().is_some_and(|&s| offset > s), within: _ })]
#[category(hit { exact: starts.contains(&offset), between: _ })]
#[category(origin { zero: starts.first() == Some(&0), later: _ })]
fn searching_finds_what_is_there(starts: &[usize], offset: usize) {
    assert_eq!(starts.binary_search(&offset).is_ok(), starts.contains(&offset));
}
