use super::{assert_refuses, assert_solves};

#[test]
fn the_simplest_string_is_short_and_of_letters() {
    assert_solves(
        "s: &str",
        &[
            ("s.is_empty()", r#""""#),
            ("s.len() == 3", r#""aaa""#),
            (r#"s == "é!""#, r#""é!""#),
            (r#"s != "" && s != "a""#, r#""b""#),
            (r#"s > "m" && s < "n""#, r#""ma""#),
            (r#"s.starts_with("ab") && s.ends_with("bc")"#, r#""abc""#),
            (r#"s.contains("::") && !s.starts_with(':')"#, r#""a::""#),
            (
                r#"s.find('x') == Some(1) && s.rfind('x') == Some(3)"#,
                r#""axax""#,
            ),
            (
                r#"s.find("é") == Some(1) && s.rfind("éé") == Some(3)"#,
                r#""aééé""#,
            ),
            (r#"s.matches("aa").count() == 2"#, r#""aaaa""#),
            (r#"s.matches("").count() == 3"#, r#""aa""#),
            (
                r#"s.split(',').count() == 3 && s.split(',').all(|part| part.len() == 1)"#,
                r#""a,a,a""#,
            ),
            (r#"s.split(", ").nth(1) == Some("b")"#, r#"", b""#),
            (
                r#"s.rsplit('.').next() == Some("rs") && s.len() > 2"#,
                r#"".rs""#,
            ),
            (
                r#"s.split_once('=').is_some_and(|(k, v)| k.len() == 2 && v == "1")"#,
                r#""aa=1""#,
            ),
            ("s.split_whitespace().count() == 2", r#""a a""#),
            (
                "s.lines().count() == 2 && s.lines().all(|line| !line.is_empty())",
                r#""a\na""#,
            ),
            (
                r#"s.strip_prefix("0x").is_some_and(|rest| rest.len() == 2)"#,
                r#""0xaa""#,
            ),
            (r#"s.strip_suffix('%') == Some("5")"#, r#""5%""#),
            ("s.trim().is_empty() && !s.is_empty()", r#"" ""#),
            (
                "s.trim_start() != s && s.trim_end() != s && s.trim().len() == 1",
                r#"" a ""#,
            ),
            (
                r#"s.trim_start_matches("ab") == "a" && s.len() > 3"#,
                r#""ababa""#,
            ),
            (
                r#"s.trim_matches(['(', ')']).len() + 2 == s.len()"#,
                r#""((""#,
            ),
            (r#"s.eq_ignore_ascii_case("Ok") && s != "ok""#, r#""oK""#),
            (r#"s.to_ascii_uppercase() == s && s.len() == 1"#, r#""A""#),
            (r#"&s[1..3] == "xy""#, r#""axy""#),
            (r#"matches!(s, "get" | "put") && s > "h""#, r#""put""#),
            (
                r#"[".png", ".jpg"].iter().any(|end| s.ends_with(end))"#,
                r#"".jpg""#,
            ),
            (
                "s.chars().rev().collect::<String>() == s && s.starts_with(\"xy\")",
                r#""xyx""#,
            ),
            (
                "s.chars().zip(s.chars().skip(1)).all(|(a, b)| a < b) && s.len() == 3",
                r#""abc""#,
            ),
            (
                "s.chars().last() == Some('z') && s.chars().nth(1) == Some('y')",
                r#""ayz""#,
            ),
            (
                "s.chars().enumerate().any(|(i, c)| i == 2 && c.is_uppercase())",
                r#""aaA""#,
            ),
            (
                "s.chars().filter_map(|c| c.to_digit(10)).sum::<u32>() == 12",
                r#""39""#,
            ),
            ("s.split('.').collect::<Vec<_>>()[1] == \"x\"", r#"".x""#),
        ],
    );
}

#[test]
fn bytes_are_not_characters() {
    assert_solves(
        "s: &str",
        &[
            ("!s.is_ascii()", r#""\u{80}""#),
            ("s.len() == 3 && s.chars().count() == 1", r#""\u{800}""#),
            (
                "s.len() == 3 && s.chars().count() == 2 && s.contains('é')",
                r#""aé""#,
            ),
            (
                "s.len() > 1 && !s.is_char_boundary(1) && s.chars().all(char::is_uppercase)",
                r#""À""#,
            ),
            ("s.as_bytes() == [0xc3, 0xa9]", r#""é""#),
            (
                "s.char_indices().any(|(i, c)| i == 2 && c == 'x') && s.chars().count() == 2",
                r#""\u{80}x""#,
            ),
            ("s.starts_with('é') && s[1..].is_empty()", "conflict"),
            ("s.len() == 1 && !s.is_ascii()", "conflict"),
        ],
    );
}

#[test]
fn integers_are_parsed_and_printed_as_rust_does() {
    assert_solves(
        "s: &str",
        &[
            ("s.parse::<u8>() == Ok(255)", r#""255""#),
            ("s.parse::<i8>() == Ok(-128)", r#""-128""#),
            ("s.parse::<u8>() == Ok(7) && s.len() == 5", r#""00007""#),
            (
                "s.parse::<u8>().is_ok() && !s.starts_with(char::is_numeric)",
                r#""+0""#,
            ),
            (
                "s.parse::<u8>().is_err() && s.len() > 0 && s.bytes().all(|b| b.is_ascii_digit())",
                r#""256""#,
            ),
            ("s.parse::<u32>() == Ok(u32::MAX)", r#""4294967295""#),
            (
                "s.parse::<u64>().is_ok_and(|n| n > u32::MAX as u64)",
                r#""4294967296""#,
            ),
            ("u8::from_str_radix(s, 16) == Ok(0xfe)", r#""fe""#),
            ("s.parse::<u32>().is_ok() && s.starts_with('-')", "conflict"),
            ("s.parse::<i64>().is_ok() && s.contains('x')", "conflict"),
            ("s.parse::<i32>().is_ok() && s.is_empty()", "conflict"),
        ],
    );
    assert_solves(
        "n: i16, s: &str",
        &[
            (r#"n < -99 && s == format!("n={n}")"#, r#"-100, "n=-100""#),
            ("n.to_string().len() == 4 && s.is_empty()", r#"-100, """#),
        ],
    );
}

#[test]
fn strings_are_solved_with_other_parameters() {
    assert_solves(
        "a: &str, b: String",
        &[
            (
                "a.len() == 2 && a.contains(&b) && b.starts_with('x')",
                r#""ax", String::from("x")"#,
            ),
            (
                r#"a.to_owned() + &b == "xyz" && b.len() == 1"#,
                r#""xy", String::from("z")"#,
            ),
            (
                "a != b && a.eq_ignore_ascii_case(&b)",
                r#""a", String::from("A")"#,
            ),
            (
                "a.matches(&b).count() == 2 && b.len() == 2",
                r#""aaaa", String::from("aa")"#,
            ),
            (
                r#"a.len() > 999 && b.len() == 1 && a.starts_with('x') && !a.contains(&b)"#,
                r#"&*["x", &*"a".repeat(999)].concat(), String::from("b")"#,
            ),
            ("a == b && a != b", "conflict"),
            ("a < b.as_str() && a > b.as_str()", "conflict"),
            ("a < b.as_str() && a == b", "conflict"),
            ("a == b && a.contains('x') && !b.contains('x')", "conflict"),
            ("a.starts_with(&b) && !a.contains(&b)", "conflict"),
        ],
    );
    assert_solves(
        "n: usize, s: &str, c: char",
        &[
            (
                "s.chars().take(n).filter(|&d| d == c).count() == 2 && s.len() > n",
                r#"2, "aaa", 'a'"#,
            ),
            (
                "n + s.len() == 100 && s.starts_with('b')",
                r#"0, &*["b", &*"a".repeat(99)].concat(), 'a'"#,
            ),
        ],
    );
}

#[test]
fn conflicts_are_proven_for_every_length() {
    let conflicts = [
        "s.is_empty() && s.contains('a')",
        "s.contains('@') && s.chars().all(|c| c.is_alphanumeric())",
        r#"s.starts_with("http://") && s.starts_with("https://")"#,
        r#"s.ends_with(".rs") && !s.contains('.')"#,
        r#"s.contains("abc") && !s.contains("bc")"#,
        r#"s.contains("..") && s.split('.').count() < 3"#,
        "s.matches('x').count() == 1 && s.starts_with('x') && s.ends_with('x') && s.len() > 1",
        "s.matches('x').count() > 1 && s.chars().position(|c| c == 'x') == Some(s.chars().count() - 1)",
        "s.matches('x').count() + s.matches('y').count() > s.len()",
        "s.find('x') > s.rfind('x')",
        "s.is_ascii() && s.chars().count() != s.len()",
        "s.chars().count() * 4 < s.len()",
        "s.trim().is_empty() && s.chars().any(|c| !c.is_whitespace())",
        "s.trim() == s && s.starts_with(' ')",
        "s.bytes().all(|b| b.is_ascii_digit()) && !s.is_ascii()",
        "s.chars().nth(9) == Some('x') && !s.contains('x')",
        "s.chars().skip(1).any(|c| c == 'x') && !s.contains('x')",
        "s.split_whitespace().count() > 0 && s.trim().is_empty()",
        "s.len() > 65_535 && s.starts_with('1') && s.chars().all(char::is_alphabetic)",
    ];
    assert_solves(
        "s: &str",
        &conflicts.map(|condition| (condition, "conflict")),
    );
}

#[test]
fn long_strings_are_runs() {
    assert_solves(
        "s: String",
        &[
            ("s.len() > 65_535", r#""a".repeat(65536)"#),
            (
                r#"s.len() > 65_535 && s.starts_with("id_") && s.chars().all(|c| c.is_ascii_digit() || "id_".contains(c))"#,
                r#"["id_", &*"d".repeat(65533)].concat()"#,
            ),
            (
                r#"s.len() == 1_000_000 && s.ends_with(".rs")"#,
                r#"[&*"a".repeat(999997), ".rs"].concat()"#,
            ),
            (
                "s.chars().count() == 5_000 && s.chars().all(|c| c == 'é')",
                r#""é".repeat(5000)"#,
            ),
            (
                "s.len() == 1_000 && s.matches('/').count() == 300",
                r#"[&*"a".repeat(700), &*"/".repeat(300)].concat()"#,
            ),
            (
                "s.len() == 1_000 && s.find('@') == Some(500)",
                r#"[&*"a".repeat(500), "@", &*"a".repeat(499)].concat()"#,
            ),
            (
                r#"s.matches(',').count() == 12 && !s.contains(",,")"#,
                r#"String::from(",a,a,a,a,a,a,a,a,a,a,a,")"#,
            ),
        ],
    );
}

#[test]
fn what_is_neither_found_nor_refuted_is_bounded() {
    assert_solves(
        "s: &str",
        &[
            ("s.len() > 1 << 30", "bounded"),
            ("s.len() > 1 << 30 && s.starts_with('x')", "bounded"),
            (r#"s.matches("ab").count() == 1_000"#, "bounded"),
        ],
    );
}

#[test]
fn unsupported_uses_say_what_to_write() {
    assert_refuses(
        "s: &str",
        &[
            ("s.parse::<f64>().is_ok()", "parse::<u32>()"),
            ("s.start_with('a')", "did you mean `starts_with`?"),
            ("s[0] == 'a'", "chars().nth(i)"),
            ("s == 'a'", "expected a string, found `char`"),
            (r#"format!("{s:>5}") == s"#, "no width or style"),
        ],
    );
}

#[test]
fn an_iterator_advances() {
    let condition = "{ let mut c = s.chars(); c.next() != c.next() }";
    assert_solves("s: &str", &[(condition, "\"a\"")]);
}

#[test]
fn many_words_are_counted() {
    let words = format!("{:?}", ["a"; 21].join(" "));
    assert_solves("s: &str", &[("s.split_whitespace().count() > 20", &words)]);
}
