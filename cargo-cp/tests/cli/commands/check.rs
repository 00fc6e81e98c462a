use serde_json::json;

use super::*;
use crate::project::field;

#[test]
fn an_error_is_shown_on_its_source_line() {
    let run = Project::with_lib(OVERLAP).run("check").exits(1);
    assert_eq!(run.stdout, "");
    run.says("error[overlap]")
        .says("n = 6")
        .says("--> src/lib.rs:2:")
        .says("2 | #[category(size { small: n < 10, large: n > 5 })]")
        .says("checked 1 specification: 1 error");
}

#[test]
fn json_holds_every_finding_with_its_place() {
    let project = Project::with_lib(&format!("{OVERLAP}{GAP}"));
    let run = project.run("check --format json").exits(1);
    assert_eq!(run.stderr, "checked 2 specifications: 1 error, 1 warning\n");
    let json = run.json();
    assert_eq!(json["version"], 1);
    assert_eq!(json["specifications"][0]["cases"], json!(null));
    assert_eq!(json["specifications"][1]["cases"], 2);
    assert_eq!(field(&json["findings"], "code"), ["overlap", "gap"]);
    assert_eq!(field(&json["findings"], "level"), ["error", "warning"]);
    assert_eq!(
        json["findings"][1]["location"],
        json!({ "file": "src/lib.rs", "line": 5, "column": 12, "end_line": 5, "end_column": 16 })
    );
}

#[test]
fn a_warning_fails_only_on_request() {
    let project = Project::with_lib(GAP);
    project.run("check").exits(0).says("n = 10");
    project.run("check --deny-warnings").exits(1);
    project.write("src/lib.rs", GAP.replace("fn ", "#[allow(deprecated)] fn "));
    project.run("check --deny-warnings").exits(0);
}

#[test]
fn the_published_triangle_forbids_a_real_triangle() {
    study("triangle")
        .run("check --deny-warnings")
        .exits(0)
        .says(
            "note[reachable-combination]: the selector of `c_and_a.equal` forbids `c_and_a.equal \
             && a_and_b.different && b_and_c.different`, which a = 2, b = 1, c = 2 reaches",
        )
        .says("note[implied-selector]: the conditions already imply the selector of `c_and_a.different`");
    study("triangle_no_selectors")
        .run("check")
        .exits(0)
        .says("checked 1 specification: no findings");
}

#[test]
fn a_note_shows_only_the_parameters_that_matter() {
    let run = study("next_date").run("check").exits(0);
    run.says("forbids `day.d30 && month.february`, which month = 2, day = 30 reaches");
}

#[test]
fn exclusions_get_notes_too_but_plain_values_none() {
    let project = Project::with_lib(
        "#[cp_test]
        #[category(size { small: n < 10, large: _ })]
        #[category(zero { yes: n == 0, no: _ })]
        #[exclude(size.large && zero.yes)]
        #[exclude(size.small && zero.no)]
        fn solved(n: u8) {}

        #[cp_test]
        #[exclude(a.x && b.x)]
        fn listed(#[values(x = 1, y = 2)] a: u8, #[values(x = 1, y = 2)] b: u8) {}",
    );
    let json = project.run("check --format json").exits(0).json();
    assert_eq!(
        field(&json["findings"], "message"),
        [
            "the conditions already imply this exclusion",
            "this exclusion forbids `size.small && zero.no`, which n = 1 reaches",
        ]
    );
}

#[test]
fn a_note_that_rests_on_an_unproven_conflict_says_so() {
    let project = Project::with_lib(
        "#[cp_test(each_choice)]
        #[category(restored { yes: x * 2.0 / 2.0 == x, no: _ })]
        #[category(size { small: x.abs() < 1e9, large: _ })]
        #[exclude(restored.no && size.small)]
        fn doubles(x: f64) {}",
    );
    let run = project.run("check").exits(0);
    run.says("note[implied-selector]").says("[bounded-verdict]");
}
