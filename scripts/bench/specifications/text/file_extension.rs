use cp_runtime::cp_test;

#[cp_test]
#[define(name = path.rsplit('/').next().unwrap())]
#[category(dots { none: !name.contains('.'), one: name.matches('.').count() == 1, many: _ })]
#[category(hidden { yes: name.starts_with('.'), no: _ })]
#[category(folder { none: !path.contains('/'), trailing: path.ends_with('/'), some: _ })]
#[category(kind { rust: path.ends_with(".rs"), archive: path.ends_with(".tar.gz"), other: _ })]
fn a_name_holds_no_slash(path: &str) {
    assert!(!path.rsplit('/').next().unwrap().contains('/'));
}
