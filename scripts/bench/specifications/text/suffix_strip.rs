use cp_runtime::cp_test;

#[cp_test]
#[category(prefix { has: word.starts_with(prefix), lacks: _ })]
#[category(suffix { has: word.ends_with(suffix), lacks: _ })]
#[category(room { overlap: prefix.len() + suffix.len() > word.len(), exact: prefix.len() + suffix.len() == word.len(), spare: _ })]
#[category(affixes { same: prefix == suffix, differ: _ })]
#[category(empty { both: prefix.is_empty() && suffix.is_empty(), one: prefix.is_empty() != suffix.is_empty(), neither: _ })]
fn the_stem_is_what_remains(word: &str, prefix: &str, suffix: &str) {
    let stem = word.strip_prefix(prefix).and_then(|rest| rest.strip_suffix(suffix));
    assert!(stem.is_none_or(|stem| [prefix, stem, suffix].concat() == word));
}
