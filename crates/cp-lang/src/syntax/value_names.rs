//! Names for listed values, made from their expressions.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Literal, TokenStream, TokenTree};
use syn::Lit;

use crate::declaration::{Choice, Meaning};
use crate::tokens::unraw;

/// The words that cannot be written as raw identifiers.
pub(super) const RESERVED: [&str; 5] = ["_", "crate", "self", "Self", "super"];

const LONGEST: usize = 32;

/// Names each value that has no label. A name that is taken gets a number.
pub(super) fn fill_in(choices: &mut [Choice]) {
    let mut taken: HashSet<String> = choices
        .iter()
        .map(|choice| choice.name.text.clone())
        .collect();
    let mut repeated = Vec::new();
    for choice in choices
        .iter_mut()
        .filter(|choice| choice.name.text.is_empty())
    {
        if let Meaning::Value(value) = &choice.meaning {
            choice.name.text = name_of(&value.tokens);
        }
        if !taken.insert(choice.name.text.clone()) {
            repeated.push(&mut choice.name.text);
        }
    }
    let mut numbers: HashMap<String, usize> = HashMap::new();
    for name in repeated {
        let stem = name.clone();
        let number = numbers.entry(stem.clone()).or_insert(1);
        while !taken.insert(name.clone()) {
            *number += 1;
            *name = format!("{stem}_{number}");
        }
    }
}

pub fn name_of(expression: &TokenStream) -> String {
    let mut words = Vec::new();
    collect_words(expression, &mut words);
    let whole: String = words.join("_").chars().take(LONGEST).collect();
    match whole.trim_end_matches('_') {
        "" => "empty".to_owned(),
        name if RESERVED.contains(&name) => format!("{name}_"),
        name if starts_identifier(name) => name.to_owned(),
        name => format!("_{name}"),
    }
}

fn collect_words(expression: &TokenStream, words: &mut Vec<String>) {
    let tokens: Vec<TokenTree> = expression.clone().into_iter().collect();
    let is_colon =
        |index: usize| matches!(tokens.get(index), Some(TokenTree::Punct(p)) if p.as_char() == ':');
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => collect_words(&group.stream(), words),
            // The last segment of a path tells values apart.
            TokenTree::Ident(_) if is_colon(index + 1) && is_colon(index + 2) => {}
            TokenTree::Ident(ident) => split_words(&unraw(ident), words),
            TokenTree::Literal(literal) => literal_words(literal, words),
            TokenTree::Punct(punct) if punct.as_char() == '-' => words.push("minus".to_owned()),
            TokenTree::Punct(punct) if punct.as_char() == '+' => words.push("plus".to_owned()),
            TokenTree::Punct(_) => {}
        }
    }
}

fn literal_words(literal: &Literal, words: &mut Vec<String>) {
    let text = match Lit::new(literal.clone()) {
        Lit::Str(text) => text.value(),
        Lit::ByteStr(bytes) => String::from_utf8_lossy(&bytes.value()).into_owned(),
        Lit::Char(character) => character.value().to_string(),
        Lit::Byte(byte) => char::from(byte.value()).to_string(),
        Lit::Int(number) => literal
            .to_string()
            .trim_end_matches(number.suffix())
            .replace('_', ""),
        Lit::Float(number) => number.base10_digits().to_owned(),
        _ => literal.to_string(),
    };
    let before = words.len();
    if text.starts_with('-') && text.len() > 1 {
        words.push("minus".to_owned());
    }
    split_words(&text, words);
    if text.is_empty() {
        words.push("empty".to_owned());
    } else if words.len() == before {
        words.extend(text.chars().take(4).map(symbol_name));
    }
}

/// Splits at anything that is no letter or digit, and before a capital.
fn split_words(text: &str, words: &mut Vec<String>) {
    let mut word = String::new();
    let mut follows_lowercase = false;
    for character in text.chars().take(4 * LONGEST) {
        let is_kept = is_name_character(character);
        if !word.is_empty() && (!is_kept || character.is_uppercase() && follows_lowercase) {
            words.push(std::mem::take(&mut word));
        }
        if is_kept {
            word.extend(character.to_lowercase());
        }
        follows_lowercase = character.is_lowercase();
    }
    words.extend((!word.is_empty()).then_some(word));
}

/// Only ASCII: rustc lints at the crate level against unusual and confusable identifiers, and the
/// user wrote a string, not an identifier.
fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric()
}

fn starts_identifier(name: &str) -> bool {
    !name.starts_with(|first: char| first.is_ascii_digit())
}

fn symbol_name(symbol: char) -> String {
    let name = match symbol {
        ' ' => "space",
        '\t' => "tab",
        '\n' => "newline",
        '\0' => "nul",
        '+' => "plus",
        '-' => "minus",
        '*' => "star",
        '/' => "slash",
        '\\' => "backslash",
        '.' => "dot",
        ',' => "comma",
        ':' => "colon",
        ';' => "semicolon",
        '_' => "underscore",
        '"' | '\'' => "quote",
        _ => return format!("u{:x}", u32::from(symbol)),
    };
    name.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_like_the_expression() {
        for (expression, name) in [
            ("2", "_2"),
            ("-2", "minus_2"),
            ("1_000u32", "_1000"),
            ("0.5", "_0_5"),
            ("\"a b\"", "a_b"),
            ("\"\"", "empty"),
            ("'\\n'", "newline"),
            ("Area::OuterRing", "outer_ring"),
            ("Some(u8::MAX)", "some_max"),
            ("\"self\"", "self_"),
            ("\"é\"", "ue9"),
        ] {
            assert_eq!(name_of(&expression.parse().unwrap()), name);
        }
    }
}
