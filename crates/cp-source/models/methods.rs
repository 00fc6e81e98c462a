// Methods of the types that conditions know without a model. The first parameter is the receiver.
//
// `std::model::within_bound(test)` stops following the inputs that fail the test, as the bound on a
// loop does. `std::model::map_chars` replaces each character by one of its own width.

pub mod integer {
    pub fn swap_bytes<T>(number: T) -> T {
        let mut bytes = number.to_be_bytes();
        bytes.reverse();
        T::from_be_bytes(bytes)
    }
}

pub mod character {
    pub fn to_lowercase(c: char) -> [char; 1] {
        std::model::within_bound(has_plain_lowercase(c));
        [lowercase(c)]
    }

    pub fn to_uppercase(c: char) -> [char; 1] {
        std::model::within_bound(has_plain_uppercase(c));
        [uppercase(c)]
    }

    // In these alphabets the cases of a letter are a fixed distance apart, and equally wide. The
    // Greek sigma is left out, as it has two lower cases.

    fn is_capital(c: char) -> bool {
        matches!(c, 'A'..='Z' | 'À'..='Ö' | 'Ø'..='Þ' | 'Α'..='Ρ' | 'Τ'..='Ω' | 'А'..='Я')
    }

    fn is_small(c: char) -> bool {
        matches!(c, 'a'..='z' | 'à'..='ö' | 'ø'..='þ' | 'α'..='ρ' | 'σ'..='ω' | 'а'..='я')
    }

    /// These ranges hold the letters in title case, which both conversions change.
    fn may_be_title_case(c: char) -> bool {
        matches!(c, '\u{1c5}'..='\u{1f2}' | '\u{1f88}'..='\u{1ffc}')
    }

    pub(super) fn has_plain_lowercase(c: char) -> bool {
        c.is_ascii() || is_capital(c) || !c.is_uppercase() && !may_be_title_case(c)
    }

    pub(super) fn has_plain_uppercase(c: char) -> bool {
        c.is_ascii() || is_small(c) || !c.is_lowercase() && !may_be_title_case(c)
    }

    pub(super) fn lowercase(c: char) -> char {
        if is_capital(c) { char::from_u32(c as u32 + 32).unwrap_or(c) } else { c }
    }

    pub(super) fn uppercase(c: char) -> char {
        if is_small(c) { char::from_u32((c as u32).saturating_sub(32)).unwrap_or(c) } else { c }
    }
}

/// `Cow<str>` and `OsStr` are strings too.
pub mod text {
    use super::character::{has_plain_lowercase, has_plain_uppercase, lowercase, uppercase};

    const MATCHES: usize = 3;

    pub fn to_lowercase(text: &str) -> String {
        std::model::within_bound(text.chars().all(has_plain_lowercase));
        std::model::map_chars(text, lowercase)
    }

    pub fn to_uppercase(text: &str) -> String {
        std::model::within_bound(text.chars().all(has_plain_uppercase));
        std::model::map_chars(text, uppercase)
    }

    pub fn replace<P>(text: &str, from: P, to: &str) -> String {
        let (mut done, mut rest) = (String::new(), text);
        for _ in 0..MATCHES {
            let cut = rest.split_once(from);
            done = done + cut.map_or("", |(before, _)| before + to);
            rest = cut.map_or(rest, |(_, after)| after);
        }
        std::model::within_bound(!rest.contains(from));
        done + rest
    }

    pub fn into_owned(text: &str) -> &str {
        text
    }

    pub fn to_str(text: &str) -> Option<&str> {
        Some(text)
    }

    pub fn to_string_lossy(text: &str) -> &str {
        text
    }

    pub fn splitn<P>(text: &str, count: usize, separator: P) -> Vec<&str> {
        let (mut pieces, mut rest) = (Vec::new(), Some(text));
        for position in 1..=count {
            let cut = rest.and_then(|rest| rest.split_once(separator)).filter(|_| position < count);
            pieces.push(cut.map(|(piece, _)| piece).or(rest));
            rest = cut.map(|(_, rest)| rest);
        }
        pieces.into_iter().flatten()
    }

    pub fn rsplitn<P>(text: &str, count: usize, separator: P) -> Vec<&str> {
        let (mut pieces, mut rest) = (Vec::new(), Some(text));
        for position in 1..=count {
            let cut = rest.and_then(|rest| rest.rsplit_once(separator)).filter(|_| position < count);
            pieces.push(cut.map(|(_, piece)| piece).or(rest));
            rest = cut.map(|(rest, _)| rest);
        }
        pieces.into_iter().flatten()
    }
}

/// A `VecDeque` is a sequence too.
pub mod sequence {
    const JOINED: usize = 4;

    pub fn join(pieces: &[&str], separator: &str) -> String {
        std::model::within_bound(pieces.len() <= JOINED);
        let mut whole = pieces.first().unwrap_or("");
        for position in 1..JOINED {
            whole = whole + pieces.get(position).map_or("", |piece| separator + piece);
        }
        whole
    }

    pub fn concat(pieces: &[&str]) -> String {
        join(pieces, "")
    }

    pub fn front<T>(items: &[T]) -> Option<&T> {
        items.first()
    }

    pub fn back<T>(items: &[T]) -> Option<&T> {
        items.last()
    }

    pub fn push_back<T>(items: &mut Vec<T>, item: T) {
        items.push(item);
    }

    pub fn push_front<T>(items: &mut Vec<T>, item: T) {
        *items = [item].into_iter().chain(items.iter()).collect::<Vec<_>>();
    }

    pub fn pop_back<T>(items: &mut Vec<T>) -> Option<T> {
        items.pop()
    }

    pub fn pop_front<T>(items: &mut Vec<T>) -> Option<T> {
        let first = items.first();
        *items = items.iter().skip(1).collect::<Vec<_>>();
        first
    }
}

/// A pair of bounds is a range.
pub mod pair {
    use std::ops::Bound::{self, Excluded, Included, Unbounded};

    pub fn start_bound<T>(range: (Bound<T>, Bound<T>)) -> Bound<T> {
        range.0
    }

    pub fn end_bound<T>(range: (Bound<T>, Bound<T>)) -> Bound<T> {
        range.1
    }

    pub fn contains<T>(range: (Bound<T>, Bound<T>), item: &T) -> bool {
        let is_after_start = match range.0 {
            Included(start) => start <= item,
            Excluded(start) => start < item,
            Unbounded => true,
        };
        is_after_start
            && match range.1 {
                Included(end) => item <= end,
                Excluded(end) => item < end,
                Unbounded => true,
            }
    }
}
