//! Tables for a terminal. Nothing is cut: what is too wide is folded.

use anstyle::Style;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub const BOLD: Style = Style::new().bold();

const GAP: &str = "  ";

/// Folding a column to fewer characters makes it unreadable.
const NARROWEST: usize = 16;

/// The first column names its row.
pub struct Table {
    /// The header, then the body.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut table = Self { rows: Vec::new() };
        table.row(header);
        table
    }

    /// Adds a row, which must be as long as the header.
    pub fn row(&mut self, cells: impl IntoIterator<Item: AsRef<str>>) {
        self.rows.push(
            cells
                .into_iter()
                .map(|cell| printable(cell.as_ref()))
                .collect(),
        );
    }

    pub fn header(&self) -> &[String] {
        &self.rows[0]
    }

    pub fn body(&self) -> &[Vec<String>] {
        &self.rows[1..]
    }

    /// Lines of at most `width` columns, for `Console::emit_styled`.
    pub fn render(&self, width: Option<usize>) -> String {
        let widest = |column: usize| self.rows.iter().map(|row| row[column].width()).max();
        let mut widths: Vec<usize> = (0..self.rows[0].len()).filter_map(widest).collect();
        let limit = width.unwrap_or(usize::MAX);
        let gaps = GAP.len() * widths.len().saturating_sub(1);
        let mut excess = (widths.iter().sum::<usize>() + gaps).saturating_sub(limit);
        let spare: usize = widths
            .iter()
            .map(|width| width.saturating_sub(NARROWEST))
            .sum();
        if excess > spare {
            return self.records(limit);
        }
        while excess > 0
            && let Some(widest) = widths.iter_mut().max()
        {
            *widest -= 1;
            excess -= 1;
        }
        self.grid(&widths)
    }

    fn grid(&self, widths: &[usize]) -> String {
        let mut text = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            let style = if index == 0 { BOLD } else { Style::new() };
            let cells: Vec<Vec<&str>> = row
                .iter()
                .zip(widths)
                .map(|(cell, &width)| fold(cell, width))
                .collect();
            for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
                let part = |(cell, &width): (&Vec<&str>, &usize)| {
                    fit(cell.get(line).unwrap_or(&""), width)
                };
                let parts: Vec<String> = cells.iter().zip(widths).map(part).collect();
                text += &format!("{style}{}{style:#}\n", parts.join(GAP).trim_end());
            }
        }
        text
    }

    /// For more columns than fit side by side: each row is a paragraph.
    fn records(&self, width: usize) -> String {
        let room = width.saturating_sub(GAP.len()).max(2);
        let mut text = String::new();
        for row in &self.rows[1..] {
            for line in fold(&row[0], room) {
                text += &format!("{BOLD}{line}{BOLD:#}\n");
            }
            let mut lines: Vec<String> = Vec::new();
            for (name, cell) in self.rows[0].iter().zip(row).skip(1) {
                let field = format!("{name}: {cell}");
                match lines.last_mut() {
                    Some(line) if line.width() + GAP.len() + field.width() <= room => {
                        *line += &format!("{GAP}{field}")
                    }
                    _ => lines.extend(fold(&field, room).into_iter().map(str::to_owned)),
                }
            }
            text.extend(lines.iter().map(|line| format!("{GAP}{line}\n")));
        }
        text
    }
}

/// Escapes the characters that a terminal would obey instead of showing.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c.is_control() {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// `text` as lines of at most `width` columns.
pub fn paragraph(text: &str, width: Option<usize>) -> String {
    fold(&printable(text), width.unwrap_or(usize::MAX)).join("\n")
}

/// `text`, cut or padded to `width` columns.
pub fn fit(text: &str, width: usize) -> String {
    let kept = &text[..bytes_within(text, width)];
    format!("{kept}{}", " ".repeat(width.saturating_sub(kept.width())))
}

/// Breaks after a space or a `__` where there is one.
fn fold(mut text: &str, width: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    while text.width() > width {
        let end = bytes_within(text, width).max(text.chars().next().map_or(0, char::len_utf8));
        let after = |mark: &str| text[..end].rfind(mark).map(|at| at + mark.len());
        let (line, rest) = text.split_at(after(" ").max(after("__")).unwrap_or(end));
        lines.push(line);
        text = rest;
    }
    lines.push(text);
    lines
}

fn bytes_within(text: &str, width: usize) -> usize {
    if text.width() <= width {
        return text.len();
    }
    let mut used = 0;
    let overflows = |c: char| {
        used += c.width().unwrap_or(0);
        used > width
    };
    text.find(overflows).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(table: &Table, width: Option<usize>) -> String {
        anstream::adapter::strip_str(&table.render(width)).to_string()
    }

    #[test]
    fn aligns_wide_characters_and_escapes_controls() {
        let mut table = Table::new(["case", "text"]);
        table.row(["日本語", "a\nb\u{1b}"]);
        assert_eq!(plain(&table, None), "case    text\n日本語  a\\nb\\u{1b}\n");
    }

    #[test]
    fn fits_any_width_and_loses_nothing() {
        let mut table = Table::new(["case", "a", "b"]);
        table.row([
            "one_x__two_x__three_x__four_x",
            &"語".repeat(30),
            &"z".repeat(40),
        ]);
        for width in 4..140 {
            let text = plain(&table, Some(width));
            assert!(
                text.lines().all(|line| line.width() <= width),
                "{width}:\n{text}"
            );
            let counts = ['x', '語', 'z'].map(|c| text.matches(c).count());
            assert_eq!(counts, [4, 30, 40], "{width}:\n{text}");
        }
    }
}
