//! Ordered choices, outcomes, examples and conditional choices, through each command.

use serde_json::json;

use super::run_alone;
use crate::project::Project;

const FORMS: &str = include_str!("fixtures/forms.rs");

/// As an integration test, where every import is for the tests.
fn locked() -> Project {
    let project = Project::with_lib("");
    project.write("tests/it.rs", FORMS).run("lock").exits(0);
    project
}

#[test]
fn cases_and_the_report_show_them() {
    let project = locked();
    let json = project.run("cases --format json").exits(0).json();
    let cases = json["specifications"][0]["cases"].as_array().unwrap();
    let reported = json!({
        "name": "reported", "kind": "ordinary", "example": true,
        "frame": { "size": "bulk", "via": "vec" },
        "inputs": { "count": 40, "via": { "rust": "vec![]" } },
        "rust": { "count": "40", "via": "vec![]" },
        "expected": { "percent": "10" },
    });
    assert_eq!(cases[0], reported);
    let pigeon = cases.iter().find(|case| case["name"] == "via_pigeon");
    assert_eq!(pigeon.unwrap()["cfg"], json!(["cfg(any())"]));
    project
        .run("cases")
        .prints("=> percent")
        .prints("2 examples");
    project
        .run("cases --test rebates --format csv")
        .prints("frame.size,expected.percent\nreported,ordinary,40,vec![],bulk,10\n");
    project.run("check").exits(0);
    project.run("compare").exits(0);
    project
        .run("explain size.bulk")
        .exits(0)
        .prints("count = 12");
    project.run("report -o report.html").exits(0);
    let report = project.read("report.html");
    for text in [
        ">ordered <",
        "=&gt; count / 4",
        "reported { count: 40, via: vec![], percent: 10 }",
        ">cfg(any()) <",
    ] {
        assert!(report.contains(text), "{text}");
    }
}

#[test]
fn an_export_passes_without_a_warning() {
    let export = locked().run("export").exits(0).stdout;
    assert!(
        export.contains("use shop::{Counted, rebate, vec};"),
        "{export}"
    );
    run_alone(&export)
        .exits(0)
        .prints("parses::word - should panic ... ok")
        .prints("7 passed; 0 failed; 1 ignored");
    run_alone(&export.replace("{ count / 4 }", "{ count / 5 }"))
        .exits(101)
        .prints("2 failed");
}

#[test]
fn only_what_decides_the_cases_makes_a_file_stale() {
    let project = locked();
    project.edit("tests/it.rs", "=> 0", "=> 1 - 1").edit(
        "tests/it.rs",
        "percent: 10",
        "percent: 11",
    );
    project.run("lock --check").exits(0);
    for (old, new, cause) in [
        ("count: 40", "count: 41", "example `reported` has changed"),
        ("#[ignore] open", "open", "example `open` has changed"),
        ("#[cfg(any())] ", "", "choice `via.pigeon` has changed"),
        ("#[ordered] ", "", "category `size` is gone"),
    ] {
        project.write("tests/it.rs", FORMS.replace(old, new));
        project.run("lock --check").exits(1).says(cause);
    }
}

#[test]
fn lock_follows_the_examples_and_keeps_the_other_cases() {
    let project = locked();
    project.edit("tests/it.rs", "reported { count: 40", "base { count: 41");
    let run = project.run("lock").exits(0);
    run.prints("dropped reported: its example is gone")
        .prints("added   base: it is a new or edited example")
        .prints("kept    base: now with the name `base_2`")
        .prints("kept    open\n")
        .prints("kept    size_bulk\n");
    project.run("lock --check").exits(0);
    project.edit(
        "cp-suites/rebates.json",
        "\"name\": \"open\"",
        "\"name\": \"shut\"",
    );
    project
        .run("cases")
        .exits(1)
        .says("no case is named after the example `open`");
}

#[test]
fn snapshots_of_a_body_and_under_raw_names_are_found_again() {
    let project = cp_tests::Project::new("shouting", "2024");
    let manifest = project
        .read("Cargo.toml")
        .replace("{ path =", "{ features = [\"snapshot\"], path =");
    project.write("Cargo.toml", &manifest);
    project.write(
        "src/lib.rs",
        "#[cfg(test)] mod r#type {
            use cp_runtime::{__private::insta, cp_test};
            #[cp_test(snapshot)]
            #[example(given { text: \"b\" })]
            fn r#match(#[values(\"a\", \"b\", concat!(\"c\"))] text: &str) -> usize {
                insta::assert_snapshot!(text.to_uppercase());
                text.len()
            }
        }",
    );
    let test = |filter: &str, update: &str| {
        let mut cargo = project.command(env!("CARGO"));
        cargo
            .args(["test", "--lib", filter])
            .env("INSTA_UPDATE", update)
            .env_remove("INSTA_FORCE_PASS");
        cp_tests::Run::of(&mut cargo).succeeds()
    };
    test("type", "always");
    test("text_concat_c", "no").says("1 passed");
    let files = std::fs::read_dir(project.root.join("src/snapshots")).unwrap();
    let mut names: Vec<String> = files
        .map(|file| {
            file.unwrap()
                .file_name()
                .into_string()
                .unwrap()
                .replace("r#", "")
        })
        .collect();
    names.sort();
    let cases = ["base", "given", "text_concat_c"];
    let expected = ["@", "__"]
        .map(|joint| cases.map(|case| format!("shouting__type__match{joint}{case}.snap")));
    assert_eq!(names, expected.concat());
    crate::project::Run::of(
        Project::empty()
            .command("export")
            .current_dir(&project.root),
    )
    .exits(0)
    .prints("assert_eq!(result.trim_end(), \"1\");")
    .prints("set_snapshot_suffix(\"given\")");
}
