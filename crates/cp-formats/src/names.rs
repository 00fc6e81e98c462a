//! Rust identifiers for names that may hold anything.

use std::collections::{HashMap, HashSet};

use cp_lang::declaration::Name;
use cp_lang::finding::Site;
use unicode_ident::{is_xid_continue, is_xid_start};

/// Names end up in test names, so a sentence is cut at the first word past this many characters.
const LONG: usize = 32;

/// Hands out identifiers that differ from each other.
#[derive(Default)]
pub struct Namer {
    taken: HashSet<String>,
    last_suffix: HashMap<String, usize>,
}

impl Namer {
    /// `prefix` goes before a name that cannot start an identifier.
    pub fn name(&mut self, spelling: &str, prefix: &str, site: Site) -> Name {
        let text = self.unique(identifier(spelling, prefix));
        let label = (text != spelling).then(|| spelling.to_owned());
        Name { text, label, site }
    }

    pub fn unique(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        while !self.taken.insert(name.clone()) {
            let suffix = self.last_suffix.entry(wanted.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{}_{suffix}", wanted.trim_end_matches('_'));
        }
        name
    }
}

/// Numbers the repeats of a spelling, as names become keys in JSON and headers of tables.
pub fn tell_apart<'n>(names: impl IntoIterator<Item = &'n mut Name>) {
    let mut taken = HashSet::new();
    let mut repeats: HashMap<String, usize> = HashMap::new();
    for name in names {
        let spelling = name.shown().to_owned();
        while !taken.insert(name.shown().to_owned()) {
            let count = repeats.entry(spelling.clone()).or_insert(1);
            *count += 1;
            name.label = Some(format!("{spelling} ({count})"));
        }
    }
}

/// `spelling` in snake case. It may be a keyword, but one that can be written raw.
pub fn identifier(spelling: &str, prefix: &str) -> String {
    let mut name = String::new();
    for word in words(spelling) {
        if name.chars().count() > LONG {
            break;
        }
        if !name.is_empty() {
            name.push('_');
        }
        name.push_str(&word);
    }
    match name.as_str() {
        "" if spelling.is_empty() => "empty".to_owned(),
        "" => "unnamed".to_owned(),
        "self" | "super" | "crate" => name + "_",
        _ if name.starts_with(is_xid_start) => name,
        _ if prefix.len() == 1 => format!("{prefix}{name}"),
        _ => format!("{prefix}_{name}"),
    }
}

fn words(spelling: &str) -> Vec<String> {
    let characters: Vec<char> = spelling.chars().collect();
    let only_symbols = !characters.iter().any(|c| c.is_alphanumeric());
    let mut words = vec![String::new()];
    for (at, &c) in characters.iter().enumerate() {
        let before = at.checked_sub(1).map_or(' ', |at| characters[at]);
        let next = characters.get(at + 1).copied().unwrap_or(' ');
        if c == '_' || !is_xid_continue(c) {
            let is_hyphen = c == '-' && before.is_alphanumeric();
            let word = operator(c).filter(|_| !is_hyphen);
            words.extend(
                word.or(punctuation(c).filter(|_| only_symbols))
                    .map(str::to_owned),
            );
            words.push(String::new());
            continue;
        }
        let after_acronym = before.is_uppercase() && next.is_lowercase() && next != 's';
        if c.is_uppercase() && (before.is_lowercase() || after_acronym) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut() {
            word.extend(c.to_lowercase().filter(|&c| is_xid_continue(c)));
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Symbols that tell values apart, as in `size + 1` and `size - 1`.
fn operator(c: char) -> Option<&'static str> {
    Some(match c {
        '-' | '−' => "minus",
        '+' => "plus",
        '*' => "star",
        '<' => "lt",
        '>' => "gt",
        '=' => "eq",
        '%' => "percent",
        '#' => "hash",
        '&' => "and",
        _ => return None,
    })
}

fn punctuation(c: char) -> Option<&'static str> {
    Some(match c {
        '!' => "bang",
        '?' => "question",
        '@' => "at",
        '$' => "dollar",
        '^' => "caret",
        '.' => "dot",
        ',' => "comma",
        ':' => "colon",
        ';' => "semicolon",
        '/' => "slash",
        '\\' => "backslash",
        '_' => "underscore",
        '"' | '\'' => "quote",
        '(' | '[' | '{' => "open",
        ')' | ']' | '}' => "close",
        _ => return None,
    })
}

/// An identifier as source code spells it.
pub fn raw(identifier: &str) -> String {
    // `gen` is reserved only from edition 2024, so syn takes it for a name.
    match identifier == "gen" || syn::parse_str::<syn::Ident>(identifier).is_err() {
        true => format!("r#{identifier}"),
        false => identifier.to_owned(),
    }
}

pub fn upper_camel_case(identifier: &str) -> String {
    let capitalised = |word: &str| -> String {
        let mut characters = word.chars();
        let first = characters.next().into_iter().flat_map(char::to_uppercase);
        first.chain(characters).collect()
    };
    identifier.split('_').map(capitalised).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_become_readable_identifiers() {
        for (spelling, expected) in [
            ("File system", "file_system"),
            ("RAID-5", "raid_5"),
            ("DayOfYear", "day_of_year"),
            ("HTTPServer", "http_server"),
            ("CPUs", "cpus"),
            ("-1", "minus_1"),
            ("1.5", "v1_5"),
            ("size + 1", "size_plus_1"),
            (">=0", "gt_eq_0"),
            ("Größe", "größe"),
            ("大小", "大小"),
            ("Self", "self_"),
            ("!", "bang"),
            ("🙂", "unnamed"),
            ("", "empty"),
        ] {
            assert_eq!(identifier(spelling, "v"), expected);
        }
    }

    #[test]
    fn names_never_collide() {
        let mut namer = Namer::default();
        let names =
            ["a b", "a_b_2", "A B", "a-b"].map(|s| namer.name(s, "v", Site::default()).text);
        assert_eq!(names, ["a_b", "a_b_2", "a_b_3", "a_b_4"]);
    }

    #[test]
    fn keywords_are_written_raw() {
        assert_eq!(
            ["type", "gen", "true", "size"].map(raw),
            ["r#type", "r#gen", "r#true", "size"]
        );
    }
}
