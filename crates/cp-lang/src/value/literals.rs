//! The text of floats, characters and strings.

use super::paths::Paths;
use super::runs::{Piece, pieces};

pub(super) fn float(
    value: &dyn std::fmt::Debug,
    is_negative: bool,
    ty: &str,
    paths: Paths<'_>,
) -> String {
    let digits = format!("{value:?}");
    let constant = match digits.as_str() {
        "NaN" if is_negative => return format!("-{}::NAN", paths.prelude("primitive", ty)),
        "NaN" => "NAN",
        "inf" => "INFINITY",
        "-inf" => "NEG_INFINITY",
        _ => return digits,
    };
    format!("{}::{constant}", paths.prelude("primitive", ty))
}

/// Escapes by fixed ranges, because `{:?}` changes with the compiler's Unicode tables.
pub(super) fn escape(c: char, quote: char) -> String {
    match c {
        '\'' | '"' if c != quote => c.to_string(),
        '\0' => "\\0".to_owned(),
        'À'..='ɏ' | 'Α'..='Ρ' | 'α'..='ω' | 'А'..='я' | 'ぁ'..='ん' | '一'..='龥' => {
            c.to_string()
        }
        _ => c.escape_default().to_string(),
    }
}

pub(super) fn quoted(text: impl Iterator<Item = char>) -> String {
    format!("\"{}\"", text.map(|c| escape(c, '"')).collect::<String>())
}

pub(super) fn characters(text: &str) -> Vec<char> {
    text.chars().collect()
}

pub(super) fn string(text: &str, paths: Paths<'_>) -> String {
    let string = paths.prelude("string", "String");
    let text = characters(text);
    let pieces = pieces(&text, char::eq);
    let repeat =
        |run: &[char]| format!("{}.repeat({})", quoted(run[..1].iter().copied()), run.len());
    match pieces[..] {
        [Piece::Each([])] => format!("{string}::new()"),
        [Piece::Each(text)] => format!("{string}::from({})", quoted(text.iter().copied())),
        [Piece::Run(run)] => repeat(run),
        _ => {
            let parts = pieces.iter().map(|piece| match piece {
                Piece::Each(text) => quoted(text.iter().copied()),
                Piece::Run(run) => format!("&*{}", repeat(run)),
            });
            format!("[{}].concat()", parts.collect::<Vec<_>>().join(", "))
        }
    }
}
