//! The literals that code holds. They stand in for the branches that cannot be traced.

use syn::{Expr, Lit};

/// A longer string is a message or an alphabet, and no keyword.
const LONGEST_WORD: usize = 12;

/// Each list is in the order of the source, without repeats.
#[derive(Clone, Default)]
pub struct Mentions {
    pub characters: Vec<char>,
    /// From patterns such as `'a'..='f'`.
    pub ranges: Vec<(char, char)>,
    pub words: Vec<String>,
    /// Long strings in which no character stands twice.
    pub alphabets: Vec<String>,
    /// Integers that something is compared with.
    pub limits: Vec<u64>,
}

fn add<T: PartialEq>(list: &mut Vec<T>, new: impl IntoIterator<Item = T>) {
    for item in new {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

fn character(literal: &Lit) -> Option<char> {
    match literal {
        Lit::Char(it) => Some(it.value()),
        Lit::Byte(it) => Some(char::from(it.value())).filter(char::is_ascii),
        _ => None,
    }
}

impl Mentions {
    pub(super) fn has_text(&self) -> bool {
        !(self.characters.is_empty() && self.ranges.is_empty() && self.words.is_empty())
    }

    pub(super) fn add_literal(&mut self, literal: &Lit) {
        let text = match literal {
            Lit::Str(it) => it.value(),
            Lit::ByteStr(it) => String::from_utf8(it.value()).unwrap_or_default(),
            _ => character(literal).map(String::from).unwrap_or_default(),
        };
        let mut distinct = Vec::new();
        add(&mut distinct, text.chars().take(128));
        match text.chars().count() {
            0 => {}
            1 => add(&mut self.characters, distinct),
            2..=LONGEST_WORD => add(&mut self.words, [text]),
            count if count == distinct.len() => add(&mut self.alphabets, [text]),
            _ => {}
        }
    }

    pub(super) fn add_range(&mut self, range: &syn::ExprRange) {
        let end = |end: &Option<Box<Expr>>| match end.as_deref()? {
            Expr::Lit(it) => character(&it.lit),
            _ => None,
        };
        let ends = end(&range.start).zip(end(&range.end));
        add(&mut self.ranges, ends.filter(|(low, high)| low < high));
    }

    pub(super) fn add_limit(&mut self, compared: &Expr) {
        if let Expr::Lit(syn::ExprLit {
            lit: Lit::Int(it), ..
        }) = compared
        {
            add(
                &mut self.limits,
                it.base10_parse().ok().filter(|&it| it > 2),
            );
        }
    }

    pub(super) fn extend(&mut self, other: &Self) {
        let other = other.clone();
        add(&mut self.characters, other.characters);
        add(&mut self.ranges, other.ranges);
        add(&mut self.words, other.words);
        add(&mut self.alphabets, other.alphabets);
        add(&mut self.limits, other.limits);
    }
}
