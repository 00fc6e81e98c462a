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
    /// For each parameter, its value unless the row leaves it out.
    values: std::result::Result<Vec<Option<Json>>, String>,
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
        let (records, separator) = (csv::records(&file.text, &names))
            .or_else(|refusal| json::refuse_preamble(&file.text).and(Err(refusal)))
            .map_err(refuse)?;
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
        let is_blank_row =
            !is_json && (values.as_ref()).is_ok_and(|values| values.iter().flatten().all(is_blank));
        let mut lack = None;
        let mut input = |(index, value): (usize, &Option<Json>)| {
            let name = names[index];
            let Some(value) = value else {
                lack.get_or_insert(format!("it has no key for `{name}`"));
                return Ok(None);
            };
            let read = match (&lists[index], &spec.parameters[index].ty) {
                (Some(list), _) => list
                    .find(value, reader.notation)
                    .map(|it| it.map(Input::Listed)),
                (None, Some(ty)) => reader.value(value, *ty).map(|it| Some(Input::Solved(it))),
                (None, None) => Ok(None),
            };
            match read.map_err(|cause| format!("`{name}`: {cause}")) {
                Err(cause) if is_blank(value) || *value == Json::Null => {
                    lack.get_or_insert(cause);
                    Ok(None)
                }
                read => read,
            }
        };
        let inputs: std::result::Result<Vec<_>, _> =
            values.and_then(|values| values.iter().enumerate().map(&mut input).collect());
        // An empty row is an input only where every parameter can be empty.
        if !is_blank_row || inputs.as_ref().is_ok_and(|inputs| !inputs.contains(&None)) {
            rows.push(GivenCase {
                number,
                inputs,
                lack,
            });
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
        ty if is_number(ty, &spec.conditions.types) => value.as_ref()?.text(),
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
    let absent = |name: &str| {
        let unused = (headings.iter().copied()).filter(|it| positions(it, names).is_empty());
        let help = match suggest::nearest(name, unused) {
            Some(near) => format!("if that is `{near}`, rename it"),
            None => format!(
                "give each parameter a {noun} with its name: {}",
                names.join(", ")
            ),
        };
        (format!("it has no {noun} for `{name}`"), help)
    };
    let found = present_columns(names, headings, noun)?
        .into_iter()
        .zip(names);
    found
        .map(|(at, name)| at.ok_or_else(|| absent(name)))
        .collect()
}

/// The same, with `None` for a parameter that has no heading.
fn present_columns(
    names: &[&str],
    headings: &[&str],
    noun: &str,
) -> std::result::Result<Vec<Option<usize>>, Refusal> {
    let column = |name: &&str| {
        // Parameters may differ in letter case alone.
        let is_anothers = |index: usize| {
            headings[index].trim() != *name && names.contains(&headings[index].trim())
        };
        match positions(name, headings)[..] {
            [only] if !is_anothers(only) => Ok(Some(only)),
            [] | [_] => Ok(None),
            _ => {
                let cause = format!("it has more than one {noun} for `{name}`");
                Err((cause, "rename or remove the others".to_owned()))
            }
        }
    };
    names.iter().map(column).collect()
}
