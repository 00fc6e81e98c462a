use super::{assert_refuses, assert_solves};

#[test]
fn patterns_are_matched_and_avoided() {
    assert_solves(
        "s: String",
        &[
            (r#"is_match(&s, r"^v\d+\.\d+$")"#, r#"String::from("v0.0")"#),
            (
                r#"is_match(&s, "b|cd") && !is_match(&s, "b")"#,
                r#"String::from("cd")"#,
            ),
            (
                r#"is_match(&s, "(?i)^ok$") && !is_match(&s, "k")"#,
                r#"String::from("oK")"#,
            ),
            (
                r#"is_match(&s, r"^\d$") && !s.is_ascii()"#,
                r#"String::from("\u{660}")"#,
            ),
            (r#"is_match(&s, "^$")"#, "String::new()"),
            (
                r#"is_match(&s, "^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$")"#,
                r#"String::from("aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaaa")"#,
            ),
            (
                r#"is_match(&s, r"^\w+@\w+\.org$") && s.len() > 5_000"#,
                r#"[&*"a".repeat(4995), "@a.org"].concat()"#,
            ),
        ],
    );
}

#[test]
fn conflicts_are_proven_for_every_length() {
    let conflicts = [
        r#"is_match(s, "^[a-z]+$") && s.contains('1')"#,
        r#"is_match(s, "^(ab)+$") && is_match(s, "aa")"#,
        r#"is_match(s, "^[a-z]{1,20}$") && s.len() > 20"#,
        r#"!is_match(s, "^[0-9]+$") && !s.is_empty() && s.chars().all(|c| c.is_ascii_digit())"#,
        r#"is_match(s, "^x") && s.starts_with('y')"#,
        r#"is_match(s, "a^")"#,
    ];
    assert_solves(
        "s: &str",
        &conflicts.map(|condition| (condition, "conflict")),
    );
}

#[test]
fn bad_patterns_are_explained() {
    assert_refuses(
        "s: &str",
        &[
            (r#"is_match(s, "(a")"#, "unclosed group"),
            (r#"is_match(s, s)"#, "must be a literal"),
            (r#"is_match(s, r"\ba")"#, "word boundaries"),
            (r#"is_match(s, "(a{1000}){1000}")"#, "more than 1500 parts"),
        ],
    );
}
