//! Words a syntax error: what was expected, what was found, and where.

/// What the grammar allows at some place.
#[derive(Clone, Copy)]
pub(super) enum Expected {
    Value,
    Key,
    Colon,
    /// A comma, or this closing bracket.
    CommaOr(char),
    End,
}

/// `serde_json` refused the token at byte `at`. `follower` is what may come after a value there.
pub(super) fn syntax_error(
    text: &str,
    at: usize,
    expected: Expected,
    follower: Expected,
) -> String {
    let token = &text[at..];
    let (offset, wanted) = match (expected, token.as_bytes()) {
        (Expected::Value | Expected::Key, [b'"', ..]) => flaw_in_string(token),
        (Expected::Value, [b'0', b'0'..=b'9', ..]) => (1, follower.name()),
        (Expected::Value, [b'-', b'0', b'0'..=b'9', ..]) => (2, follower.name()),
        (Expected::Value, [b'-' | b'0'..=b'9', ..]) => (missing_digit(token), "a digit"),
        _ => (0, expected.name()),
    };
    let found = match token[offset..].chars().next() {
        Some(found) => format!("{found:?}"),
        None => Expected::End.name().to_owned(),
    };
    placed(
        text,
        at + offset,
        &format!("expected {wanted} but found {found}"),
    )
}

/// Columns count characters, as editors do.
pub(super) fn placed(text: &str, at: usize, cause: &str) -> String {
    let before = &text[..at];
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("{cause} at line {line} column {column}")
}

impl Expected {
    fn name(self) -> &'static str {
        match self {
            Expected::Value => "a value",
            Expected::Key => "a key in double quotes",
            Expected::Colon => "`:`",
            Expected::CommaOr(']') => "`,` or `]`",
            Expected::CommaOr(_) => "`,` or `}`",
            Expected::End => "the end of the text",
        }
    }
}

fn missing_digit(number: &str) -> usize {
    let bytes = number.as_bytes();
    let is_gap = |&at: &usize| {
        !matches!(
            (bytes[at - 1], bytes.get(at)),
            (b'0'..=b'9', _) | (_, Some(b'0'..=b'9')) | (b'e' | b'E', Some(b'+' | b'-'))
        )
    };
    (1..bytes.len()).find(is_gap).unwrap_or(bytes.len())
}

fn flaw_in_string(string: &str) -> (usize, &'static str) {
    let byte = |at: usize| string.as_bytes().get(at).copied().unwrap_or(0);
    let mut at = 1;
    loop {
        at += match (byte(at), byte(at + 1)) {
            (..b' ', _) => return (at, "the string's closing `\"`"),
            (b'\\', b'u') => match (at + 2..at + 6).find(|&at| !byte(at).is_ascii_hexdigit()) {
                Some(at) => return (at, "a hexadecimal digit"),
                None => 6,
            },
            (b'\\', escaped) if b"\"\\/bfnrt".contains(&escaped) => 2,
            (b'\\', _) => return (at + 1, "one of `\"\\/bfnrtu` after `\\`"),
            _ => 1,
        };
    }
}
