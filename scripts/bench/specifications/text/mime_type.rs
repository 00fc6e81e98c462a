use cp_runtime::cp_test;

#[cp_test]
#[define(essence = value.split(';').next().unwrap().trim())]
#[category(kind { text: essence.starts_with("text/"), json: essence == "application/json", any: essence == "*/*", #[error] no_slash: !essence.contains('/'), other: _ })]
#[category(parameters { none: !value.contains(';'), one: value.split(';').count() == 2, many: _ })]
#[category(charset { given: value.contains("charset="), none: _ })]
#[category(case { lower: value == value.to_ascii_lowercase(), mixed: _ })]
fn the_essence_has_no_parameter(value: &str) {
    assert!(!value.split(';').next().unwrap().contains(';'));
}
