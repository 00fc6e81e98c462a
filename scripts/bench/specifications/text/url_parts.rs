use cp_runtime::cp_test;

#[cp_test]
#[define(rest = url.split_once("://").map(|(_, r)| r))]
#[category(scheme { http: url.starts_with("http://"), https: url.starts_with("https://"), #[error] none: rest.is_none(), other: _ })]
#[category(path { some: rest.is_some_and(|r| r.contains('/')), none: _ })]
#[category(query { some: url.contains('?'), none: _ })]
#[category(fragment { empty: url.ends_with('#'), some: url.contains('#') && !url.ends_with('#'), none: _ })]
#[category(user { some: rest.is_some_and(|r| r.contains('@')), none: _ })]
fn a_scheme_is_a_prefix(url: &str) {
    assert!(url.split_once("://").is_none_or(|(scheme, _)| url.starts_with(scheme)));
}
