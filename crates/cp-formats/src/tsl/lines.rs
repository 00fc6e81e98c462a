//! Splits TSL into categories, choices and marks. What tslgenerator passes over is passed over here
//! too, with a warning.

use crate::Format;
use crate::reader::{Fault, Parsed, Reader, after, lines};
use crate::selector::{MARKS, Mark};

/// A category as written.
pub struct Group<'a> {
    pub name: &'a str,
    pub is_environment: bool,
    pub items: Vec<Item<'a>>,
}

/// A choice as written, and its marks with their text.
pub struct Item<'a> {
    pub name: &'a str,
    pub marks: Vec<(&'a str, Mark<'a>)>,
}

const STOPS: &str = "end a category with `:` and a choice with `.`, or start a comment with `#`";

struct Scanner<'a, 'r> {
    reader: &'r mut Reader<'a>,
    groups: Vec<Group<'a>>,
    /// Whether only marks have come since the last choice.
    takes_marks: bool,
}

/// The categories that have choices.
pub fn groups<'a>(reader: &mut Reader<'a>, text: &'a str) -> Vec<Group<'a>> {
    let mut scanner = Scanner {
        reader,
        groups: Vec::new(),
        takes_marks: false,
    };
    for line in lines(text) {
        let parsed = scanner.line(line);
        scanner.reader.recover(parsed);
    }
    scanner.groups.retain(|group| !group.items.is_empty());
    scanner.groups
}

impl<'a> Scanner<'a, '_> {
    fn line(&mut self, line: &'a str) -> Parsed<'a, ()> {
        let mut rest = line;
        while !rest.is_empty() {
            if self.takes_marks && rest.starts_with('[') {
                rest = self.mark(rest)?.trim_start();
                continue;
            }
            self.takes_marks = false;
            // The dot of `1.5` and the colon of `10:30` end nothing.
            let ends = |&(at, _): &(usize, &str)| {
                let next = rest[at + 1..].chars().next();
                next.is_none_or(|c| c.is_whitespace() || c == '[')
            };
            let Some((end, stop)) = rest.match_indices([':', '.']).find(ends) else {
                self.pass_over(line, rest);
                break;
            };
            self.add(rest[..end].trim_end(), stop)?;
            rest = rest[end + 1..].trim_start();
        }
        Ok(())
    }

    /// Adds the mark that `text` starts with, and gives what follows it.
    fn mark(&mut self, text: &'a str) -> Parsed<'a, &'a str> {
        let (written, rest) = text.split_at(text.find(']').map_or(text.len(), |end| end + 1));
        if !written.ends_with(']') {
            let message = "this `[` is never closed, so the mark runs to the end of the line";
            (self.reader).warn("slip", &text[..1], message, "end the mark with `]`");
        }
        let content = written[1..].trim_end_matches(']').trim();
        // tslgenerator looks only at the first word of a mark that takes no more.
        let word = content.split_whitespace().next().unwrap_or(content);
        let mark = match Mark::of(content)? {
            None if word != content => Mark::of(word)?.inspect(|_| {
                let message = format!("what follows `{word}` in this mark is ignored");
                let help = "give each mark brackets of its own";
                self.reader.warn("ignored-mark", written, message, help);
            }),
            mark => mark,
        };
        match (
            mark,
            self.groups.last_mut().and_then(|it| it.items.last_mut()),
        ) {
            (Some(mark), Some(item)) => item.marks.push((written, mark)),
            _ => {
                let message = format!("`{written}` is no mark, and is ignored");
                self.reader.warn("ignored-mark", written, message, MARKS);
            }
        }
        Ok(rest)
    }

    /// Names the slip in the `rest` of a line that has neither a colon nor a full stop.
    fn pass_over(&mut self, line: &'a str, rest: &'a str) {
        let before = line[..line.len() - rest.len()].trim_end();
        let (at, message, help) = match rest.split_once('[') {
            _ if rest.starts_with(']') => (
                &rest[..1],
                "this `]` closes nothing, so the rest of the line is ignored".to_owned(),
                "remove it",
            ),
            Some(("", _)) if before.ends_with(':') => (
                rest,
                format!("the colon makes `{before}` a category, so its marks are ignored"),
                "if it is a choice, end it with `.`",
            ),
            Some(("", _)) => (
                rest,
                "this mark follows no choice, and is ignored".to_owned(),
                "put it after a choice's full stop",
            ),
            _ if !before.is_empty() => (
                rest,
                "this is no mark, so the rest of the line is ignored".to_owned(),
                "put a mark in square brackets, or start a comment with `#`",
            ),
            Some((name, _)) => (
                name.trim_end(),
                "this choice lacks its full stop, and is ignored".to_owned(),
                STOPS,
            ),
            None => (
                rest,
                "this is neither a category nor a choice, and is ignored".to_owned(),
                STOPS,
            ),
        };
        self.reader.warn("ignored-line", at, message, help);
    }

    fn add(&mut self, name: &'a str, stop: &'a str) -> Parsed<'a, ()> {
        if name.is_empty() {
            let message = format!("nothing comes before this `{stop}`");
            return Err(Fault::new(stop, message, "give it a name, or remove it"));
        }
        match (stop, self.groups.last_mut()) {
            (":", last) => {
                // A heading without choices, such as `Environments:`, divides the categories.
                let is_environment = last.is_some_and(|last| match last.items.is_empty() {
                    true if after(last.name, "environment").is_some() => true,
                    true if after(last.name, "parameter").is_some() => false,
                    _ => last.is_environment,
                });
                self.groups.push(Group {
                    name,
                    is_environment,
                    items: Vec::new(),
                });
            }
            (_, Some(group)) => {
                self.takes_marks = true;
                let marks = Vec::new();
                group.items.push(Item { name, marks });
            }
            (_, None) => {
                let message = "this choice belongs to no category";
                return Err(Fault::new(name, message, Format::Tsl.outline()));
            }
        }
        Ok(())
    }
}
