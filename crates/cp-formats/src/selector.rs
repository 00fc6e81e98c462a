//! Selectors, and the marks in square brackets that TSL and Melba share.

use cp_lang::declaration::{Role, Selector};

use super::expression::{self, Dialect, Expression, Kind};
use super::reader::{Fault, Parsed, after_word};

pub enum Mark<'a> {
    Role(Role),
    Properties(Vec<&'a str>),
    If(Expression<'a>),
    Else,
}

pub const MARKS: &str =
    "the marks are `[property a, b]`, `[if a]`, `[else]`, `[single]` and `[error]`";

/// The mark that `text` starts with, brackets included, and the rest.
pub fn split_mark(text: &str) -> Parsed<'_, (&str, &str)> {
    match text[1..].find(['[', ']']) {
        Some(end) if text[1 + end..].starts_with(']') => Ok(text.split_at(end + 2)),
        _ => Err(Fault::new(
            &text[..1],
            "this `[` is never closed",
            "end the mark with `]`",
        )),
    }
}

impl<'a> Mark<'a> {
    pub fn parse(bracketed: &'a str) -> Parsed<'a, Self> {
        let text = bracketed[1..bracketed.len() - 1].trim();
        let message = match text.to_ascii_lowercase().as_str() {
            "if" => "this mark has no selector".to_owned(),
            "property" | "properties" => "this mark names no property".to_owned(),
            _ => format!("unknown mark `{bracketed}`"),
        };
        Mark::of(text)?.ok_or_else(|| Fault::new(bracketed, message, MARKS))
    }

    /// The mark that has this text between its brackets, if there is one.
    pub fn of(text: &'a str) -> Parsed<'a, Option<Self>> {
        if let Some(selector) = after_word(text, "if").filter(|rest| !rest.is_empty()) {
            return expression::parse(selector, Dialect::Selector).map(|it| Some(Mark::If(it)));
        }
        if let Some(list) = after_word(text, "property").or(after_word(text, "properties")) {
            let names = list.split(|c: char| c == ',' || c.is_whitespace());
            let names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
            return Ok((!names.is_empty()).then_some(Mark::Properties(names)));
        }
        Ok(match text.to_ascii_lowercase().as_str() {
            "single" => Some(Mark::Role(Role::Single)),
            "error" => Some(Mark::Role(Role::Error)),
            "else" => Some(Mark::Else),
            _ => None,
        })
    }
}

/// Builds a selector, with `property` saying what each name stands for.
pub fn resolve<'a>(
    expression: &Expression<'a>,
    property: &mut impl FnMut(&'a str) -> Selector,
) -> Selector {
    if let Kind::Word(name) = expression.kind {
        return property(name);
    }
    let operands = expression
        .operands
        .iter()
        .map(|operand| resolve(operand, property));
    let operands: Vec<Selector> = operands.collect();
    match expression.kind {
        Kind::Not => not(all(operands)),
        Kind::Binary("&&") => all(operands),
        _ => any(operands),
    }
}

pub fn unknown_property<'a, 'k>(name: &'a str, known: impl Iterator<Item = &'k str>) -> Fault<'a> {
    let help = cp_lang::suggest::help(name, "properties", known);
    Fault::new(name, format!("no choice has the property `{name}`"), help)
}

pub fn as_constant(selector: &Selector) -> Option<bool> {
    match selector {
        Selector::All(parts) if parts.is_empty() => Some(true),
        Selector::Any(parts) if parts.is_empty() => Some(false),
        _ => None,
    }
}

pub fn not(selector: Selector) -> Selector {
    match (as_constant(&selector), selector) {
        (Some(true), _) => any([]),
        (Some(false), _) => all([]),
        (_, Selector::Not(inner)) => *inner,
        (_, selector) => Selector::Not(Box::new(selector)),
    }
}

pub fn all<I: IntoIterator<Item = Selector>>(parts: I) -> Selector {
    join(parts, true)
}

pub fn any<I: IntoIterator<Item = Selector>>(parts: I) -> Selector {
    join(parts, false)
}

fn join(parts: impl IntoIterator<Item = Selector>, is_all: bool) -> Selector {
    let mut joined = Vec::new();
    for part in parts {
        match (part, is_all) {
            (Selector::All(inner), true) | (Selector::Any(inner), false) => joined.extend(inner),
            (decisive, _) if as_constant(&decisive).is_some() => return decisive,
            (part, _) => joined.push(part),
        }
    }
    match (joined.len(), is_all) {
        (1, _) => joined.remove(0),
        (_, true) => Selector::All(joined),
        (_, false) => Selector::Any(joined),
    }
}
