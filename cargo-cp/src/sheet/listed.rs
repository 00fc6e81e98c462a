//! Finds a value in a parameter's list, whose entries may be any Rust expression.

use cp_engine::locked::Json;
use cp_lang::declaration::{Choice, Meaning};
use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

use super::number::Notation;
use super::solved::{from_rust, truth};
use crate::specification::Specification;

/// What `cargo cp cases` writes for a category that a frame leaves out.
const LEFT_OUT: &str = "<n/a>";

pub struct List(Vec<Entry>);

struct Entry {
    /// Its value, if the expression is only data.
    data: Option<Json>,
    code: String,
    /// Its label, and any other names that a model gives it.
    names: Vec<String>,
}

impl List {
    pub fn new(specification: &Specification, column: usize) -> Self {
        let entry = |(position, choice): (usize, &Choice)| {
            let code = match &choice.meaning {
                Meaning::Value(code) => code.text.clone(),
                _ => String::new(),
            };
            let mut names = vec![choice.name.shown().to_owned()];
            if let Some(model) = specification.model() {
                let spellings = (0..).map(|uses| model.spelling(column, position, uses));
                let first = model.spelling(column, position, 0);
                let aliases = spellings.skip(1).take_while(|&spelling| spelling != first);
                names.extend(aliases.chain([first]).map(str::to_owned));
            }
            let data = from_rust(&code).map(|data| data.get("some").cloned().unwrap_or(data));
            Entry { data, code, names }
        };
        let choices = specification.declaration().categories[column]
            .choices
            .iter();
        Self(choices.enumerate().map(entry).collect())
    }

    /// The position of the entry that `value` stands for. `None` if it is empty, and no entry is.
    pub fn find(&self, value: &Json, notation: Notation) -> Result<Option<usize>, String> {
        let label = value.get("listed");
        let value = label.or(value.get("rust")).unwrap_or(value);
        let text = spelling(value);
        let word = text.trim();
        let number = match value {
            Json::String(_) => notation.read(word).ok().flatten(),
            _ => Some(text.clone()),
        };
        let (written, loose) = (from_rust(word), loosely(word));
        let is_loosely = |name: &str| loosely(name) == loose;
        let has_same_value = |entry: &Entry| match &entry.data {
            Some(Json::Number(digits)) => {
                number.as_ref().is_some_and(|it| is_same_number(it, digits))
            }
            Some(Json::Bool(listed)) => truth(word) == Some(*listed),
            Some(Json::Null) => word.is_empty(),
            _ => false,
        };
        // From the surest likeness to the loosest.
        let tests: [&dyn Fn(&Entry) -> bool; 5] = [
            &|entry| {
                label.is_none()
                    && entry
                        .data
                        .as_ref()
                        .is_some_and(|data| spelling(data) == text)
            },
            &|entry| label.is_none() && entry.code == word,
            &|entry| entry.names.iter().any(|name| name == word),
            &|entry| has_same_value(entry) || written.is_some() && entry.data == written,
            &|entry| {
                entry
                    .data
                    .iter()
                    .map(spelling)
                    .chain(entry.names.clone())
                    .any(|it| is_loosely(&it))
            },
        ];
        for test in tests {
            match self.0.iter().positions(test).at_most_one() {
                Ok(None) => {}
                Ok(found) => return Ok(found),
                Err(_) => return Err(format!("{value} fits more than one listed value")),
            }
        }
        if word.is_empty() || word == LEFT_OUT {
            return Ok(None);
        }
        Err(format!("{value} is not among its listed values"))
    }
}

/// A text apart from letter case, how its accents are stored, and PICT's mark of an invalid value.
fn loosely(text: &str) -> String {
    let letters = text.trim_start_matches('~').nfkc();
    letters.flat_map(char::to_lowercase).collect()
}

fn spelling(json: &Json) -> String {
    json.text().map_or_else(|| json.to_string(), str::to_owned)
}

fn is_same_number(a: &str, b: &str) -> bool {
    match (a.parse::<i128>(), b.parse::<i128>()) {
        (Ok(a), Ok(b)) => a == b,
        _ => a.parse::<f64>().is_ok_and(|a| b.parse() == Ok(a)),
    }
}
