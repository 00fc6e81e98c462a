use cp_runtime::cp_test;

#[cp_test]
#[category(kind { long: arg.starts_with("--") && arg.len() > 2, end: arg == "--", stdin: arg == "-", short: arg.starts_with('-') && !arg.starts_with("--") && arg.len() > 1, positional: _ })]
#[category(value { none: !arg.contains('='), empty: arg.find('=').is_some_and(|i| i + 1 == arg.len()), given: _ })]
#[category(number { yes: arg.parse::<i32>().is_ok(), no: _ })]
#[category(known { yes: matches!(arg.trim_start_matches('-'), "help" | "h" | "version"), no: _ })]
fn a_name_starts_with_no_dash(arg: &str) {
    assert!(!arg.trim_start_matches('-').starts_with('-'));
}
