//! How `audit` reads a file.

use super::SHIPS;
use crate::project::{Project, Run, field};

const CLEAN: &str = "grams,express,zone\n5,false,home\n1500,true,eu\n";

fn audit(project: &Project, contents: impl AsRef<[u8]>) -> Run {
    project
        .write("rows", contents)
        .run("audit one.rs --inputs rows --effort 1 --format json")
}

fn project(source: &str) -> Project {
    let project = Project::empty();
    project.write("one.rs", source);
    project
}

#[test]
fn files_as_people_save_them_read_like_a_clean_one() {
    let project = project(SHIPS);
    let frames = |contents: &[u8]| {
        let report = audit(&project, contents).exits(1).json();
        let rows = report["rows"].as_array().unwrap().iter();
        rows.map(|row| (row["frame"].to_string(), row["reason"].to_string()))
            .collect::<Vec<_>>()
    };
    let clean = frames(CLEAN.as_bytes());
    assert_eq!(
        clean[1].0,
        r#"{"speed":"fast","weight":"heavy","zone":"eu"}"#
    );
    let unicode_text = format!("\u{FEFF}{}", CLEAN.replace(',', "\t").replace('\n', "\r\n"));
    assert_eq!(
        frames(&Vec::from_iter(
            unicode_text.encode_utf16().flat_map(u16::to_le_bytes)
        )),
        clean
    );
    for text in [
        "\u{FEFF}sep=;\r\nZone;Note;GRAMS ;Express\r\nHome;\"a;\r\nb\";5,00;FALSCH\r\n;;;\r\nEU;;1.500;WAHR",
        "Parcels, 2024\n\n,grams,express,zone,\n,5.0,FALSE,home,\n,\"1,500\",TRUE,eu,\n",
        "grams, express, zone\n5, no, \"home\"\n15E+2, yes, eu\n",
        r#"[{"zone": "home", "grams": 5, "express": false, "id": 1}, {"Grams": "1500", "Express": 1, "Zone": "eu"}]"#,
        r#"{"rows": [{"grams": 5, "express": false, "zone": "home"}, {"grams": 1500.0, "express": true, "zone": "eu"}]}"#,
        "{\"grams\": 5, \"express\": false, \"zone\": \"home\"}\n{\"grams\": 1500, \"express\": true, \"zone\": \"eu\"}\n",
    ] {
        assert_eq!(frames(text.as_bytes()), clean, "{text}");
    }
}

#[test]
fn a_file_that_cannot_be_read_names_the_cause() {
    let project = project(SHIPS);
    for (text, cause) in [
        ("", "it is empty"),
        (
            "\n// seen [twice]\n[\n  {\"grams\": 5, \"express\": false, \"zone\": \"eu\"}]",
            "line 2 has text before the JSON, which starts on line 3",
        ),
        (
            "5,false,home\n",
            "start it with a header row: grams,express,zone",
        ),
        ("gram,express,zone\n", "if that is `gram`, rename it"),
        (
            "grams,express,zone,zone\n",
            "more than one column for `zone`",
        ),
        (
            "grams,express,zone\n1,true,eu\n\n5,false,\"home\n6,true,eu\n",
            "opens on line 4",
        ),
        ("[{\"grams\": 5,", "not valid JSON"),
        ("[{\"grams\": 5, \"zone\": \"eu\"}]", "no key for `express`"),
        ("PK\u{3}\u{4} and the rest of a workbook\0", "binary"),
    ] {
        audit(&project, text)
            .exits(2)
            .says("cannot read rows")
            .says(cause);
    }
}

#[test]
fn a_number_is_never_guessed() {
    let report = audit(
        &project(SHIPS),
        "grams;express;zone\n1.500;0;eu\n1.23457E+8;0;eu\n",
    )
    .json();
    assert!(field(&report["rows"], "reason")[1].contains("may have been rounded"));
    let report = audit(&project(SHIPS), "grams;express;zone\n1.500;0;eu\n").json();
    assert!(field(&report["rows"], "reason")[0].contains("may mean 1.500 or 1500"));
}

#[test]
fn values_of_each_kind_are_read_exactly() {
    let project = project(
        "#[cp_test]
        #[assume(big == u128::MAX - 1 && real == -0.25 && letter == ' ' && pair == (1, true))]
        #[category(area { core: area == Area::InnerCore, rim: area == Area::Rim })]
        #[category(limit { none: limit.is_none(), three: limit == Some(3), other: _ })]
        fn kinds(big: u128, real: f32, letter: char, pair: (u8, bool), area: Area, limit: Option<i8>) {}",
    );
    let big = u128::MAX - 1;
    let csv = format!(
        "big;real;letter;pair;area;limit\n{big};-0,25; ;(1, true);inner core;\n{big};-2,5E-1;' ';[1, true];Area::Rim;Some(3)\n"
    );
    let object = |rest: &str| {
        format!(r#"{{"big": {big}, "real": -0.25, "letter": " ", "pair": [1, true], {rest}}}"#)
    };
    let json = [
        r#""area": "InnerCore", "limit": null"#,
        r#""area": "rim", "limit": 3"#,
    ]
    .map(object);
    for text in [csv, format!("[{}]", json.join(","))] {
        let rows = audit(&project, &text).exits(1).json()["rows"].take();
        assert_eq!(field(&rows, "verdict"), ["needed", "needed"], "{rows}");
        assert_eq!(
            rows[0]["frame"].to_string(),
            r#"{"area":"core","limit":"none"}"#
        );
        assert_eq!(
            rows[1]["frame"].to_string(),
            r#"{"area":"rim","limit":"three"}"#
        );
    }
}

#[test]
fn floats_from_python_and_decomposed_accents_are_understood() {
    let project = project(
        "#[cp_test]
        #[category(real { nan: x.is_nan(), low: x == f64::NEG_INFINITY, other: _ })]
        fn floats(x: f64, #[values(city = \"Zürich\", quote = \"a \\\" NaN\")] text: &str) {}",
    );
    let json = r#"[{"text": "Zu\u0308rich", "x": NaN}, {"text": "a \" NaN", "x": -Infinity}]"#;
    let rows = audit(&project, json).json()["rows"].take();
    assert_eq!(
        rows[0]["frame"].to_string(),
        r#"{"real":"nan","text":"city"}"#
    );
    assert_eq!(
        rows[1]["frame"].to_string(),
        r#"{"real":"low","text":"quote"}"#
    );
}

#[test]
fn text_is_taken_as_written_and_a_list_in_any_spelling() {
    let project = project(
        r#"#[cp_test]
        #[category(text { empty: text.is_empty(), odd: text == " 007,\"a\"\nb", other: _ })]
        #[category(list { empty: list.is_empty(), two: list.len() == 2 && list[1] == -3, other: _ })]
        fn texts(text: &str, list: Vec<i8>) {}"#,
    );
    let odd = "\" 007,\"\"a\"\"\nb\"";
    let csv = format!("text,list\n{odd},\"[1, -3]\"\n,\n{odd},\"vec![1, -3]\"\n{odd},\"1, -3\"\n");
    let rows = audit(&project, csv).json()["rows"].take();
    assert_eq!(
        rows[1]["frame"].to_string(),
        r#"{"list":"empty","text":"empty"}"#
    );
    assert_eq!(rows[1]["number"], 4);
    for index in [0, 2, 3] {
        assert_eq!(
            rows[index]["frame"].to_string(),
            r#"{"list":"two","text":"odd"}"#
        );
    }
}

#[test]
fn only_an_error_may_leave_inputs_out() {
    let project = project(
        "#[cp_test]
        #[category(eggs { #[error] none: eggs == 0, some: _ })]
        #[category(milk { little: milk < 1.0, much: _ })]
        fn bake(eggs: u8, milk: f64) {}",
    );
    for rows in [
        r#"[{"eggs": 2, "milk": "1 1/2"}, {"eggs": 0}, {"eggs": 3}]"#,
        r#"[{"eggs": 2, "milk": "3/2"}, {"eggs": 0, "milk": null}, {"eggs": 3, "milk": null}]"#,
        "eggs,milk\n4/2,1½\n0,\n3\n",
    ] {
        let report = audit(&project, rows).exits(1).json();
        let rows = &report["rows"];
        assert_eq!(field(rows, "verdict"), ["needed", "needed", "unfit"]);
        assert_eq!(rows[0]["frame"]["milk"], "much");
        assert!(rows[2]["reason"].as_str().unwrap().contains("`milk`"));
        assert_eq!(report["singles_and_errors"]["covered"], 1);
    }
}

#[test]
fn a_printed_string_with_a_nul_is_read_back() {
    let project =
        project("#[cp_test] #[category(c { nul: s == \"\\0\", other: _ })] fn t(s: &str) {}");
    let rows = project.run("cases one.rs --format csv").exits(0).stdout;
    assert!(rows.contains('\0'));
    let report = audit(&project, rows).exits(0).json();
    assert_eq!(field(&report["rows"], "verdict"), ["needed", "needed"]);
}
