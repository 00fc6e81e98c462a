//! Each command on `thorough` and on `inputs = varied`.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::Value;

use super::SHIPS;
use crate::project::{Project, field};

const BOTH: [&str; 2] = ["thorough", "inputs = varied"];

fn ships(arguments: &str) -> String {
    SHIPS.replace("(locked)", &format!("({arguments})"))
}

fn cases(project: &Project, flags: &str) -> Vec<Value> {
    let json = project
        .run(&format!("cases --format json {flags}"))
        .exits(0)
        .json();
    json["specifications"][0]["cases"]
        .as_array()
        .unwrap()
        .clone()
}

/// Locks, edits and locks again. Returns the cases before and after.
#[track_caller]
fn relocked(arguments: &str, edits: &[(&str, &str)]) -> (Vec<Value>, Vec<Value>) {
    let project = Project::locked(&ships(&format!("{arguments}, locked")));
    let before = project.locked_cases();
    for (old, new) in edits {
        project.edit("src/lib.rs", old, new);
    }
    project.run("lock --check").exits(1);
    project.run("lock").exits(0);
    project.run("lock --check").exits(0);
    (before, project.locked_cases())
}

#[test]
fn the_flag_gives_the_cases_of_the_attribute_and_compare_counts_them() {
    let (own, other) = (
        Project::with_lib(&ships("thorough")),
        Project::with_lib(&ships("")),
    );
    own.run("cases")
        .exits(0)
        .prints("thorough, 256 cases, 23 of 23 combinations covered");
    assert_eq!(cases(&own, ""), cases(&other, "--criterion thorough"));
    assert_ne!(cases(&own, ""), cases(&own, "--seed 1"));
    for (project, is_current) in [(own, true), (other, false)] {
        let json = project.run("compare --format json").exits(0).json();
        let row = &json["specifications"][0]["criteria"][5];
        assert_eq!(
            (&row["criterion"], &row["current"]),
            (&"thorough".into(), &is_current.into())
        );
        assert_eq!(row["sizes"]["search"]["cases"], 256);
    }
}

#[test]
fn lock_keeps_the_cases_and_adds_a_new_choice_and_its_edges() {
    let edits = [(
        "heavy: grams > 100",
        "heavy: grams > 100 && grams != 7777, odd: grams == 7777",
    )];
    for arguments in BOTH {
        let (before, after) = relocked(arguments, &edits);
        assert!(
            before.iter().all(|case| after.contains(case)),
            "{arguments}"
        );
        let added = after
            .iter()
            .filter(|case| !before.contains(case))
            .collect_vec();
        for grams in [7776, 7777, 7778] {
            assert!(
                added.iter().any(|case| case["inputs"]["grams"] == grams),
                "{arguments}: {grams}"
            );
        }
        assert!(added.len() < 20, "{arguments}: {}", added.len());
    }
}

#[test]
fn lock_gives_a_new_parameter_varied_values() {
    let (before, after) = relocked(
        "thorough",
        &[("grams: u32,", "grams: u32, #[auto] note: String,")],
    );
    let names =
        |cases: &[Value]| BTreeSet::from_iter(cases.iter().map(|case| case["name"].to_string()));
    assert!(names(&before).is_subset(&names(&after)));
    assert!(
        after
            .iter()
            .map(|case| case["inputs"]["note"].to_string())
            .unique()
            .count()
            > 100
    );
}

#[test]
fn lock_keeps_to_a_budget_and_covers_new_pairs_first() {
    let (before, after) = relocked(
        "thorough, budget = 60",
        &[("\"world\"", "\"world\", \"moon\"")],
    );
    assert_eq!((before.len(), after.len()), (60, 60));
    assert_eq!(
        after.iter().filter(|case| !before.contains(case)).count(),
        2
    );
    let (before, after) = relocked("thorough, budget = 60", &[("budget = 60", "budget = 9")]);
    assert!(after.len() == 9 && after.iter().all(|case| before.contains(case)));
}

#[test]
fn audit_accepts_the_generated_cases_and_finds_a_missing_pair() {
    for arguments in BOTH {
        let project = Project::with_lib(&ships(arguments));
        let table = project.run("cases --format csv").exits(0).stdout;
        project.write("all.csv", &table);
        project
            .run("audit --inputs all.csv")
            .exits(0)
            .prints("23 of 23 combinations");
        project.write("few.csv", table.lines().take(3).join("\n"));
        let report = project
            .run("audit --inputs few.csv --format json")
            .exits(1)
            .json();
        assert_eq!(field(&report["new_cases"], "name").len(), 5);
    }
}

#[test]
fn locate_and_report_name_the_failing_choices() {
    for arguments in BOTH {
        let project = Project::with_lib(&ships(arguments));
        let line = |case: &Value| {
            let fails = case["frame"]["zone"] == "eu" && case["kind"] == "ordinary";
            format!(
                "test ships::{} ... {}\n",
                case["name"].as_str().unwrap(),
                if fails { "FAILED" } else { "ok" }
            )
        };
        let all = cases(&project, "");
        project.write("log", all.iter().map(line).join(""));
        project
            .run("locate --results log")
            .prints("zone.eu")
            .prints("The inputs vary within a choice");
        let page = project
            .run("report --results log")
            .exits(0)
            .stdout
            .replace("<wbr>", "");
        assert!(
            page.contains("thorough")
                && all
                    .iter()
                    .all(|case| page.contains(case["name"].as_str().unwrap()))
        );
    }
}
