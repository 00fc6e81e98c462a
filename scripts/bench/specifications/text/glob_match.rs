use cp_runtime::cp_test;

#[cp_test]
#[category(stars { none: !pattern.contains('*'), one: pattern.matches('*').count() == 1, many: _ })]
#[category(anchor { leading: pattern.starts_with('*'), trailing: !pattern.starts_with('*') && pattern.ends_with('*'), neither: _ })]
#[category(literal { same: pattern == name, differs: _ })]
#[category(name { empty: name.is_empty(), starred: name.contains('*'), plain: _ })]
#[category(size { pattern_longer: pattern.len() > name.len(), other: _ })]
fn a_name_matches_its_own_start(pattern: &str, name: &str) {
    assert!(pattern != name || name.starts_with(pattern.split('*').next().unwrap()));
}
