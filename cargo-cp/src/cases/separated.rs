//! CSV and TSV in which text stays text.

#[derive(Clone, Copy)]
pub enum Separator {
    Comma,
    Tab,
}

impl Separator {
    /// `as_pict` keeps the values in TSV exactly as their model spells them, for PICT's consumers.
    pub(super) fn join(self, rows: &[Vec<String>], as_pict: bool) -> String {
        let mut text = String::new();
        for row in rows {
            let field = |cell: &String| match self {
                Separator::Comma => quoted(inert(cell), row.len() == 1),
                Separator::Tab if as_pict => on_one_line(cell),
                Separator::Tab => on_one_line(&inert(cell).replace('\\', "\\\\")),
            };
            let fields: Vec<String> = row.iter().map(field).collect();
            text += &match self {
                Separator::Comma => fields.join(","),
                Separator::Tab => fields.join("\t"),
            };
            text.push('\n');
        }
        text
    }
}

/// Puts `'` before what a spreadsheet would run as a formula. Text that already starts that way
/// gets another, so that a reader can take exactly one off.
fn inert(cell: &str) -> String {
    let bare = cell.trim_start_matches('\'');
    let is_number = bare.parse::<f64>().is_ok_and(f64::is_finite);
    let is_formula = bare
        .trim_start_matches([' ', '\t', '\r', '\n', '"'])
        .starts_with(['=', '+', '-', '@']);
    if is_formula && !is_number {
        format!("'{cell}")
    } else {
        cell.to_owned()
    }
}

/// Some spreadsheets split at `;` or a tab, and many readers skip an empty line.
fn quoted(cell: String, is_whole_line: bool) -> String {
    if cell.contains([',', ';', '"', '\t', '\r', '\n'])
        || cell.trim() != cell
        || is_whole_line && cell.is_empty()
    {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

fn on_one_line(cell: &str) -> String {
    cell.replace('\t', "\\t")
        .replace('\n', "\\n")
        .replace('\r', "\\r")
}
