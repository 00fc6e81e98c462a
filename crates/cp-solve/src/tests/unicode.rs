use super::assert_solves;

#[test]
fn one_character() {
    assert_solves(
        "c: char",
        &[
            ("c.is_alphabetic()", "'a'"),
            ("c.is_uppercase()", "'A'"),
            ("c.is_numeric()", "'0'"),
            ("c.is_whitespace()", "' '"),
            ("c.is_control() && !c.is_ascii()", r"'\u{80}'"),
            ("c.is_whitespace() && c.len_utf8() == 3", r"'\u{1680}'"),
            ("c.is_uppercase() && !c.is_ascii()", "'À'"),
            ("c.is_numeric() && !c.is_digit(10)", r"'\u{b2}'"),
            ("c.is_numeric() && c.is_lowercase()", r"'\u{2170}'"),
            ("c.is_uppercase() && c.len_utf16() == 2", r"'\u{10400}'"),
            ("Some(c).is_some_and(char::is_control)", r"'\0'"),
            ("c.is_lowercase() && c.is_uppercase()", "conflict"),
            ("c.is_lowercase() && !c.is_alphanumeric()", "conflict"),
            ("c.is_whitespace() && c > '\\u{3000}'", "conflict"),
            ("c.to_ascii_uppercase().is_lowercase()", r"'\u{aa}'"),
        ],
    );
}

#[test]
fn characters_that_depend_on_each_other() {
    assert_solves(
        "c: char, d: char",
        &[
            (
                "c == d && c.is_alphabetic() && !d.is_alphabetic()",
                "conflict",
            ),
            (
                "c == d && c.is_uppercase() && d.is_numeric()",
                r"'\u{2160}', '\u{2160}'",
            ),
            (
                "c > d && c.is_control() && d.is_uppercase() && !d.is_ascii()",
                "conflict",
            ),
            (
                "c as u32 + 1 == d as u32 && c.is_uppercase() && d.is_lowercase()",
                "'Þ', 'ß'",
            ),
            (
                "(if c.is_numeric() { d } else { c }).is_whitespace() && c > '~' && c < d",
                r"'\u{85}', '\u{86}'",
            ),
        ],
    );
    assert_solves(
        "c: char, x: f64",
        &[(
            "c.is_uppercase() && c as u32 as f64 * x == 130.0",
            "'A', 2.0",
        )],
    );
}
