//! `check`, `cases`, `compare`, `explain` and `report`.

mod cases;
mod check;
mod compare;
mod explain;
mod foreign;
mod like_the_macro;
mod report;
mod streams;
#[cfg(target_os = "linux")]
mod terminal;

use std::fs;
use std::path::Path;

use crate::project::Project;

/// A project whose library is one of the case studies.
fn study(name: &str) -> Project {
    let studies = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/tests/studies");
    Project::with_lib(&fs::read_to_string(studies.join(format!("{name}.rs"))).unwrap())
}

/// A PICT model of `count` parameters with three values each.
fn ternary(count: usize) -> Project {
    let project = Project::empty();
    let lines: String = (0..count).map(|at| format!("p{at}: a, b, c\n")).collect();
    project.write("model.pict", lines);
    project
}

const OVERLAP: &str = "#[cp_test]
#[category(size { small: n < 10, large: n > 5 })]
fn overlaps(n: u8) {}
";

const GAP: &str = "#[cp_test]
#[category(size { small: n < 10, large: n > 10 })]
fn gaps(n: u8) {}
";
