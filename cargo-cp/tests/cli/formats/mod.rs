//! The readers of other tools' formats, and the printers.

mod acts;
mod acts_xml;
mod casa;
mod files;
mod foreign;
mod melba;
mod pict;
mod printing;
mod tsl;

use std::path::{Path, PathBuf};

use cp_engine::suite::Suite;
use cp_formats::text::TextFile;
use cp_formats::{Format, Model, ReadOptions};
use cp_lang::finding::{Finding, Location};
use cp_lang::options::Criterion;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cli/formats/fixtures")
        .join(name)
}

fn read_fixture(name: &str) -> Model {
    cp_formats::read(&fixture(name), &ReadOptions::default()).unwrap()
}

fn parse_with(format: Format, text: &str, companion: Option<&str>, args: &ReadOptions) -> Model {
    let file = |text: &str| TextFile::decode(Path::new("model.txt"), text.as_bytes()).unwrap();
    cp_formats::parse(format, file(text), companion.map(file), args)
}

fn parse(format: Format, text: &str) -> Model {
    parse_with(format, text, None, &ReadOptions::default())
}

fn describe(model: &Model, finding: &Finding) -> String {
    let Some(Location::Text { file, bytes }) = model.declaration.sites.get(finding.site) else {
        panic!("{finding:?} has no place");
    };
    let (line, column) = model.files[*file].line_and_column(bytes.start);
    format!("{line}:{column} {}", finding.message)
}

/// Each as `line:column message`.
fn findings(model: &Model) -> Vec<String> {
    model
        .findings
        .iter()
        .map(|finding| describe(model, finding))
        .collect()
}

#[track_caller]
fn assert_refused(model: &Model, expected: &str) {
    assert!(model.has_errors(), "accepted, though expecting {expected}");
    assert_eq!(findings(model), [expected]);
}

#[track_caller]
fn suite(model: &Model) -> Suite {
    assert!(!model.has_errors(), "{:?}", findings(model));
    cp_tests::use_z3();
    let outcome = cp_engine::generate(&mut model.declaration.clone());
    outcome
        .suite
        .unwrap_or_else(|| panic!("{:?}", outcome.findings))
}

/// Sorted, with spaces between the values and `-` for a category that is left out.
#[track_caller]
fn rows(model: &Model) -> Vec<String> {
    let cell = |(category, choice): (usize, &Option<usize>)| {
        choice.map_or("-", |choice| model.spelling(category, choice, 0))
    };
    let row = |case: &cp_engine::suite::Case| {
        case.frame
            .iter()
            .enumerate()
            .map(cell)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut rows: Vec<String> = suite(model).cases.iter().map(row).collect();
    rows.sort();
    rows
}

/// Every row that the model allows, joined by commas.
#[track_caller]
fn allowed(mut model: Model) -> String {
    model.declaration.options.criterion = Criterion::AllCombinations;
    rows(&model).join(", ")
}

/// How many combinations the rows hold in these columns.
fn distinct(rows: &[String], columns: &[usize]) -> usize {
    let project = |row: &String| -> Vec<String> {
        columns
            .iter()
            .map(|&at| row.split(' ').nth(at).unwrap().to_owned())
            .collect()
    };
    rows.iter()
        .map(project)
        .collect::<std::collections::HashSet<_>>()
        .len()
}
