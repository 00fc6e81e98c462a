//! Rows that a suite must hold: PICT's seed files and the `[Test Set]` of ACTS.

use itertools::Itertools;

use super::reader::{Reader, between};
use super::table::{Column, Table};

/// Reads `rows`, of which the first names the columns unless `header_is_optional`.
pub fn read<'a>(
    reader: &mut Reader<'a>,
    table: &mut Table<'a>,
    rows: &[&'a str],
    header_is_optional: bool,
) {
    // Spreadsheets save with any of these. The one that reveals the most names is the one in use.
    let layout = |row: &str| {
        let layouts = [';', ',', '\t'].map(|separator| {
            let cells = cells(row, separator);
            let names = cells.iter().filter(|name| column(table, name).is_some());
            (names.count(), cells.len(), separator)
        });
        let best = layouts
            .into_iter()
            .max_by_key(|layout| (layout.0, layout.1));
        best.unwrap_or_default()
    };
    let first_named = rows.iter().position(|row| layout(row).0 > 0);
    let (titles, rows) = rows.split_at(first_named.filter(|_| !header_is_optional).unwrap_or(0));
    let Some(&first) = rows.first() else { return };
    let (names, width, separator) = layout(first);
    if let Some(title) = titles.first() {
        let message = "the lines above the parameters' names are ignored";
        reader.warn(
            "seed",
            title.trim(),
            message,
            "start the file with the names",
        );
    }
    let has_header = !header_is_optional || names * 2 > width;
    let columns = match has_header {
        true => header(reader, table, &cells(first, separator)),
        false => (0..table.columns.len()).map(Some).collect(),
    };
    for &row in &rows[usize::from(has_header)..] {
        let cells = cells(row, separator);
        if let Some(extra) = cells
            .iter()
            .skip(columns.len())
            .find(|cell| !cell.is_empty())
        {
            let message = format!(
                "this row has more than {} values; the rest are ignored",
                columns.len()
            );
            reader.warn("seed", extra, message, "give each row one value per column");
        }
        let known = columns
            .iter()
            .zip(cells)
            .filter_map(|(column, cell)| Some(((*column)?, cell)));
        let seed: Vec<(usize, usize)> = known
            .filter_map(|(column, cell)| Some((column, value(reader, table, column, cell)?)))
            .collect();
        if !seed.is_empty() {
            table.seeds.push((row.trim(), seed));
        }
    }
}

fn header<'a>(reader: &mut Reader<'a>, table: &Table<'a>, names: &[&'a str]) -> Vec<Option<usize>> {
    let mut columns = Vec::new();
    for name in names {
        let found = column(table, name);
        let is_repeated = found.is_some() && columns.contains(&found);
        if is_repeated {
            let message = format!("`{name}` has two columns; this one is ignored");
            reader.warn("seed", name, message, "remove one");
        } else if found.is_none() && !name.is_empty() {
            let message = format!("the model has no parameter `{name}`; this column is ignored");
            reader.warn("seed", name, message, table.suggest_column(name));
        }
        columns.push(found.filter(|_| !is_repeated));
    }
    columns
}

fn column(table: &Table<'_>, name: &str) -> Option<usize> {
    table
        .position(name)
        .or_else(|| table.position(&unquoted(name)))
}

/// The value that `cell` names. An empty cell and `*` leave it open.
fn value<'a>(
    reader: &mut Reader<'a>,
    table: &Table<'a>,
    column: usize,
    cell: &'a str,
) -> Option<usize> {
    let column = &table.columns[column];
    let find = |same: &dyn Fn(&str) -> bool| {
        let mut values = column.values.iter();
        values.position(|value| same(&value.text) || value.spellings.iter().any(|name| same(name)))
    };
    let plain = unquoted(cell);
    // A spreadsheet turns `true` into `TRUE`, whatever the model's rule on case.
    let ignores_case = table.ignores_case || plain.to_lowercase().parse::<bool>().is_ok();
    let found = find(&|name| name == cell)
        .or_else(|| find(&|name| name == plain))
        .or_else(|| find(&|name| ignores_case && name.to_lowercase() == plain.to_lowercase()))
        .or_else(|| same_number(column, &plain));
    if found.is_none() && !matches!(plain.as_str(), "" | "*") {
        let message = format!(
            "`{}` has no value `{cell}`; the row leaves it open",
            column.name
        );
        let known = column.values.iter().map(|value| value.text.as_str());
        reader.warn(
            "seed",
            cell,
            message,
            cp_lang::suggest::help(cell, "values", known),
        );
    }
    found
}

/// The only value that equals `cell` as a number, which a spreadsheet may have respelled.
fn same_number(column: &Column<'_>, cell: &str) -> Option<usize> {
    // The comma of `1,500` could also be a mark of thousands.
    let is_decimal = cell.split_once(',').is_some_and(|(_, end)| end.len() != 3);
    let cell = cell.replacen(',', ".", usize::from(is_decimal));
    // Larger integers share a float with their neighbours.
    let number = cell.parse().ok().filter(|n: &f64| n.abs() < 1e15)?;
    let values = column.values.iter();
    let equal = values.positions(|value| value.text.parse() == Ok(number));
    equal.exactly_one().ok()
}

/// Splits at each separator that is not inside a quoted cell.
fn cells(row: &str, separator: char) -> Vec<&str> {
    let mut cells = Vec::new();
    let (mut start, mut quotes) = (0, 0_usize);
    for (at, c) in row.char_indices() {
        if c == '"' && row[start..].trim_start_matches(' ').starts_with('"') {
            quotes += 1;
        } else if c == separator && quotes.is_multiple_of(2) {
            cells.push(row[start..at].trim());
            start = at + 1;
        }
    }
    cells.push(row[start..].trim());
    cells
}

fn unquoted(cell: &str) -> String {
    between(cell, '"', '"').map_or_else(|| cell.to_owned(), |inner| inner.replace("\"\"", "\""))
}
