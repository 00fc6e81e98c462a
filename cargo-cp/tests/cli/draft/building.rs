//! A draft in a real build, from no test to a caught regression.

use std::fs;

use cp_tests::{Project, Run};

use super::BILLING;

#[test]
fn a_draft_builds_cleanly_records_what_happens_and_catches_a_change() {
    let project = Project::new("drafted", "2024");
    let manifest = project.read("Cargo.toml");
    let manifest = manifest.replace("{ path =", "{ features = [\"snapshot\"], path =");
    project.write("Cargo.toml", &manifest);
    project.write("src/lib.rs", "pub mod billing;\n");
    project.write("src/billing.rs", BILLING);
    let cp = |arguments: &str| {
        let mut command = project.command(env!("CARGO_BIN_EXE_cargo-cp"));
        Run::of(command.args(arguments.split(' '))).succeeds()
    };
    let test = |update: &str| {
        let mut cargo = project.command(env!("CARGO"));
        let cargo = cargo.args(["test", "--tests"]).env("INSTA_UPDATE", update);
        Run::of(cargo.env("INSTA_WORKSPACE_ROOT", &project.root))
    };

    cp("draft drafted::billing --output tests/billing.rs");
    let draft = project.read("tests/billing.rs");
    let (_, private) = draft.split_once("can call these.\n").unwrap();
    let pasted = BILLING.to_owned() + private.trim_end().trim_end_matches("*/");
    project.write("src/billing.rs", &pasted);
    project.cargo("fmt --check").succeeds();
    cp("lock");
    assert!(!test("always").succeeds().stderr.contains("warning"));

    let files = fs::read_dir(project.root.join("tests/snapshots")).unwrap();
    let recorded: String = files
        .map(|it| fs::read_to_string(it.unwrap().path()).unwrap())
        .collect();
    for result in [
        "Err((\"nothing is ordered\", Empty))",
        "=> PANIC: attempt to divide by zero",
        "prices afterwards: [",
        "=> [0, 2, 4, ",
        "=> Some(Shelves {by_parity: {0: {0, 2, 4}, 1: {1, 3, 5}}})",
    ] {
        assert!(recorded.contains(result), "nothing has recorded {result:?}");
    }

    project.write(
        "src/billing.rs",
        &pasted.replace("count >= BULK", "count > BULK"),
    );
    test("no").fails().says("rebate_results::").says("FAILED");
}
