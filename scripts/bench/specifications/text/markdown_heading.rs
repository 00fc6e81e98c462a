use cp_runtime::cp_test;

#[cp_test]
#[define(level = line.chars().take_while(|&c| c == '#').count())]
#[category(level { none: level == 0, top: level == 1, deep: (2..=6).contains(&level), too_deep: _ })]
#[category(space { yes: line.trim_start_matches('#').starts_with(' '), no: _ })]
#[category(closing { yes: line.trim_end().ends_with('#'), no: _ })]
#[category(title { empty: line.chars().all(|c| c == '#' || c == ' '), given: _ })]
fn marks_are_single_bytes(line: &str) {
    assert_eq!(line.len() - line.trim_start_matches('#').len(), line.chars().take_while(|&c| c == '#').count());
}
