use cp_runtime::cp_test;

#[cp_test]
#[category(pairs { none: query.is_empty(), one: !query.is_empty() && !query.contains('&'), several: _ })]
#[category(values { all: query.split('&').all(|p| p.contains('=')), missing: _ })]
#[category(gaps { empty_pair: query.contains("&&"), none: _ })]
#[category(lead { mark: query.starts_with('?'), bare: _ })]
#[category(spaces { plus: query.contains('+'), none: _ })]
fn pairs_join_again(query: &str) {
    assert_eq!(query.split('&').collect::<Vec<_>>().join("&"), query);
}
