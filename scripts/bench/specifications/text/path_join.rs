use cp_runtime::cp_test;

#[cp_test]
#[category(base { empty: base.is_empty(), root: base == "/", slash: base.len() > 1 && base.ends_with('/'), plain: _ })]
#[category(child { empty: child.is_empty(), absolute: child.starts_with('/'), relative: _ })]
#[category(parent { yes: child.split('/').any(|c| c == ".."), no: _ })]
#[category(depth { flat: !child.contains('/'), nested: _ })]
#[category(relation { within: child.starts_with(base), apart: _ })]
fn the_child_comes_last(base: &str, child: &str) {
    assert!(format!("{}/{child}", base.trim_end_matches('/')).ends_with(child));
}
