use cp_examples::char_search::index_of;
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[define(count = text.chars().count())]
#[define(found = text.chars().position(|c| c == needle))]
#[category(length {
    empty: text.is_empty(),
    small: (3..5).contains(&count),
    #[base] nominal: count >= 5,
    #[single] one: count == 1,
    #[single] two: count == 2,
})]
#[category(#[when(!length.empty)] occurrences {
    none: !text.contains(needle),
    one: text.matches(needle).count() == 1,
    #[base] #[when(!length.one)] several: text.matches(needle).count() > 1,
})]
#[category(#[when(!length.empty && !occurrences.none)] position {
    first: found == Some(0),
    #[when(occurrences.one && (length.nominal || length.small || length.two))]
    last: found == Some(count - 1),
    #[base] #[when(length.nominal || length.small)]
    middle: found.is_some_and(|index| index > 0 && index < count - 1),
})]
fn finds_character(text: &str, needle: char, #[frame] frame: _) {
    oracle::char_search::check(text, needle);
    assert_eq!(index_of(text, needle) == Some(0), frame.position.first);
}
