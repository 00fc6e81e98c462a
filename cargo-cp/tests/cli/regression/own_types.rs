//! The user's structs and enums in locked files, JSON and sheets.

use serde_json::json;

use super::FILE;
use crate::project::Project;

/// Its fields and variants have the names that a locked file uses as markers.
const MARKERS: &str = "use cp_runtime::cp_test;
pub struct Span { pub from: u8, pub to: u8 }
pub struct Alarm { pub repeat: u8, pub times: u8 }
pub struct Wrap { pub some: bool }
pub struct All { pub listed: u8, pub spans: Vec<Span>, pub alarms: Vec<Alarm>, pub wrap: Option<Wrap>, pub age: std::time::Duration }
pub enum Shape { Dot, Rect(u8, u8), Circle { r: u8 } }
#[cp_test(locked)]
#[category(all {
    full: all.listed == 9
        && all.spans.len() == 1 && all.spans[0].from == 1 && all.spans[0].to == 3
        && all.alarms.len() == 1 && all.alarms[0].repeat == 4 && all.alarms[0].times == 2
        && matches!(all.wrap, Some(Wrap { some: true })),
    long: all.listed == 0 && all.alarms.len() == 20,
    other: _,
})]
fn ships(all: All, #[auto] shape: Shape) {}
";

#[test]
fn fields_named_like_markers_are_read_back() {
    let unlocked = Project::with_lib(&MARKERS.replace("(locked)", ""));
    let project = Project::locked(MARKERS);
    let full = json!({
        "r#listed": 9,
        "spans": [{"from": 1, "to": 3}],
        "alarms": [{"r#repeat": 4, "times": 2}],
        "wrap": {"r#some": true},
    });
    let cases = project.locked_cases();
    let has = |name: &str, value| cases.iter().any(|case| case["inputs"][name] == value);
    assert!(has("all", full), "{}", project.read(FILE));
    assert!(has("shape", json!("Dot")));
    assert!(has("shape", json!({"Rect": [0, 0]})));
    assert!(has("shape", json!({"Circle": {"r": 0}})));
    let listing = |project: &Project| project.run("cases --format csv").exits(0).stdout;
    assert_eq!(listing(&project), listing(&unlocked));
    project.run("lock --check").exits(0);
}

#[test]
fn what_cases_prints_can_be_audited() {
    let project = Project::with_lib(MARKERS.replace("(locked)", "").as_str());
    let csv = project.run("cases --format csv").exits(0).stdout;
    project.write("rows.csv", csv);
    project.run("audit --inputs rows.csv").exits(0);
    let json = project.run("cases --format json").exits(0).stdout;
    assert!(
        json.replace([' ', '\n'], "")
            .contains(r#""wrap":{"some":{"some":true}}"#),
        "{json}"
    );
    project.write("rows.json", json);
    project.run("audit --inputs rows.json").exits(0);
}
