//! What `audit` makes of rows that it could read.

use serde_json::{Value, json};

use super::SHIPS;
use crate::project::{Project, Run, field};

const HEADER: &str = "grams,express,zone\n";

fn audit(source: &str, rows: &str, flags: &str) -> Run {
    let project = Project::with_lib(source);
    project.write("rows.csv", format!("{HEADER}{rows}"));
    project.run(&format!("audit --inputs rows.csv {flags}"))
}

fn new_rows(report: &Value) -> String {
    let row = |case: &Value| {
        let input = |name: &str| &case["inputs"][name];
        format!(
            "{},{},{}\n",
            input("grams"),
            input("express"),
            input("zone")
        )
    };
    report["new_cases"]
        .as_array()
        .unwrap()
        .iter()
        .map(row)
        .collect()
}

#[test]
fn reports_coverage_redundant_rows_and_the_fewest_new_cases() {
    let rows = "5,false,home\n70,false,home\n500,true,eu\n0,true,eu\n0,false,world\n";
    let report = audit(SHIPS, rows, "--format json").exits(1).json();
    let verdicts = ["needed", "redundant", "needed", "needed", "redundant"];
    assert_eq!(field(&report["rows"], "verdict"), verdicts);
    assert_eq!(report["rows"][2]["number"], 4);
    assert_eq!(
        report["rows"][2]["frame"],
        json!({"weight": "heavy", "speed": "fast", "zone": "eu"})
    );
    // Two rows of three choices and three pairs each, of 7 choices and 16 pairs.
    assert_eq!(report["coverage"], json!({"required": 23, "covered": 12}));
    assert_eq!(
        report["singles_and_errors"],
        json!({"required": 1, "covered": 1})
    );
    assert_eq!(new_rows(&report).lines().count(), 4);

    (audit(SHIPS, &(rows.to_owned() + &new_rows(&report)), "").exits(0))
        .prints("pairwise, 23 of 23 combinations covered, 1 of 1 single and error choices")
        .prints("9 rows: 7 needed, 2 redundant, 0 unfit")
        .prints("The coverage is complete.");
}

#[test]
fn a_row_that_later_ones_outdo_is_redundant() {
    let rows = "5,false,home\n5,true,eu\n500,false,world\n500,false,home\n";
    let report = audit(SHIPS, rows, "--criterion each_choice --format json").json();
    assert_eq!(
        field(&report["rows"], "verdict"),
        ["needed", "needed", "needed", "redundant"]
    );
    let rows = "5,false,home\n5,true,eu\n500,false,world\n".replace("false,home", "false,eu");
    let report = audit(SHIPS, &rows, "--criterion each_choice --format json").json();
    assert_eq!(
        field(&report["rows"], "verdict"),
        ["redundant", "needed", "needed"]
    );
    assert_eq!(report["coverage"], json!({"required": 7, "covered": 6}));
}

#[test]
fn criteria_of_whole_frames_count_frames() {
    let rows = "5,false,home\n500,false,home\n500,true,eu\n";
    (audit(SHIPS, rows, "--criterion all_combinations").prints("3 of 12 frames covered"))
        .prints("0 of 1 single and error choices")
        .prints("10 new cases");
    audit(SHIPS, rows, "--criterion base_choice")
        .prints("2 of 5 frames covered")
        .prints("4 new cases");
}

#[test]
fn rows_that_fit_nothing_say_why_and_count_for_nothing() {
    let source = SHIPS
        .replace("grams > 100", "grams > 200")
        .replace("category(weight", "category(#[partial] weight")
        .replace("\"world\"", "#[error] \"world\"")
        .replace(
            "fn ships",
            "#[assume(grams < 1000)]\n#[exclude(speed.fast && zone.eu)]\nfn ships",
        );
    let rows = "150,false,home\n5000,false,home\n5,true,eu\n0,false,world\n-1,false,home\n5,false,mars\n5,false,home,more\n";
    let report = audit(&source, rows, "--format json").exits(1).json();
    assert_eq!(
        field(&report["rows"], "reason"),
        [
            "the inputs fit no choice of `weight`",
            "the inputs break the assumption `grams < 1000`",
            "`#[exclude(speed.fast && zone.eu)]` forbids the inputs",
            "one error may mask another: `weight.nothing` and `zone.world`",
            "`grams`: -1 is not a whole number within `u32`",
            "`zone`: \"mars\" is not among its listed values",
            "it has 4 fields, and the header has 3",
        ]
    );
    assert_eq!(report["coverage"]["covered"], 0);
}

#[test]
fn every_format_of_a_suite_is_complete_for_its_own_specification() {
    let project = Project::locked(SHIPS);
    project
        .run("audit --inputs cp-suites/ships.json")
        .exits(0)
        .prints("7 needed");
    project.write(
        "model.pict",
        "Disk type: SSD | flash, hard disk\nSize: 10, 2.5, ~-1\nOn: yes, no\n",
    );
    for source in ["src/lib.rs", "model.pict"] {
        for format in ["csv", "tsv", "json"] {
            project
                .run(&format!("cases {source} --format {format} -o rows"))
                .exits(0);
            project
                .run(&format!("audit {source} --inputs rows"))
                .exits(0)
                .prints("0 redundant, 0 unfit");
        }
    }
}

#[test]
fn the_inputs_are_never_overwritten() {
    audit(SHIPS, "", "-o rows.csv")
        .exits(2)
        .says("is an input of this command");
}
