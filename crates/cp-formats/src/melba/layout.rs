//! The outline of a listing: parameters hold categories, which hold choices.

use crate::Format;
use crate::expression::{self, Dialect, Expression};
use crate::reader::{Fault, Parsed, Reader, after_word, lines, span};
use crate::selector::{Mark, split_mark};

pub struct Variable<'a> {
    pub name: &'a str,
    pub type_name: &'a str,
    pub is_environment: bool,
    pub categories: Vec<Group<'a>>,
}

pub struct Group<'a> {
    pub title: &'a str,
    pub choices: Vec<Block<'a>>,
}

pub struct Block<'a> {
    pub title: &'a str,
    pub is_base: bool,
    /// `None` if it is malformed, which has been reported.
    pub condition: Option<Expression<'a>>,
    pub marks: Vec<(&'a str, Mark<'a>)>,
}

enum Heading<'a> {
    Variable { rest: &'a str, is_environment: bool },
    Category(&'a str),
    Choice { title: &'a str, is_base: bool },
}

impl<'a> Variable<'a> {
    pub fn choices(&self) -> impl Iterator<Item = &Block<'a>> {
        self.categories.iter().flat_map(|group| &group.choices)
    }
}

/// Whether no other format has a line like this. PICT may have a parameter called `Ch 1`.
pub fn is_characteristic(line: &str) -> bool {
    match heading(line) {
        Some(Heading::Variable { rest, .. }) => split_type(rest).is_some() && !rest.contains(','),
        _ => false,
    }
}

fn heading(line: &str) -> Option<Heading<'_>> {
    for (word, is_environment) in [("Parameter", false), ("Variable", true)] {
        let Some((id, rest)) = after_word(line, word).and_then(|rest| rest.split_once(':')) else {
            continue;
        };
        if id
            .chars()
            .all(|c| c.is_ascii_digit() || c.is_whitespace() || "(-)".contains(c))
        {
            return Some(Heading::Variable {
                rest: rest.trim(),
                is_environment,
            });
        }
    }
    if let Some(title) =
        after_word(line, "Category").and_then(|rest| numbered(rest, &['-', '–', '—', ':']))
    {
        return Some(Heading::Category(title));
    }
    let starred = line.strip_prefix('*').map(str::trim_start);
    let title = numbered(after_word(starred.unwrap_or(line), "Ch")?, &[':'])?;
    Some(Heading::Choice {
        title,
        is_base: starred.is_some(),
    })
}

/// The title after a number such as `1.2` and a separator.
fn numbered<'a>(text: &'a str, separators: &[char]) -> Option<&'a str> {
    let text = text.trim_start();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let title = rest.trim_start().strip_prefix(separators)?;
    (rest.len() < text.len()).then(|| title.trim())
}

/// The two ends of `Size of type Integer`.
fn split_type(text: &str) -> Option<(&str, &str)> {
    let mut words = text.split_whitespace();
    let (type_name, ty, of) = (words.next_back()?, words.next_back()?, words.next_back()?);
    let name = span(text, text, words.next_back()?);
    (of.eq_ignore_ascii_case("of") && ty.eq_ignore_ascii_case("type")).then_some((name, type_name))
}

pub fn read<'a>(reader: &mut Reader<'a>, text: &'a str) -> Vec<Variable<'a>> {
    let mut variables = Vec::new();
    let mut lines = lines(text).peekable();
    while let Some(line) = lines.next() {
        let mut body = None;
        while let Some(next) = lines.next_if(|next| heading(next).is_none()) {
            body = Some(span(text, body.unwrap_or(next), next));
        }
        // With a heading lost, all that follows it would be misplaced.
        let parsed = section(reader, &mut variables, line, body);
        if reader.recover(parsed).is_none() {
            break;
        }
    }
    variables
}

fn section<'a>(
    reader: &mut Reader<'a>,
    variables: &mut Vec<Variable<'a>>,
    line: &'a str,
    body: Option<&'a str>,
) -> Parsed<'a, ()> {
    let misplaced = |message| Fault::new(line, message, HEADINGS);
    match heading(line) {
        None => {
            return Err(Fault::new(
                line,
                "expected a parameter",
                Format::Melba.outline(),
            ));
        }
        Some(Heading::Variable {
            rest,
            is_environment,
        }) => {
            let untyped = || {
                Fault::new(
                    rest,
                    "expected a name, `of type` and a type",
                    Format::Melba.outline(),
                )
            };
            let (name, type_name) = split_type(rest).ok_or_else(untyped)?;
            variables.push(Variable {
                name,
                type_name,
                is_environment,
                categories: Vec::new(),
            });
        }
        Some(Heading::Category(title)) => {
            let variable = variables
                .last_mut()
                .ok_or_else(|| misplaced("this category belongs to no parameter"))?;
            variable.categories.push(Group {
                title,
                choices: Vec::new(),
            });
        }
        Some(Heading::Choice { title, is_base }) => {
            let group = variables
                .last_mut()
                .and_then(|variable| variable.categories.last_mut());
            let group = group.ok_or_else(|| misplaced("this choice belongs to no category"))?;
            let mut block = Block {
                title,
                is_base,
                condition: None,
                marks: Vec::new(),
            };
            reader.recover(block.read(body.unwrap_or(&line[line.len()..])));
            group.choices.push(block);
            return Ok(());
        }
    }
    match body.and_then(|body| body.lines().next()) {
        Some(stray) => Err(Fault::new(stray.trim(), "expected a heading", HEADINGS)),
        None => Ok(()),
    }
}

const HEADINGS: &str = "under `Parameter(1): Size of type Integer` comes `Category 1 - Sign`, and under that `Ch 1.1: Zero`";

impl<'a> Block<'a> {
    /// Reads a condition and the marks after it. Either may run over several lines.
    fn read(&mut self, body: &'a str) -> Parsed<'a, ()> {
        let (condition, mut rest) = body.split_at(first_mark(body));
        if condition.trim().is_empty() {
            let help = "put a Java expression such as `Size == 0` on the next line";
            return Err(Fault::new(self.title, "this choice has no condition", help));
        }
        self.condition = Some(expression::parse(condition.trim(), Dialect::Java)?);
        while !rest.is_empty() {
            if !rest.starts_with('[') {
                let stray = rest.lines().next().unwrap_or(rest);
                return Err(Fault::new(stray, "expected a mark or a heading", HEADINGS));
            }
            let (text, after) = split_mark(rest)?;
            self.marks.push((text, Mark::parse(text)?));
            rest = after.trim_start();
        }
        Ok(())
    }
}

/// Where the first `[` outside quotes is, or the end.
fn first_mark(body: &str) -> usize {
    let mut quote = None;
    let mut characters = body.char_indices();
    while let Some((at, c)) = characters.next() {
        match (quote, c) {
            (None, '[') => return at,
            (None, '"' | '\'') => quote = Some(c),
            (Some(_), '\\') => _ = characters.next(),
            (Some(open), _) if c == open || c == '\n' => quote = None,
            _ => {}
        }
    }
    body.len()
}
