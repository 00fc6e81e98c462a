use serde_json::json;

use super::*;
use crate::project::field;

#[test]
fn a_possible_combination_gets_an_input() {
    let project = study("next_date");
    let run = project.run("explain month.february day.d29").exits(0);
    run.prints("is possible\n  input: year = 1584, month = 2, day = 29\n");
    let pasted = project.run("explain month.february && day.d29").exits(0);
    assert_eq!(pasted.stdout, project.run("explain february d29").stdout);
    let json = project
        .run("explain february too_late --format json")
        .json();
    let answer = &json["specifications"][0];
    assert_eq!(
        answer["choices"],
        json!(["year.too_late", "month.february"])
    );
    assert_eq!(
        answer["inputs"],
        json!({ "year": 2101, "month": 2, "day": 1 })
    );
}

#[test]
fn a_selector_in_the_way_is_named_alone() {
    let run = study("next_date").run("explain month.february day.d30 --format json");
    let json = run.exits(0).json();
    let answer = &json["specifications"][0];
    assert_eq!(answer["possible"], false);
    assert_eq!(
        field(&answer["conflict"], "message"),
        ["`day.d30` is only for `!month.february`"]
    );
    assert_eq!(answer["reached_by"], "month = 2, day = 30");
}

#[test]
fn a_conflict_holds_only_what_it_needs() {
    let project = Project::with_lib(
        "#[cp_test]
        #[assume(c > 3)]
        #[assume(a <= b)]
        #[category(a { high: a > 10, low: a <= 10 })]
        #[category(b { high: b > 10, low: b <= 10 })]
        #[category(c { high: c > 10, low: c <= 10 })]
        fn ordered(a: u8, b: u8, c: u8) {}",
    );
    assert_eq!(
        project.run("explain a.high b.low c.low").exits(0).stdout,
        "ordered: no valid frame holds `a.high && b.low && c.low`, because
  `a.high` means `a > 10` (src/lib.rs:4)
  `b.low` means `b <= 10` (src/lib.rs:5)
  `a <= b` is assumed (src/lib.rs:3)
"
    );
    let run = project.run("explain a.high a.low").exits(0);
    run.prints("a frame holds only one choice of `a`");
    let run = project.run("explain high").exits(2);
    run.says("name the category, as in `a.high` or `b.high`");
}

#[test]
fn a_misspelt_choice_is_misuse() {
    let project = study("next_date");
    let run = project.run("explain month.febuary").exits(2);
    run.says("`month.february`");
    project
        .run("explain src/lib.rs")
        .exits(2)
        .says("no choice is named");
}
