//! Today's results against those of the first release: see `tests/compatibility/README.md`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::project::{Project, Run};

/// How many differences a failure lists for one run.
const SHOWN: usize = 12;

/// `random` now draws every member of a set, and no longer only the least and the greatest. These
/// cases keep their names and frames.
const RANDOM_SETS: &str = ".json.specifications[sets].cases[";

fn record(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../tests/compatibility")
        .join(path)
}

/// The name and text of each file in a folder, in order.
fn files(folder: &Path) -> Vec<(String, String)> {
    let mut files: Vec<_> = (fs::read_dir(folder).unwrap().map(Result::unwrap))
        .map(|file| {
            let name = file.file_name().into_string().unwrap();
            (name, fs::read_to_string(file.path()).unwrap())
        })
        .collect();
    files.sort();
    assert!(!files.is_empty(), "{} is empty", folder.display());
    files
}

fn released(path: &str) -> String {
    fs::read_to_string(record("package").join(path)).unwrap()
}

/// The files of the released package's folders, with their paths in the package.
fn released_files(folders: &[&str]) -> Vec<(String, String)> {
    let mut all = vec![("src/lib.rs".to_owned(), released("src/lib.rs"))];
    for folder in folders {
        for (name, text) in files(&record("package").join(folder)) {
            all.push((format!("{folder}/{name}"), text));
        }
    }
    all
}

/// Lists what `now` has lost or changed of `then`.
fn differences(path: &str, then: &Value, now: &Value) -> Vec<String> {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => (then.iter())
            .flat_map(|(key, then)| match now.get(key) {
                Some(Value::String(_)) if key == "help" => vec![],
                Some(_)
                    if path.starts_with(RANDOM_SETS)
                        && path.contains("random_")
                        && (key == "inputs" || key == "rust") =>
                {
                    vec![]
                }
                Some(now) => differences(&format!("{path}.{key}"), then, now),
                None => vec![format!("{path}.{key} is missing")],
            })
            .collect(),
        (Value::Array(then), Value::Array(now)) => {
            let is_added_row = |row: &Value| {
                path.ends_with(".criteria")
                    && (then.iter()).all(|old| old["criterion"] != row["criterion"])
            };
            let now: Vec<_> = now.iter().filter(|row| !is_added_row(row)).collect();
            let mut found = Vec::new();
            if then.len() != now.len() {
                found.push(format!(
                    "{path} had {} items, has {}",
                    then.len(),
                    now.len()
                ));
            }
            for (index, (then, now)) in then.iter().zip(now).enumerate() {
                let label = then["name"].as_str().map_or(index.to_string(), Into::into);
                found.extend(differences(&format!("{path}[{label}]"), then, now));
            }
            found
        }
        _ if then == now => vec![],
        _ => {
            let (then, now) = (then.to_string(), now.to_string());
            vec![format!("{path}\n    was {then:.300}\n    now {now:.300}")]
        }
    }
}

fn lines<'a>(text: impl Iterator<Item = &'a str>) -> Value {
    text.collect()
}

#[track_caller]
fn assert_same_lines(what: &str, then: &str, now: &str) {
    let mut found = differences(what, &lines(then.lines()), &lines(now.lines()));
    found.truncate(SHOWN);
    assert!(then == now, "{what} has changed:\n{}", found.join("\n"));
}

/// Repeats each recorded run of a group.
fn replay(group: &str) {
    let mut report = String::new();
    for (name, text) in files(&record("recorded").join(group)) {
        let then: Value = serde_json::from_str(&text).unwrap();
        let command = then["command"].as_str().unwrap();
        let run = Run::of(Project::empty().command(command).current_dir(record("")));
        let now = serde_json::json!({
            "command": command,
            "status": run.status,
            "json": serde_json::from_str::<Value>(&run.stdout).ok(),
            "lines": lines(run.stdout.lines()),
        });
        let found = differences("", &then, &now);
        if !found.is_empty() {
            let shown = found[..found.len().min(SHOWN)].join("\n");
            report += &format!(
                "\n`cargo cp {command}` differs from recorded/{group}/{name} in {} places:\n{shown}\n{}",
                found.len(),
                run.stderr
            );
        }
    }
    assert!(report.is_empty(), "in tests/compatibility:{report}");
}

macro_rules! groups {
    ($($group:ident),*) => {$(
        #[test]
        fn $group() {
            replay(stringify!($group));
        }
    )*};
}

groups!(
    commands, criteria, findings, forms, inputs, models, searched, studies, types
);

/// The released package's source, and some of its folders.
fn package(folders: &[&str]) -> Project {
    let project = Project::empty();
    let manifest = "[package]\nname = \"released\"\nedition = \"2024\"\n";
    project.write("Cargo.toml", manifest);
    for (path, text) in released_files(folders) {
        project.write(&path, text);
    }
    project
}

#[test]
fn lock_accepts_the_released_files_and_writes_the_same_bytes() {
    let (kept, fresh) = (package(&["cp-suites"]), package(&[]));
    kept.run("lock --check").exits(0);
    for project in [kept, fresh] {
        project.run("lock").exits(0);
        for (path, text) in released_files(&["cp-suites"]) {
            assert_same_lines(&path, &text, &project.read(&path));
        }
    }
}

#[test]
fn export_prints_the_same_tests() {
    let project = package(&["cp-suites", "src/snapshots"]);
    let export = project.run("export").exits(0).stdout;
    assert_same_lines("exported.txt", &released("exported.txt"), &export);
}

#[test]
fn a_build_has_the_same_names_inputs_and_snapshots() {
    let project = cp_tests::Project::new("released", "2024");
    let manifest = project.read("Cargo.toml");
    let manifest = manifest.replace("{ path =", "{ features = [\"snapshot\"], path =");
    project.write("Cargo.toml", &manifest);
    for (path, text) in released_files(&["cp-suites", "src/snapshots"]) {
        project.write(&path, &text);
    }
    let mut cargo = project.command(env!("CARGO"));
    cargo
        .args(["test", "--lib", "--", "--nocapture", "--test-threads=1"])
        .env("INSTA_UPDATE", "new")
        .env_remove("INSTA_FORCE_PASS");
    let run = cp_tests::Run::of(&mut cargo).succeeds();

    let (stdout, _timing) = run.stdout.split_once("test result").unwrap();
    assert_same_lines("stdout.txt", &released("stdout.txt"), stdout);
    let inputs: String = (run.stderr.split_inclusive('\n'))
        .filter(|line| line.starts_with("// ") || line.starts_with("let "))
        .collect();
    assert_same_lines("inputs.txt", &released("inputs.txt"), &inputs);
    assert_eq!(
        files(&project.root.join("src/snapshots")),
        files(&record("package/src/snapshots"))
    );
}

#[test]
fn only_additions_pass_as_the_same() {
    let count = |then: &str, now: &str| {
        let [then, now] = [then, now].map(|text| serde_json::from_str(text).unwrap());
        differences("", &then, &now).len()
    };
    assert_eq!(count(r#"{"a": [1]}"#, r#"{"a": [1], "b": 2}"#), 0);
    for now in [r#"{"a": [2]}"#, r#"{"a": [1, 2]}"#, r#"{"a": []}"#, "{}"] {
        assert_eq!(count(r#"{"a": [1]}"#, now), 1, "{now}");
    }
    let one = r#"{"criteria": [{"criterion": "a"}]}"#;
    let two = r#"{"criteria": [{"criterion": "b"}, {"criterion": "a"}]}"#;
    assert_eq!(count(one, two), 0);
    assert_ne!(count(two, one), 0);
}
