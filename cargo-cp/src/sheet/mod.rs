//! Reads a table of someone's own inputs.

mod csv;
mod json;
mod listed;
mod number;
mod solved;

use cp_engine::locked::Json;
use cp_engine::regression::GivenCase;
use cp_engine::spec::Spec;
use cp_engine::suite::Input;
use cp_formats::text::TextFile;
use cp_lang::suggest;
use unicode_normalization::UnicodeNormalization;

use self::listed::List;
use self::number::Notation;
use self::solved::{Reader, is_number};
use crate::error::{Error, Result};
use crate::specification::Specification;

pub struct Sheet {
    pub rows: Vec<GivenCase>,
    /// What [`GivenCase::number`] counts: `line` or `item`.
    pub unit: &'static str,
}

/// A row whose values are not yet read against their types. Every field of CSV is a string.
struct Record {
    number: usize,
    /// One for each parameter.
    values: std::result::Result<Vec<Json>, String>,
}

/// What stops a whole file from being read, and the remedy.
type Refusal = (String, String);

pub fn read(file: &TextFile, specification: &Specification, spec: &Spec) -> Result<Sheet> {
    let refuse = |(cause, help): Refusal| {
        Error::new(format!("cannot read {}: {cause}", file.path.display())).help(help)
    };
    let names: Vec<&str> = spec.parameters.iter().map(|it| it.name.shown()).collect();
    if names.is_empty() {
        let message = format!(
            "`{}` has no parameters to match inputs to",
            specification.name()
        );
        return Err(Error::new(message).help("audit a specification that has parameters"));
    }
    let is_json =
        file.text.trim_start().starts_with(['[', '{']) && !csv::has_header(&file.text, &names);
    let (records, separator) = if is_json {
        (json::records(&file.text, &names).map_err(refuse)?, None)
    } else {
        let (records, separator) = csv::records(&file.text, &names).map_err(refuse)?;
        (records, Some(separator))
    };
    let mut reader = Reader::new(spec, notation(spec, &records, separator), !is_json);
    let lists = spec
        .parameters
        .iter()
        .map(|it| it.list.map(|column| List::new(specification, column)));
    let lists: Vec<Option<List>> = lists.collect();
    let mut rows = Vec::new();
    for Record { number, values } in records {
        let is_blank = |value: &Json| value.text().is_some_and(|text| text.trim().is_empty());
        let is_blank = !is_json
            && values
                .as_ref()
                .is_ok_and(|values| values.iter().all(is_blank));
        let inputs = values.and_then(|values| {
            let input = |(index, value): (usize, &Json)| {
                let read = match (&lists[index], &spec.parameters[index].ty) {
                    (Some(list), _) => list
                        .find(value, reader.notation)
                        .map(|it| it.map(Input::Listed)),
                    (None, Some(ty)) => reader.value(value, *ty).map(|it| Some(Input::Solved(it))),
                    (None, None) => Ok(None),
                };
                read.map_err(|cause| format!("`{}`: {cause}", names[index]))
            };
            values
                .iter()
                .enumerate()
                .map(input)
                .collect::<std::result::Result<Vec<_>, _>>()
        });
        // An empty row is an input only where every parameter can be empty.
        if !is_blank || inputs.as_ref().is_ok_and(|inputs| !inputs.contains(&None)) {
            rows.push(GivenCase { number, inputs });
        }
    }
    let unit = if is_json { "item" } else { "line" };
    Ok(Sheet { rows, unit })
}

fn notation(spec: &Spec, records: &[Record], separator: Option<u8>) -> Notation {
    let rows = records
        .iter()
        .filter_map(|record| record.values.as_ref().ok());
    let cells = rows.flat_map(|values| spec.parameters.iter().zip(values));
    let numbers = cells.filter_map(|(parameter, value)| match parameter.ty? {
        ty if is_number(ty, &spec.conditions.types) => value.text(),
        _ => None,
    });
    Notation::of(numbers, separator.is_none_or(|separator| separator == b','))
}

/// A name apart from letter case, spaces and punctuation.
fn folded(name: &str) -> String {
    let letters = name.nfkc().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// The positions of the headings that name a parameter: exactly, or else loosely.
fn positions(name: &str, headings: &[&str]) -> Vec<usize> {
    let wanted = folded(name);
    let exact = |index: &usize| headings[*index].trim() == name;
    let loose = |index: &usize| !wanted.is_empty() && folded(headings[*index]) == wanted;
    let found: Vec<usize> = (0..headings.len()).filter(exact).collect();
    if found.is_empty() {
        (0..headings.len()).filter(loose).collect()
    } else {
        found
    }
}

/// For each parameter, the position of its heading. `noun` is what a heading is called.
fn columns(
    names: &[&str],
    headings: &[&str],
    noun: &str,
) -> std::result::Result<Vec<usize>, Refusal> {
    let mut columns = Vec::new();
    for name in names {
        let found = positions(name, headings);
        // Parameters may differ in letter case alone.
        let is_anothers = |&index: &usize| {
            headings[index].trim() != *name && names.contains(&headings[index].trim())
        };
        match found[..] {
            [only] if !is_anothers(&only) => columns.push(only),
            [] | [_] => {
                let unused = headings
                    .iter()
                    .copied()
                    .filter(|it| positions(it, names).is_empty());
                let help = match suggest::nearest(name, unused) {
                    Some(near) => format!("if that is `{near}`, rename it"),
                    None => format!(
                        "give each parameter a {noun} with its name: {}",
                        names.join(", ")
                    ),
                };
                return Err((format!("it has no {noun} for `{name}`"), help));
            }
            _ => {
                let cause = format!("it has more than one {noun} for `{name}`");
                return Err((cause, "rename or remove the others".to_owned()));
            }
        }
    }
    Ok(columns)
}
