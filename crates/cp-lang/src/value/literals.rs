//! The text of numbers, characters and strings.

use cp_ir::term::{Number, Range};
use cp_ir::value::IntType;

use super::paths::Paths;
use super::runs::{Piece, pieces};

/// A `usize` or an `isize` this near to a limit keeps that distance on every target.
const NEAR_LIMIT: u32 = 1 << 16;

/// Sizes are solved with 64 bits. For the compiler, one that needs more than 32 is written from the
/// limit that it is near, or else so that a narrower target says what is wrong.
pub(super) fn integer(number: Number, ty: IntType, paths: Paths<'_>) -> String {
    let narrow = match (ty, paths) {
        (IntType::Usize, Paths::Through(_)) => IntType::U32,
        (IntType::Isize, Paths::Through(_)) => IntType::I32,
        _ => return number.to_string(),
    };
    if Range::of(narrow).contains(number) {
        return number.to_string();
    }
    let (name, own) = (ty.name(), paths.prelude("primitive", ty.name()));
    let half = format!("{} as {own}", paths.prelude("primitive", "isize::MAX"));
    let limits = [
        (Range::of(ty).high, format!("{own}::MAX")),
        (Range::of(ty).low, format!("{own}::MIN")),
        (Range::of(IntType::Isize).high, format!("({half})")),
    ];
    for (limit, path) in limits {
        match number - limit {
            distance if distance.abs() > NEAR_LIMIT.into() => {}
            Number::ZERO if !path.starts_with('(') => return path,
            distance if distance.is_negative() => return format!("{path} - {}", -distance),
            distance => return format!("{path} + {distance}"),
        }
    }
    let (assert, narrow) = (paths.in_std("assert!"), narrow.name());
    format!(
        "const {{ {assert}({own}::BITS >= 64, \"`#[cp_test]` chose the `{name}` {number}, which this \
         target cannot hold: keep it small with `#[assume({narrow}::try_from(..).is_ok())]`\"); \
         {number}_i128 as {own} }}"
    )
}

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
