//! `cargo cp`, which builds nothing.

use super::{CASES, DEFINITIONS, specifications};
use crate::project::{Project, field};

fn project(options: &str) -> Project {
    let project = Project::with_lib(DEFINITIONS);
    project.write(
        "tests/all.rs",
        format!("use demo::*;\n{}", specifications(options)),
    );
    project
}

#[test]
fn a_locked_suite_is_stale_exactly_when_a_definition_that_it_reaches_changes() {
    let project = project("locked");
    project.run("lock").exits(0);
    let check = |old: &str, new: &str| {
        assert!(DEFINITIONS.contains(old), "{old}");
        project.write("src/lib.rs", DEFINITIONS.replace(old, new));
        project.run("lock --check")
    };
    check(
        "pub fn luhn",
        "pub fn other() {}\n/// Luhn's check.\n#[inline]\npub fn\nluhn",
    )
    .exits(0);
    check("pub grams: u32,", "pub grams: u32, // net\n").exits(0);
    for (old, new, file, definition) in [
        (
            "PAGE: usize = 2",
            "PAGE: usize = 1",
            "constants",
            "demo::PAGE",
        ),
        ("Cents = u64", "Cents = u32", "constants", "demo::Cents"),
        (
            "pub zip: String,",
            "pub zip: String, pub floor: u8,",
            "fields",
            "demo::Address",
        ),
        ("3 * u64", "4 * u64", "variants", "demo::<impl Shape>::area"),
        (
            "n > 12",
            "n > 11",
            "constructors",
            "demo::<impl Month>::new",
        ),
        ("value -= 9", "value -= 8", "loops", "demo::luhn"),
    ] {
        let run = check(old, new).exits(1);
        let said = run.stdout + &run.stderr;
        let stale =
            format!("`cp-suites/{file}.json` is stale: definition `{definition}` has changed");
        assert!(
            said.contains(&stale) && said.matches("is stale").count() == 1,
            "{said}"
        );
    }
    check("    Dot,", "    Dot,\n    Line,")
        .exits(1)
        .says("`cp-suites/automatic.json` is stale");
}

#[test]
fn exported_tests_need_only_the_items() {
    let export = project("")
        .run("export")
        .exits(0)
        .prints("Month::new(4).unwrap()");
    let program = format!("{}\nmod demo {{\n{DEFINITIONS}}}", export.stdout);
    crate::regression::run_alone(&program)
        .exits(0)
        .prints(&format!("{CASES} passed"));
}

#[test]
fn an_audit_reads_back_the_cases() {
    let project = project("");
    for test in [
        "constants",
        "fields",
        "variants",
        "constructors",
        "loops",
        "automatic",
    ] {
        for format in ["json", "csv"] {
            let cases = project
                .run(&format!("cases --test {test} --format {format}"))
                .exits(0);
            project.write(&format!("rows.{format}"), cases.stdout);
            let audit = format!("audit --test {test} --inputs rows.{format} --format json");
            let report = project.run(&audit).exits(0).json();
            assert!(
                field(&report["rows"], "verdict")
                    .iter()
                    .all(|&it| it == "needed"),
                "{report}"
            );
        }
    }
}

#[test]
fn an_audit_finds_arguments_that_the_constructor_refuses() {
    let project = project("");
    project.write("rows.json", r#"[{"from": {"n": 13}, "to": {"n": 4}}]"#);
    (project
        .run("audit --test constructors --inputs rows.json")
        .exits(1))
    .prints("from comes from Month::new");
}

#[test]
fn explanations_and_reports_show_inputs_as_rust() {
    let project = project("");
    (project
        .run("explain --test constructors span.back")
        .exits(0))
    .prints("Month::new(4).unwrap()");
    (project.run("report").exits(0))
        .prints("Month::new(4).unwrap()")
        .prints("Shape::Dot");
}
