//! Separated values, as spreadsheets save them.

use cp_engine::locked::Json;
use csv::{ReaderBuilder, StringRecord};

use super::{Record, Refusal, columns, positions};

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// A title and notes may stand above the header, which must be among this many rows.
const HEADER_ROWS: usize = 50;

/// Put behind the text, where only an open quote can keep it from being a row of its own.
const END: &str = "\0\0end";

struct Header {
    separator: u8,
    /// Its position among the rows.
    row: usize,
    headings: StringRecord,
    /// How many parameters it names.
    matches: usize,
}

pub fn has_header(text: &str, names: &[&str]) -> bool {
    let first = text.trim_start().lines().next().unwrap_or_default();
    // `[x]` is a heading, and `{"x": 1}` or `["x"]` is not.
    !first.contains(['"', '{']) && header(first, names).is_some_and(|it| it.matches == names.len())
}

/// The rows below the header, and the separator.
pub fn records(text: &str, names: &[&str]) -> Result<(Vec<Record>, u8), Refusal> {
    let header = header(text, names).ok_or_else(|| {
        let cause = if text.trim().is_empty() {
            "it is empty"
        } else {
            "no row names a parameter"
        };
        (
            cause.to_owned(),
            format!("start it with a header row: {}", names.join(",")),
        )
    })?;
    let headings: Vec<&str> = header.headings.iter().collect();
    let columns = columns(names, &headings, "column")?;
    let style = Style {
        is_spaced: headings.len() > 1 && headings[1..].iter().all(|it| it.starts_with(' ')),
        is_padded: headings
            .iter()
            .any(|it| it.ends_with(' ') || it.starts_with("  ")),
        is_ours: headings[0] == "case.name",
        is_tabbed: header.separator == b'\t',
    };
    let text = format!("{text}\n{END}");
    let (mut records, mut line, mut counted) = (Vec::new(), 1, 0);
    for row in
        rows(&text, header.separator, !(style.is_ours && style.is_tabbed)).skip(header.row + 1)
    {
        // A row's position is that of the empty lines before it.
        let start = row
            .position()
            .map_or(counted, |position| position.byte() as usize);
        let start = text.len() - text[start..].trim_start_matches('\n').len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        if row.len() == 1 && &row[0] == END {
            return Ok((records, header.separator));
        }
        let values = match row
            .iter()
            .skip(headings.len())
            .any(|field| !field.trim().is_empty())
        {
            true => Err(format!(
                "it has {} fields, and the header has {}",
                row.len(),
                headings.len()
            )),
            // Spreadsheets leave out empty fields at the end.
            false => Ok(columns
                .iter()
                .map(|&at| Some(style.value(row.get(at).unwrap_or_default(), at)))
                .collect()),
        };
        if row != header.headings {
            records.push(Record {
                number: line,
                values,
            });
        }
    }
    let help = "close it, and write a quote inside quotes as \"\"";
    Err((
        format!("a quote that opens on line {line} is never closed"),
        help.to_owned(),
    ))
}

fn rows(text: &str, separator: u8, has_quotes: bool) -> impl Iterator<Item = StringRecord> {
    let mut builder = ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .quoting(has_quotes);
    // Reading can only fail on bytes that are not UTF-8, or on rows of unequal length.
    builder
        .from_reader(text.as_bytes())
        .into_records()
        .flatten()
}

/// The row and the separator that name the most parameters.
fn header(text: &str, names: &[&str]) -> Option<Header> {
    let candidates = SEPARATORS.into_iter().flat_map(|separator| {
        let rows = rows(text, separator, true).take(HEADER_ROWS).enumerate();
        rows.map(move |(row, headings)| {
            let texts: Vec<&str> = headings.iter().collect();
            let matches = names
                .iter()
                .filter(|name| !positions(name, &texts).is_empty())
                .count();
            Header {
                separator,
                row,
                headings,
                matches,
            }
        })
    });
    let candidates = candidates.filter(|header| header.matches > 0);
    candidates.min_by_key(|it| {
        (
            std::cmp::Reverse(it.matches),
            it.row,
            std::cmp::Reverse(it.headings.len()),
        )
    })
}

/// What the header tells about the fields below it.
struct Style {
    /// A space follows each separator.
    is_spaced: bool,
    /// Spaces align the columns.
    is_padded: bool,
    /// Written by `cargo cp cases`.
    is_ours: bool,
    is_tabbed: bool,
}

impl Style {
    fn value(&self, mut field: &str, column: usize) -> Json {
        if self.is_padded {
            field = field.trim_matches(' ');
        } else if self.is_spaced && column > 0 {
            field = field.strip_prefix(' ').unwrap_or(field);
        }
        // The reader takes a quote for one only at the very start of a field.
        let quoted = field
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        if let Some(inner) = quoted.filter(|_| self.is_padded || self.is_spaced) {
            return Json::String(inner.replace("\"\"", "\""));
        }
        if !self.is_ours {
            return Json::String(field.to_owned());
        }
        let bare = field.trim_start_matches('\'');
        let is_formula = bare
            .trim_start_matches([' ', '\t', '\n', '"'])
            .starts_with(['=', '+', '-', '@']);
        if is_formula && !bare.parse::<f64>().is_ok_and(f64::is_finite) {
            field = field.strip_prefix('\'').unwrap_or(field);
        }
        if !self.is_tabbed {
            return Json::String(field.to_owned());
        }
        let unescape = |part: &str| {
            part.replace("\\t", "\t")
                .replace("\\n", "\n")
                .replace("\\r", "\r")
        };
        Json::String(
            field
                .split("\\\\")
                .map(unescape)
                .collect::<Vec<_>>()
                .join("\\"),
        )
    }
}
