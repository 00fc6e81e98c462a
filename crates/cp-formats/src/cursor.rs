//! A position in a constraint or condition, for the parsers that descend through one.

use super::reader::{Fault, Parsed, after_word, is_word_character, span};

/// Deeper than any person or generator nests, and shallow enough for the stack.
pub const MAX_DEPTH: usize = 200;

pub struct Cursor<'a> {
    whole: &'a str,
    rest: &'a str,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            whole: text,
            rest: text,
            depth: 0,
        }
    }

    /// What is still to read, from its first visible character.
    pub fn rest(&self) -> &'a str {
        self.rest.trim_start()
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest().split_at(bytes);
        self.rest = rest;
        taken
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.take(rest.find(|c| !wanted(c)).unwrap_or(rest.len()))
    }

    /// Takes a symbol, or a whole word in any letter case.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.sees(token);
        if found {
            self.take(token.len());
        }
        found
    }

    pub fn sees(&self, token: &str) -> bool {
        match token.starts_with(is_word_character) {
            true => after_word(self.rest(), token).is_some(),
            false => self.rest().starts_with(token),
        }
    }

    pub fn expect(&mut self, token: &str, help: &str) -> Parsed<'a, ()> {
        match self.eat(token) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{token}`"), help)),
        }
    }

    pub fn expected(&self, what: &str, help: &str) -> Fault<'a> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            let end = &self.whole[self.whole.trim_end().len()..][..0];
            return Fault::new(end, format!("expected {what}, but nothing follows"), help);
        };
        let word = rest.find(|c| !is_word_character(c)).unwrap_or(rest.len());
        let found = &rest[..word.max(first.len_utf8())];
        Fault::new(found, format!("expected {what}, found `{found}`"), help)
    }

    /// What has been read since `start` was [`Self::rest`].
    pub fn since(&self, start: &'a str) -> &'a str {
        span(self.whole, start, &self.rest[..0])
    }

    /// Text in quotes or brackets. `unescape` gives the character that `\` and what follows it
    /// stand for, and how many bytes follow.
    pub fn quoted(
        &mut self,
        close: char,
        unescape: fn(&str) -> Option<(char, usize)>,
    ) -> Parsed<'a, String> {
        let open = self.take(1);
        let mut text = String::new();
        loop {
            let mut characters = self.rest.chars();
            match characters.next() {
                None | Some('\n') => {
                    let help = format!("end it with `{close}` on the same line");
                    return Err(Fault::new(
                        open,
                        format!("this `{open}` is never closed"),
                        help,
                    ));
                }
                Some('\\') => {
                    let Some((c, length)) = unescape(characters.as_str()) else {
                        let help = "for a backslash, write `\\\\`";
                        return Err(Fault::new(&self.rest[..1], "unknown escape", help));
                    };
                    text.push(c);
                    self.rest = &characters.as_str()[length..];
                }
                Some(c) => {
                    self.rest = characters.as_str();
                    if c == close {
                        return Ok(text);
                    }
                    text.push(c);
                }
            }
        }
    }

    /// Digits with an optional fraction and exponent. Empty if there are none.
    pub fn number(&mut self) -> &'a str {
        let rest = self.rest();
        let digits =
            |from: usize| from + rest[from..].bytes().take_while(u8::is_ascii_digit).count();
        let mut end = digits(0);
        if rest[end..].starts_with('.') && (end > 0 || digits(1) > 1) {
            end = digits(end + 1);
        }
        if end > 0 && rest[end..].starts_with(['e', 'E']) {
            let exponent = end + 1 + usize::from(rest[end + 1..].starts_with(['+', '-']));
            if digits(exponent) > exponent {
                end = digits(exponent);
            }
        }
        self.take(end)
    }

    /// Goes one level down. A fault ends the parse, so only success needs [`Self::ascend`].
    pub fn descend(&mut self) -> Parsed<'a, ()> {
        self.depth += 1;
        match self.depth > MAX_DEPTH {
            true => Err(too_deep(&self.rest()[..0])),
            false => Ok(()),
        }
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}

pub fn too_deep(at: &str) -> Fault<'_> {
    let message = format!("this is nested more than {MAX_DEPTH} levels deep");
    Fault::new(
        at,
        message,
        "split it, or remove brackets that it does not need",
    )
}
