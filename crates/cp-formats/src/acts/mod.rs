//! The text form of ACTS: sections for the system, parameters, relations, constraints and tests.

mod constraint;
mod parameter;
mod term;
pub mod xml;

use itertools::Itertools;

use super::reader::{Fault, Parsed, Reader, between, lines, span};
use super::table::Table;
use super::{Format, seeds};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    System,
    Parameter,
    Relation,
    Constraint,
    TestSet,
}

const SECTIONS: &str =
    "the sections are `[System]`, `[Parameter]`, `[Relation]`, `[Constraint]` and `[Test Set]`";

pub fn is_heading(line: &str) -> bool {
    matches!(section(line), Some(Section::System | Section::Parameter))
}

fn section(line: &str) -> Option<Section> {
    let name = between(line, '[', ']')?.to_ascii_lowercase();
    Some(
        match name
            .split_whitespace()
            .collect::<String>()
            .trim_end_matches('s')
        {
            "system" => Section::System,
            "parameter" => Section::Parameter,
            "relation" => Section::Relation,
            "constraint" => Section::Constraint,
            "testset" => Section::TestSet,
            _ => return None,
        },
    )
}

pub fn read<'a>(reader: &mut Reader<'a>, text: &'a str, strength: Option<usize>) -> Table<'a> {
    let mut table = Table::default();
    table.strength = strength;
    let Some(placed) = reader.recover(sections(text)) else {
        return table;
    };
    let lines_of = |wanted: Section| -> Vec<&'a str> {
        placed
            .iter()
            .filter(|(section, _)| *section == wanted)
            .map(|(_, line)| *line)
            .collect()
    };
    let mut types = Vec::new();
    for line in lines_of(Section::Parameter) {
        let parsed = parameter::read(reader, line);
        if let Some((column, ty)) = reader.recover(parsed) {
            table.add_column(reader, column);
            types.push(ty);
        }
        if table.is_overfull() {
            break;
        }
    }
    // What follows would only complain of the parameters that were lost.
    if reader.has_errors() {
        return table;
    }
    for line in lines_of(Section::Relation) {
        let group = reader.recover(relation(&table, line));
        if let Some((columns, strength)) = group {
            table.add_group(reader, line, columns, strength);
        }
    }
    let constraints = placed
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|run| run[0].0 == Section::Constraint);
    let constraints: Vec<&str> = constraints.flat_map(|run| statements(text, run)).collect();
    constraint::read_all(reader, &mut table, &types, &constraints);
    seeds::read(reader, &mut table, &lines_of(Section::TestSet), true);
    table
}

/// Each line with the section that it is in.
fn sections(text: &str) -> Parsed<'_, Vec<(Section, &str)>> {
    let mut current = None;
    let mut placed = Vec::new();
    for line in lines(text) {
        match (section(line), current) {
            (Some(section), _) => current = Some(section),
            _ if line.starts_with('[') && line.ends_with(']') && !line.contains(',') => {
                return Err(Fault::new(
                    line,
                    format!("unknown section `{line}`"),
                    SECTIONS,
                ));
            }
            (None, Some(section)) => placed.push((section, line)),
            (None, None) => {
                return Err(Fault::new(
                    line,
                    "this line is in no section",
                    Format::Acts.outline(),
                ));
            }
        }
    }
    Ok(placed)
}

/// A constraint is a line, and goes on where an operator or an opening bracket joins it to the next.
fn statements<'a>(text: &'a str, lines: &[(Section, &'a str)]) -> Vec<&'a str> {
    let goes_on = |line: &str, next: &str| {
        line.ends_with(['&', '|', '>', '<', '=', '(', '+', '-', '*', '/', '%'])
            || next.starts_with(['&', '|', '=', ')'])
    };
    let runs = lines.chunk_by(|line, next| goes_on(line.1, next.1));
    runs.map(|run| span(text, run[0].1, run[run.len() - 1].1))
        .collect()
}

fn column_named<'a>(table: &Table<'a>, name: &'a str) -> Parsed<'a, usize> {
    let unknown = || {
        let message = format!("there is no parameter `{name}`");
        Fault::new(name, message, table.suggest_column(name))
    };
    table.position(name).ok_or_else(unknown)
}

fn relation<'a>(table: &Table<'a>, line: &'a str) -> Parsed<'a, (Vec<usize>, usize)> {
    let malformed = |at, message: &str| {
        Fault::new(
            at,
            message,
            "a relation looks like `R1: (OS, CPU, Browser, 3)`",
        )
    };
    let list = line.split_once(':').map_or(line, |(_, list)| list.trim());
    let (names, strength) = (between(list, '(', ')').and_then(|list| list.rsplit_once(',')))
        .ok_or_else(|| malformed(list, "expected parameters and a strength, in brackets"))?;
    let column = |name| column_named(table, name);
    let columns: Vec<usize> = names.split(',').map(str::trim).map(column).try_collect()?;
    let columns: Vec<usize> = columns.into_iter().unique().collect();
    match strength.trim().parse() {
        Ok(strength) if (1..=columns.len()).contains(&strength) => Ok((columns, strength)),
        _ => Err(malformed(
            strength.trim(),
            &format!("expected a strength from 1 to {}", columns.len()),
        )),
    }
}
