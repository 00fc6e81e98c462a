use serde_json::json;

use super::*;
use crate::project::field;

#[test]
fn next_date_costs_what_the_paper_says() {
    study("next_date")
        .run("compare --generator search")
        .exits(0)
        .prints("3 parameters, 4 categories, 16 choices (0 single, 4 error), 3 selectors\n")
        .prints(
            "criterion           combinations  search  lower bound
each_choice         12            9*      9
base_choice         12            13*     13
pairwise (current)  58            21*     21
three_way           126           37*     37
all_combinations    33            37*     37
thorough            58            256     21
",
        )
        .prints("* proven minimal");
}

#[test]
fn only_a_size_at_the_bound_is_marked() {
    // Five ternary parameters need 11 rows, which counting alone does not show.
    let project = ternary(5);
    let json = project
        .run("compare model.pict --strength 2 --format json")
        .exits(0)
        .json();
    let criteria = &json["specifications"][0]["criteria"];
    assert_eq!(field(criteria, "criterion"), ["pairwise"]);
    let row = &criteria[0];
    assert_eq!(row["combinations"], 5 * 3 + 10 * 9);
    let bound = row["lower_bound"].as_u64().unwrap();
    assert!((9..=11).contains(&bound), "{row}");
    for generator in ["search", "ipog"] {
        let flags = format!("model.pict --generator {generator} --format tsv");
        let cases = project
            .run(&format!("cases {flags}"))
            .stdout
            .lines()
            .count() as u64
            - 1;
        let size = json!({ "cases": cases, "minimal": cases == bound });
        assert_eq!(row["sizes"][generator], size);
    }
    assert_eq!(row["sizes"]["ipog"]["minimal"], false);
}

#[test]
fn a_criterion_beyond_reach_is_skipped_with_its_reason() {
    let run = ternary(60).run("compare model.pict --generator ipog --format json");
    let json = run.exits(0).json();
    let criteria = &json["specifications"][0]["criteria"];
    assert_eq!(criteria[1]["sizes"]["ipog"]["cases"], 1 + 60 * 2);
    let skipped = |row: usize| criteria[row]["skipped"].as_str().unwrap();
    assert!(skipped(3).contains("--criterion three_way"), "{criteria}");
    let all = "`all_combinations` gives 42,391,158,275,216,203,514,294,433,201 tests here";
    assert_eq!(skipped(4), format!("{all}, and the limit is 10,000"));
}
