//! Splits text into tokens without the compiler's lexer, which reports its errors to the user.
//!
//! A bracketed group is one token, and is split only on demand: most of a file is function bodies
//! that nobody asks for. The loops index bytes because users build this crate unoptimised, where
//! iterators are many times slower.

use std::ops::Range;

/// How deep brackets may nest where the code recurses into them.
pub const MAX_NESTING: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Word,
    Lifetime,
    Literal,
    Punct,
    Group,
    /// A bracket, string or comment without its end, or a closing bracket without its start.
    Unmatched,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    /// Its offset in the file.
    pub start: usize,
}

impl<'a> Token<'a> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_group(&self, opener: u8) -> bool {
        matches!(self.class, Class::Group) && self.text.as_bytes()[0] == opener
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// An identifier or a keyword, without `r#`.
    pub fn word(&self) -> Option<&'a str> {
        match self.class {
            Class::Word => Some(self.text.strip_prefix("r#").unwrap_or(self.text)),
            _ => None,
        }
    }

    /// What stands between the brackets of a group.
    pub fn inner_range(&self) -> Range<usize> {
        self.start + 1..self.end() - 1
    }

    /// The tokens in a group. Any other token has none.
    pub fn contents(&self) -> Vec<Self> {
        match self.class {
            Class::Group => split(&self.text[1..self.text.len() - 1], self.start + 1),
            _ => Vec::new(),
        }
    }

    /// The value of a string literal whose escapes, if any, are `\\` and `\"`.
    pub fn string(&self) -> Option<String> {
        if let Some(raw) = self.text.strip_prefix('r') {
            let quoted = raw.trim_matches('#');
            return Some(quoted.strip_prefix('"')?.strip_suffix('"')?.to_owned());
        }
        let escaped = self.text.strip_prefix('"')?.strip_suffix('"')?;
        Some(escaped.replace("\\\"", "\"").replace("\\\\", "\\"))
    }
}

/// The tokens in a part of a file.
pub fn tokens(text: &str, range: Range<usize>) -> Vec<Token<'_>> {
    split(&text[range.clone()], range.start)
}

/// A file without its byte-order mark and its `#!/usr/bin/env` line.
pub fn code_range(text: &str) -> Range<usize> {
    let code = text.trim_start_matches('\u{FEFF}');
    let has_interpreter =
        (code.strip_prefix("#!")).is_some_and(|rest| !rest.trim_start().starts_with('['));
    match has_interpreter {
        true => text.find('\n').unwrap_or(text.len())..text.len(),
        false => text.len() - code.len()..text.len(),
    }
}

/// The tokens, each group replaced by its brackets and its contents.
pub fn flatten<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut flat = Vec::new();
    for token in tokens {
        let mut at = 0;
        while let Some((class, range)) = next(token.text, at, false) {
            at = range.end;
            let start = token.start + range.start;
            let text = &token.text[range];
            flat.push(Token { class, text, start });
        }
    }
    flat
}

/// The parts between commas, but for empty ones.
pub fn separated<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let parts = tokens.split(|token| token.is(","));
    parts.filter(|part| !part.is_empty()).collect()
}

/// What follows the `<..>` that `tokens` start with, if they do.
pub fn after_generics<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token.text {
            "<" => depth += 1,
            _ if depth == 0 => return &tokens[index..],
            ">" if !tokens[index - 1].is("-") => depth -= 1,
            _ => {}
        }
    }
    &[]
}

fn split(text: &str, offset: usize) -> Vec<Token<'_>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some((class, range)) = next(text, at, true) {
        at = range.end;
        let start = offset + range.start;
        let text = &text[range];
        tokens.push(Token { class, text, start });
    }
    tokens
}

fn next(text: &str, mut at: usize, joins_groups: bool) -> Option<(Class, Range<usize>)> {
    let bytes = text.as_bytes();
    let length = bytes.len();
    while at < length {
        let (class, end) = match bytes[at] {
            b' ' | b'\t'..=b'\r' => (None, Some(at + 1)),
            b'/' if matches!(byte(bytes, at + 1), b'/' | b'*') => (None, comment_end(bytes, at)),
            b'(' | b'[' | b'{' if joins_groups => (Some(Class::Group), group_end(bytes, at)),
            b')' | b']' | b'}' if joins_groups => (None, None),
            b'"' => (Some(Class::Literal), string_end(bytes, at)),
            b'\'' => match character_end(bytes, at) {
                None => (Some(Class::Lifetime), Some(word_end(bytes, at + 1))),
                end => (Some(Class::Literal), end),
            },
            b'0'..=b'9' => (Some(Class::Literal), Some(number_end(bytes, at))),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.. => {
                let (class, end) = word_or_prefixed_literal(bytes, at);
                (Some(class), end)
            }
            _ => (Some(Class::Punct), Some(at + 1)),
        };
        match (class, end) {
            (_, None) => return Some((Class::Unmatched, at..length)),
            (Some(class), Some(end)) => return Some((class, at..end)),
            (None, Some(end)) => at = end,
        }
    }
    None
}

fn byte(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0 }
}

fn word_end(bytes: &[u8], mut at: usize) -> usize {
    let length = bytes.len();
    while at < length
        && matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
    {
        at += 1;
    }
    at
}

fn word_or_prefixed_literal(bytes: &[u8], start: usize) -> (Class, Option<usize>) {
    let end = word_end(bytes, start);
    let following = byte(bytes, end);
    if !matches!(following, b'"' | b'#' | b'\'') {
        return (Class::Word, Some(end));
    }
    match (&bytes[start..end], following) {
        (b"b" | b"c" | b"r" | b"br" | b"cr", b'"') => (Class::Literal, string_end(bytes, end)),
        (b"b", b'\'') => (Class::Literal, character_end(bytes, end)),
        (b"r" | b"br" | b"cr", b'#') => {
            let quote = end + bytes[end..].iter().take_while(|&&b| b == b'#').count();
            match byte(bytes, quote) {
                b'"' => (Class::Literal, string_end(bytes, quote)),
                _ => (Class::Word, Some(word_end(bytes, end + 1))),
            }
        }
        _ => (Class::Word, Some(end)),
    }
}

fn number_end(bytes: &[u8], start: usize) -> usize {
    let mut end = word_end(bytes, start);
    let is_decimal =
        |end| (bytes[start..end].iter()).all(|b| matches!(b, b'0'..=b'9' | b'_' | b'.'));
    // `1..2` and `1.max(2)` have no fraction.
    if byte(bytes, end) == b'.'
        && is_decimal(end)
        && !matches!(byte(bytes, end + 1), b'.' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80..)
    {
        end = word_end(bytes, end + 1);
    }
    let has_signed_exponent = matches!(bytes[end - 1], b'e' | b'E')
        && matches!(byte(bytes, end), b'+' | b'-')
        && is_decimal(end - 1);
    if has_signed_exponent {
        word_end(bytes, end + 1)
    } else {
        end
    }
}

/// `None` for a lifetime.
fn character_end(bytes: &[u8], quote: usize) -> Option<usize> {
    let width = match byte(bytes, quote + 1) {
        b'\\' => {
            2 + bytes
                .get(quote + 3..)?
                .iter()
                .take(16)
                .position(|&b| b == b'\'')?
        }
        0..0x80 => 1,
        first => first.leading_ones() as usize,
    };
    (byte(bytes, quote + 1 + width) == b'\'').then_some(quote + width + 2)
}

/// Looks back from the opening quote to tell whether the string is raw.
fn string_end(bytes: &[u8], quote: usize) -> Option<usize> {
    let mut prefix = quote;
    while prefix > 0 && bytes[prefix - 1] == b'#' {
        prefix -= 1;
    }
    let is_raw = prefix > 0 && bytes[prefix - 1] == b'r';
    let fence = &bytes[if is_raw { prefix } else { quote }..quote];
    let (mut at, length) = (quote + 1, bytes.len());
    while at < length {
        match bytes[at] {
            b'\\' if !is_raw => at += 2,
            b'"' if bytes[at + 1..].starts_with(fence) => return Some(at + 1 + fence.len()),
            _ => at += 1,
        }
    }
    None
}

fn comment_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let length = bytes.len();
    if bytes[at + 1] == b'/' {
        while at < length && bytes[at] != b'\n' {
            at += 1;
        }
        return Some(at);
    }
    let mut depth = 0_usize;
    while at + 1 < length {
        match (bytes[at], bytes[at + 1]) {
            (b'/', b'*') => (depth, at) = (depth + 1, at + 2),
            (b'*', b'/') if depth == 1 => return Some(at + 2),
            (b'*', b'/') => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    None
}

/// Counts only the group's own kind of bracket, so a half-typed `(` in a body hides no other item.
fn group_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let (opener, length) = (bytes[at], bytes.len());
    let closer = if opener == b'(' { b')' } else { opener + 2 };
    let mut depth = 0_usize;
    while at < length {
        at = match bytes[at] {
            b'"' => string_end(bytes, at)?,
            b'\'' => character_end(bytes, at).unwrap_or(at + 1),
            b'/' if matches!(byte(bytes, at + 1), b'/' | b'*') => comment_end(bytes, at)?,
            other => {
                if other == opener {
                    depth += 1;
                } else if other == closer {
                    depth -= 1;
                    if depth == 0 {
                        return Some(at + 1);
                    }
                }
                at + 1
            }
        };
    }
    None
}
