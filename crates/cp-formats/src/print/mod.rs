//! A specification as text.

mod import;
mod listing;

use cp_lang::declaration::{Name, Selector};
use itertools::Itertools;

pub use self::import::import;
pub use self::listing::listing;

const WIDTH: usize = 100;

/// `selector` with `!`, `&&` and `||`. `name` gets a category and a choice, or just a property.
fn selector_text(selector: &Selector, name: &impl Fn(Option<&Name>, &Name) -> String) -> String {
    let operand = |part: &Selector| match part {
        Selector::All(inner) | Selector::Any(inner) if !inner.is_empty() => {
            format!("({})", selector_text(part, name))
        }
        _ => selector_text(part, name),
    };
    match selector {
        Selector::Choice { category, choice } => name(Some(category), choice),
        Selector::Property(property) => name(None, property),
        Selector::Not(inner) => format!("!{}", operand(inner)),
        Selector::All(parts) if parts.is_empty() => "true".to_owned(),
        Selector::Any(parts) if parts.is_empty() => "false".to_owned(),
        Selector::All(parts) => parts.iter().map(operand).join(" && "),
        Selector::Any(parts) => parts.iter().map(operand).join(" || "),
    }
}

/// Breaks an expression before `&&` and `||` where a line would pass [`WIDTH`]. `indent` goes
/// before each line but the first, which is taken to start there too.
fn wrapped(expression: &str, indent: &str) -> String {
    // An operator inside a literal is no place to break.
    if expression.contains('"') {
        return expression.to_owned();
    }
    let mut breaks: Vec<usize> = [" && ", " || "]
        .iter()
        .flat_map(|operator| expression.match_indices(operator))
        .map(|(at, _)| at)
        .collect();
    breaks.sort_unstable();
    let mut text = String::new();
    let mut column = indent.len();
    for (start, end) in [0]
        .into_iter()
        .chain(breaks)
        .chain([expression.len()])
        .tuple_windows()
    {
        let mut piece = &expression[start..end];
        if start > 0 && column + piece.chars().count() >= WIDTH {
            text.extend(["\n", indent]);
            (column, piece) = (indent.len(), piece.trim_start());
        }
        column += piece.chars().count();
        text.push_str(piece);
    }
    text
}

/// Text that stays on one line and cannot reorder it, which rustc refuses in a comment.
fn one_line(text: &str) -> String {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.split(is_hidden)
        .flat_map(str::split_whitespace)
        .join(" ")
}
