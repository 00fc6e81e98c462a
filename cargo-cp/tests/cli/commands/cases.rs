use serde_json::json;

use super::*;
use crate::project::field;

const AWKWARD: &str = r#"#[cp_test]
fn texts(#[values("=1+1", "a,\"b\"\nc", "'=x", "-5", "@me", "", "tab\t\\", "日本")] text: &str) {}"#;

const SOLVED: &str = "#[cp_test(each_choice)]
#[category(sign { #[error] negative: n < 0, #[base] other: _ })]
fn signs(#[env] #[values('=')] mark: char, n: i8) {}";

fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_unstable();
    lines
}

#[test]
fn the_table_shows_frames_then_inputs_then_the_environment() {
    let run = Project::with_lib(SOLVED).run("cases").exits(0);
    let expected = "signs (src/lib.rs:3)
each_choice, 2 cases, 2 of 2 combinations covered
case                  [sign]    n   env mark
base                  other     0   '='
error__sign_negative  negative  -1  '='
";
    assert_eq!((&*run.stdout, &*run.stderr), (expected, ""));
}

#[test]
fn csv_names_each_solved_case() {
    assert_eq!(
        Project::with_lib(SOLVED).run("cases --format csv").stdout,
        "case.name,case.kind,mark,n,frame.sign\n\
         base,ordinary,'=,0,other\n\
         error__sign_negative,error,'=,-1,negative\n"
    );
}

#[test]
fn text_stays_text_in_csv_and_tsv() {
    let project = Project::with_lib(AWKWARD);
    let csv = "text\n'=1+1\n\"a,\"\"b\"\"\nc\"\n''=x\n-5\n'@me\n\"\"\n\"tab\t\\\"\n日本\n";
    let tsv = "text\n'=1+1\na,\"b\"\\nc\n''=x\n-5\n'@me\n\ntab\\t\\\\\n日本\n";
    for (format, expected) in [("csv", csv), ("tsv", tsv)] {
        let run = project.run(&format!("cases --format {format}")).exits(0);
        assert_eq!(sorted_lines(&run.stdout), sorted_lines(expected));
    }
}

#[test]
fn json_keeps_exact_values() {
    let project = Project::with_lib(
        r#"#[cp_test(base_choice)]
        #[category(edge {
            #[base] far: wide == u128::MAX && low == i64::MIN && x.is_nan() && y == 0.1 && c == '語',
            near: _,
        })]
        fn exact(
            wide: u128, low: i64, x: f64, y: f32, c: char,
            #[values("é\u{1F600}\0")] text: &str,
            #[values(-7)] small: i8,
            #[values(Vec::new())] other: Vec<u8>,
        ) {}"#,
    );
    let json = project.run("cases --format json").exits(0).json();
    let suite = &json["specifications"][0];
    assert_eq!(json["version"], 1);
    assert_eq!(
        suite["parameters"][0],
        json!({ "name": "wide", "type": "u128", "environment": false })
    );
    assert_eq!(
        suite["cases"][0]["inputs"],
        json!({
            "wide": u128::MAX.to_string(), "low": i64::MIN.to_string(), "x": "NaN", "y": 0.1,
            "c": "語", "text": "é\u{1F600}\0", "small": -7, "other": { "rust": "Vec::new()" },
        })
    );
    assert_eq!(suite["cases"][0]["rust"]["x"], "f64::NAN");
}

#[test]
fn solved_text_and_collections_are_data_in_json() {
    let project = Project::with_lib(
        r#"#[cp_test(base_choice)]
        #[category(shape {
            #[base] odd: s == "=é\n" && v.len() == 2 && v[1] == -3 && o.is_none() && t.0,
            other: _,
        })]
        fn shapes(s: &str, v: Vec<i8>, o: Option<u8>, t: (bool, u8)) {}"#,
    );
    let json = project.run("cases --format json").exits(0).json();
    assert_eq!(
        json["specifications"][0]["cases"][0]["inputs"],
        json!({ "s": "=é\n", "v": [0, -3], "o": null, "t": [true, 0] })
    );
    let run = project.run("cases --format csv").exits(0);
    run.prints("base,ordinary,\"'=é\n\",");
}

#[test]
fn flags_replace_the_arguments_of_the_attribute() {
    let project = study("next_date");
    for (flags, summary) in [
        ("", "pairwise, 21 cases, 58 of 58"),
        ("--criterion each_choice", "each_choice, 9 cases, 12 of 12"),
        ("--strength 3", "three_way, 37 cases, 126 of 126"),
    ] {
        project.run(&format!("cases {flags}")).prints(summary);
    }
}

#[test]
fn a_broken_specification_does_not_hide_the_others() {
    let project = Project::with_lib(&format!("{OVERLAP}{SOLVED}"));
    let run = project.run("cases").exits(1);
    run.says("error[overlap]").prints("error__sign_negative");
    let run = project.run("cases --format csv").exits(2);
    run.says("this needs one specification, and there are 2");
    project.run("cases --format csv --test signs").exits(0);
}

#[test]
fn the_melba_layout_is_read_back_with_the_same_inputs() {
    let project = Project::with_lib(
        "#[cp_test]
        #[category(weight { #[error] none: grams <= 0, #[base] light: grams > 0 && grams < 9, heavy: grams >= 9 })]
        fn parcel(grams: i32) {}",
    );
    project
        .run("cases --format melba")
        .exits(0)
        .prints("Parameter(1): grams of type Integer\n  Category 1 - weight\n    Ch 1.1: none\n")
        .prints("grams <= 0\n            [error]\n   *Ch 1.2: light\n");
    project
        .run("cases --format melba --output parcel.txt")
        .exits(0);
    let rows = |path: &str| {
        let csv = project
            .run(&format!("cases --format csv {path}"))
            .exits(0)
            .stdout;
        let unnamed = |line: &str| line.split_once(',').unwrap().1.to_owned();
        csv.lines().skip(1).map(unnamed).collect::<Vec<_>>()
    };
    assert_eq!(rows("parcel.txt"), rows("src/lib.rs"));
    assert_eq!(rows("parcel.txt").len(), 3);
}

#[test]
fn a_locked_specification_shows_its_file() {
    let source = SOLVED.replace("each_choice", "each_choice, locked");
    let project = Project::with_lib(&source);
    project.run("cases").exits(1).says("run `cargo cp lock`");
    project.run("lock").exits(0);
    // No generator would give this name, so it can only come from the file.
    let file = "cp-suites/signs.json";
    project.write(
        file,
        project
            .read(file)
            .replace("error__sign_negative", "renamed"),
    );

    let json = project.run("cases --format json").exits(0).json();
    assert_eq!(
        field(&json["specifications"][0]["cases"], "name"),
        ["base", "renamed"]
    );
    project.run("report").exits(0).prints("renamed");
    project.run("compare").prints("not the locked one");
    project.run("cases --seed 1").prints("error__sign_negative");

    project.write("src/lib.rs", source.replace("n < 0", "n < 5"));
    for command in ["check", "cases", "report"] {
        project.run(command).exits(1).says("error[lock-stale]");
    }
}
