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

const STANDARD: &str = "use std::{borrow::Cow, collections::*, net::*, num::NonZeroI8, ops::*, path::*, time::Duration};
pub struct Tree { pub kids: Vec<Tree>, pub last: Option<Box<Option<u8>>> }
#[cp_runtime::cp_test(locked, inputs = random(3))]
#[assume(!name.contains('\\0') && !path.to_string_lossy().contains('\\0'))]
#[category(time { long: age > Duration::from_secs(1) && step.get() < 0, short: _ })]
#[category(net { local: peer.is_ipv6() && ip.is_loopback(), other: _ })]
#[category(ends { some: span.start < *whole.end() && end != Bound::Unbounded && result.is_err(), other: _ })]
#[category(text { some: path.has_root() && !name.is_empty() && queue.len() > 1, other: _ })]
#[category(nested { some: map.contains_key(\"id\") && !set.is_empty() && !tree.kids.is_empty(), other: _ })]
fn ships(
    age: Duration, step: NonZeroI8, peer: SocketAddr, ip: IpAddr, span: Range<u8>, whole: &RangeInclusive<u8>,
    end: Bound<u8>, result: Result<u8, String>, path: &Path, name: Cow<'_, str>, queue: VecDeque<Duration>,
    map: HashMap<String, Vec<PathBuf>>, set: BTreeSet<Ipv4Addr>, tree: Tree,
) {}
";

#[test]
fn the_types_of_std_are_locked_and_audited() {
    let unlocked = Project::with_lib(&STANDARD.replace("locked, ", ""));
    let project = Project::locked(STANDARD);
    for format in ["csv", "json"] {
        let listing = |project: &Project| {
            project
                .run(&format!("cases --format {format}"))
                .exits(0)
                .stdout
        };
        let rows = listing(&project);
        if format == "csv" {
            assert_eq!(rows, listing(&unlocked));
        }
        project.write(&format!("rows.{format}"), rows);
        project
            .run(&format!("audit --inputs rows.{format}"))
            .exits(0);
    }
}

#[test]
fn rows_may_spell_the_types_of_std_as_other_programs_do() {
    let project = Project::with_lib(
        "use std::{collections::HashMap, net::SocketAddr, time::Duration};
        #[cp_runtime::cp_test(each_choice)]
        #[category(age { long: age == Duration::from_millis(1500), short: age.as_millis() == 250, #[error] none: age.is_zero() }) ]
        #[category(peer { web: peer.port() == 80 && peer.is_ipv6(), local: peer.ip().is_loopback() && peer.is_ipv4() })]
        #[category(map { one: map.get(\"a\") == Some(&1), other: _ })]
        fn ships(age: Duration, peer: SocketAddr, map: HashMap<String, u8>) {}",
    );
    let rows = json!([
        {"age": {"secs": 1, "nanos": 500_000_000}, "peer": "[::1]:80", "map": {"a": 1}},
        {"age": "250 ms", "peer": "127.0.0.1:1", "map": [["b", 1]]},
        {"age": "Duration::ZERO", "peer": "127.0.0.1:1", "map": {}},
    ]);
    project.write("rows.json", rows.to_string());
    project.run("audit --inputs rows.json").exits(0);
}

#[test]
fn a_field_that_a_locked_file_leaves_out_keeps_the_value_of_its_stand_in() {
    let source =
        "pub struct Job { pub id: u8, pub ip: std::net::IpAddr, pub age: std::time::Duration }
        #[cp_runtime::cp_test(locked, inputs = random(1))]
        #[category(id { low: job.id < 9, high: _ })]
        fn ships(job: Job) {}";
    let project = Project::locked(source);
    let mut file: serde_json::Value = serde_json::from_str(&project.read(FILE)).unwrap();
    for case in file["cases"].as_array_mut().unwrap() {
        let job = case["inputs"]["job"].as_object_mut().unwrap();
        job.retain(|name, _| name == "id");
    }
    project.write(FILE, file.to_string());
    let listing = project.run("cases").exits(0);
    listing.prints("Ipv4Addr::new(127, 0, 0, 1)), age: std::time::Duration::ZERO");
}
