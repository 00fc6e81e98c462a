use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[category(before { #[base] name: !before.is_empty() && !before.ends_with('/'), folder: before.ends_with('/'), nothing: _ })]
#[category(after { #[base] name: !after.is_empty() && !after.starts_with('/'), path: after.starts_with('/'), nothing: _ })]
#[category(length { #[base] one: middle.chars().count() == 1, none: middle.is_empty(), several: _ })]
#[category(#[when(!length.none)] middle {
    #[base] in_range: middle.starts_with(|c: char| ('c'..='m').contains(&c)),
    other_case: middle.starts_with(|c: char| ('C'..='M').contains(&c)),
    digit: middle.starts_with(|c: char| c.is_ascii_digit()),
    dot: middle.starts_with('.'),
    separator: middle.starts_with('/'),
    other: _,
})]
#[category(#[when(length.several)] depth { #[base] flat: !middle.ends_with('/'), folder: _ })]
fn matches_text(
    before: &str,
    #[values(
        star = "*", any = "?", recursive = "**", folders = "**/", range = "[c-m]", not_range = "[!c-m]",
        digits = "[0-9]", listed = "[d./-]", bracket = "[]]", not_bracket = "[!]]", literal = "d",
        #[error] unclosed = "[d", #[error] empty_set = "[!]", #[error] stars = "***",
    )]
    wildcard: &str,
    after: &str,
    middle: &str,
    #[values(true, false)] case_sensitive: bool,
    #[auto] literal_separator: bool,
    #[auto] literal_dot: bool,
) {
    harness::crates::glob_matches(
        before,
        wildcard,
        after,
        middle,
        case_sensitive,
        literal_separator,
        literal_dot,
    );
}
