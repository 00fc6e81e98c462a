//! CASA: `NAME.model` gives the sizes, and `NAME.constraints` clauses over numbered values.

use std::path::{Path, PathBuf};

use super::Format;
use super::cursor::Cursor;
use super::formula::Formula;
use super::reader::{Fault, Parsed, Reader, is_word_character};
use super::table::{Column, Table, Value, check_size};

const CLAUSES: &str = "the file is the number of clauses, then for each its number of literals \
                       and that many pairs such as `- 3`";

/// The model that `path` belongs to, if it is a constraints file.
pub fn model_of(path: &Path) -> Option<PathBuf> {
    let is_constraints = path.extension()?.eq_ignore_ascii_case("constraints");
    let model = || sibling(path, &["model", "MODEL", "citmodel"]);
    is_constraints.then(|| model().unwrap_or_else(|| path.with_extension("model")))
}

pub fn constraints_of(model: &Path) -> Option<PathBuf> {
    sibling(model, &["constraints", "CONSTRAINTS"])
}

fn sibling(path: &Path, extensions: &[&str]) -> Option<PathBuf> {
    let mut siblings = extensions
        .iter()
        .map(|extension| path.with_extension(extension));
    siblings.find(|sibling| sibling.exists())
}

pub fn read<'a>(
    reader: &mut Reader<'a>,
    model: &'a str,
    constraints: Option<&'a str>,
) -> Table<'a> {
    let mut table = Table::default();
    let parsed = parameters(reader, &mut table, model);
    reader.recover(parsed);
    match constraints {
        _ if reader.has_errors() => {}
        Some(text) if text.trim().is_empty() => {
            let message = "this file is empty, so the model is unconstrained";
            let help = "write `0` in it if there are no constraints";
            reader.warn("no-constraints", &text[..0], message, help);
        }
        Some(text) => _ = reader.recover(clauses(&mut table, text)),
        None => {
            let message = "no `.constraints` file lies beside this model, so it is unconstrained";
            let help = "give that file the model's name; one that holds `0` says there are none";
            reader.warn("no-constraints", &model[..0], message, help);
        }
    }
    table
}

fn parameters<'a>(reader: &mut Reader<'a>, table: &mut Table<'a>, text: &'a str) -> Parsed<'a, ()> {
    let help = Format::Casa.outline();
    let mut cursor = Cursor::new(text);
    let (strength_at, strength) = number(&mut cursor, "the strength", &help)?;
    let (_, count) = number(&mut cursor, "the number of parameters", &help)?;
    if !(1..=count).contains(&strength) {
        let message = format!("strength {strength} is impossible with {count} parameters");
        return Err(Fault::new(strength_at, message, help));
    }
    table.strength = Some(strength);
    for index in 0..count {
        let what = format!("the size of parameter {} of {count}", index + 1);
        let (at, size) = number(&mut cursor, &what, &help)?;
        check_size(at, size)?;
        if size == 0 {
            return Err(Fault::new(at, "a parameter needs at least one value", help));
        }
        let values = (0..size)
            .map(|value| Value::new(at, value.to_string()))
            .collect();
        table.add_column(
            reader,
            Column {
                at,
                name: format!("p{index}"),
                values,
            },
        );
        if table.is_overfull() {
            return Ok(());
        }
    }
    end(&cursor, &format!("{count} sizes"), &help)
}

fn clauses<'a>(table: &mut Table<'a>, text: &'a str) -> Parsed<'a, ()> {
    let sizes = table
        .columns
        .iter()
        .map(|column| column.values.len())
        .enumerate();
    let values: Vec<(usize, usize, usize)> = sizes
        .flat_map(|(column, size)| (0..size).map(move |value| (column, value, size)))
        .collect();
    let mut cursor = Cursor::new(text);
    let (_, count) = number(&mut cursor, "the number of clauses", CLAUSES)?;
    for index in 0..count {
        let start = cursor.rest();
        let what = format!("the length of clause {} of {count}", index + 1);
        let mut literals = Vec::new();
        for _ in 0..number(&mut cursor, &what, CLAUSES)?.1 {
            let is_chosen = cursor.eat("+");
            if !is_chosen && !cursor.eat("-") {
                return Err(cursor.expected("`+` or `-`", CLAUSES));
            }
            let (at, index) = number(&mut cursor, "the index of a value", CLAUSES)?;
            let &(column, value, size) = values.get(index).ok_or_else(|| {
                let help = format!(
                    "indices run from 0 to {}, across all parameters",
                    values.len() - 1
                );
                Fault::new(at, format!("the model has no value {index}"), help)
            })?;
            literals.push(Formula::one_of(
                column,
                (0..size).map(|v| (v == value) == is_chosen),
            ));
        }
        table.constrain(cursor.since(start), Formula::any(literals))?;
    }
    end(&cursor, &format!("{count} clauses"), CLAUSES)
}

fn number<'a>(cursor: &mut Cursor<'a>, what: &str, help: &str) -> Parsed<'a, (&'a str, usize)> {
    let rest = cursor.rest();
    let length = rest
        .find(|c| !is_word_character(c) && c != '.')
        .unwrap_or(rest.len());
    let number = rest[..length]
        .parse()
        .map_err(|_| cursor.expected(what, help))?;
    Ok((cursor.take(length), number))
}

fn end<'a>(cursor: &Cursor<'a>, after: &str, help: &str) -> Parsed<'a, ()> {
    match cursor.rest().is_empty() {
        true => Ok(()),
        false => Err(cursor.expected(&format!("the end of the file after {after}"), help)),
    }
}
