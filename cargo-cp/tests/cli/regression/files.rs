//! How `lock` treats the files in `cp-suites`.

use std::fs;

use super::{FILE, SHIPS};
use crate::project::Project;

#[test]
fn the_file_is_versioned_with_a_line_for_each_case() {
    let text = Project::locked(SHIPS).read(FILE);
    assert!(text.starts_with("{\n  \"format\": \"cp-suite\",\n  \"version\": 1,\n"));
    let cases = text
        .lines()
        .filter(|line| line.starts_with("    {\"name\": "));
    assert_eq!(cases.filter(|line| line.contains("\"choices\"")).count(), 7);
    assert_eq!(Project::locked(SHIPS).read(FILE), text);
}

#[test]
fn a_file_is_replaced_whole_and_never_written_in_place() {
    let project = Project::locked(SHIPS);
    let old = project.read(FILE);
    fs::hard_link(project.path(FILE), project.path("old")).unwrap();
    project
        .edit("src/lib.rs", "\"eu\"", "\"asia\"")
        .run("lock")
        .exits(0);
    assert_eq!(project.read("old"), old);
    assert_ne!(project.read(FILE), old);
    assert_eq!(fs::read_dir(project.path("cp-suites")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_run_that_dies_while_writing_leaves_the_old_file() {
    let project = Project::locked(SHIPS);
    let old = project.read(FILE);
    project.edit("src/lib.rs", "\"eu\"", "\"asia\"");
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "ulimit -c 0 && ulimit -f 1 && exec \"$0\" lock",
        env!("CARGO_BIN_EXE_cargo-cp"),
    ]);
    let status = shell.current_dir(project.path("")).output().unwrap().status;
    assert_eq!(
        status.code(),
        None,
        "the limit on file sizes ends it with a signal"
    );
    assert_eq!(project.read(FILE), old);
    project.run("lock").exits(0);
    project.run("lock --check").exits(0);
}

#[test]
fn check_fails_on_a_missing_or_stale_file_and_writes_nothing() {
    let project = Project::with_lib(SHIPS);
    project
        .run("lock --check")
        .exits(1)
        .says("`cp-suites/ships.json` does not exist");
    assert!(!project.path("cp-suites").exists());
    project.run("lock").exits(0);
    let old = project.read(FILE);
    project.edit("src/lib.rs", "#[base] slow", "#[single] slow");
    project
        .run("lock --check")
        .exits(1)
        .says("choice `speed.slow` has changed");
    assert_eq!(project.read(FILE), old);
}

#[test]
fn an_orphan_fails_the_check_and_is_deleted_only_on_request() {
    let project = Project::locked(SHIPS);
    project.write("cp-suites/mine.json", "{}");
    project.edit("src/lib.rs", "fn ships", "fn posts");
    project
        .run("lock")
        .exits(0)
        .says("no function replays `cp-suites/ships.json`");
    project.run("lock --check").exits(1).says("--prune");
    assert!(project.path(FILE).exists());

    // What cannot be read may be what replays it.
    project.write("tests/broken.rs", "#[cp_test(locked)] fn ships( {");
    project.run("lock --prune").exits(1);
    assert!(project.path(FILE).exists());
    project.write("tests/broken.rs", "");
    project.run("lock --prune").exits(0).prints("deleted");
    assert!(!project.path(FILE).exists() && project.path("cp-suites/mine.json").exists());
    project.run("lock --check").exits(0);
}

#[test]
fn a_damaged_or_newer_file_is_replaced_only_on_request() {
    let project = Project::locked(SHIPS);
    let good = project.read(FILE);
    for (bad, cause) in [
        (good[..good.len() / 2].to_owned(), "is damaged"),
        (
            good.replace("\"version\": 1", "\"version\": 2"),
            "has format version 2",
        ),
    ] {
        project
            .write(FILE, &bad)
            .run("lock")
            .exits(1)
            .says(cause)
            .says("--fresh");
        assert_eq!(project.read(FILE), bad);
        project.run("lock --fresh").exits(0);
        assert_eq!(project.read(FILE), good);
    }
}

#[test]
fn a_case_that_was_deleted_or_broken_by_hand_is_made_good() {
    let project = Project::locked(SHIPS);
    let good = project.read(FILE);
    let first = good
        .lines()
        .find(|line| line.contains("{\"name\""))
        .unwrap();
    project
        .edit(FILE, first, "")
        .run("lock --check")
        .exits(1)
        .says("removed");
    project
        .run("lock")
        .exits(0)
        .prints("6 kept, 0 dropped, 1 added");
    project.edit(FILE, "\"grams\": 0", "\"grams\": 5");
    project
        .run("lock --check")
        .exits(1)
        .says("do not satisfy `weight.nothing`");
    project
        .run("lock")
        .exits(0)
        .prints("6 kept, 1 dropped, 1 added");
}

#[test]
fn an_invalid_specification_leaves_its_file_alone() {
    let project = Project::locked(SHIPS);
    let old = project.read(FILE);
    project
        .edit("src/lib.rs", "> 100", "> 50")
        .run("lock")
        .exits(1)
        .says("overlap");
    assert_eq!(project.read(FILE), old);
}

#[test]
fn two_functions_with_one_name_are_told_to_name_their_files() {
    let project = Project::locked(SHIPS);
    let old = project.read(FILE);
    project.write("tests/other.rs", SHIPS.replace("\"eu\"", "\"asia\""));
    for command in ["lock", "lock tests/other.rs"] {
        project.run(command).exits(1).says("locked = \"name\"");
        assert_eq!(project.read(FILE), old);
    }
    project.edit("tests/other.rs", "(locked)", "(locked = \"../up\")");
    project.run("lock").exits(1).says("no plain file name");
    project.edit("tests/other.rs", "../up", "other");
    project.run("lock").exits(0).prints("cp-suites/other.json");
}

#[test]
fn each_package_of_a_workspace_has_its_own_folder() {
    let project = Project::empty();
    project.write(
        "Cargo.toml",
        "[workspace]\nmembers = [\"a\", \"b\"]\nresolver = \"3\"\n",
    );
    for name in ["a", "b"] {
        let manifest = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n");
        project.write(&format!("{name}/Cargo.toml"), manifest);
        project.write(&format!("{name}/src/lib.rs"), SHIPS);
    }
    project.run("lock").exits(0);
    assert_eq!(
        project.read(&format!("a/{FILE}")),
        project.read(&format!("b/{FILE}"))
    );
}

#[cfg(unix)]
#[test]
fn the_draft_of_a_killed_run_with_the_same_process_id_is_no_obstacle() {
    let project = Project::with_lib(SHIPS);
    let script = "mkdir cp-suites && touch cp-suites/ships.tmp-$$-0 && exec \"$0\" lock";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_cargo-cp")]);
    crate::project::Run::of(shell.current_dir(project.path(""))).exits(0);
    assert!(project.path("cp-suites/ships.json").is_file());
    // The draft may be that of a live run in another container, so it stays.
    assert_eq!(fs::read_dir(project.path("cp-suites")).unwrap().count(), 2);
}

#[test]
fn long_inputs_stay_compact_in_a_file_and_in_an_export() {
    let project = Project::locked(
        "#[cp_test(locked)]
        #[category(text { long: text.len() > 50_000, short: _ })]
        #[category(bytes { long: bytes.len() > 50_000, short: _ })]
        #[category(set { large: set.len() > 5_000, small: _ })]
        fn ships(text: &str, bytes: Vec<u8>, set: std::collections::BTreeSet<u32>, #[frame] frame: _) {
            assert_eq!(frame.text.long, text.len() == 50_001);
            assert_eq!(frame.bytes.long, bytes.len() == 50_001);
            assert_eq!(frame.set.large, set.len() == 5_001);
        }",
    );
    assert!(project.read(FILE).len() < 2_000, "{}", project.read(FILE));
    let export = project.run("export").exits(0).stdout;
    assert!(export.len() < 8_000);
    super::export::run_alone(&export)
        .exits(0)
        .prints("4 passed");
}
