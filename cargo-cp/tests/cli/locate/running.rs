//! Real builds, in the workspace's target directory so that dependencies are compiled once.

use std::path::Path;

use super::{list, suspects};
use crate::project::{Project, Run, field};

fn package(name: &str, source: &str) -> Project {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let runtime = workspace.join("cp-runtime");
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[features]\nbroken = []\n\
         [profile.dev]\ndebug = \"line-tables-only\"\n\
         [dev-dependencies]\ncp-runtime = {{ path = {runtime:?} }}\n"
    );
    let lock = std::fs::read(workspace.join("Cargo.lock")).unwrap();
    let project = Project::with_lib(source);
    project
        .write("Cargo.toml", manifest)
        .write("Cargo.lock", lock);
    project
}

fn locate(project: &Project, arguments: &str) -> Run {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut command = project.command(&format!("locate {arguments}"));
    Run::of((command.env("CARGO_TARGET_DIR", target)).env("CARGO_NET_OFFLINE", "true"))
}

#[test]
fn planted_faults_are_named() {
    let project = package("planted-faults", include_str!("planted.rs.txt"));
    let document = locate(&project, "--format json").exits(1).json();
    let [one, two, three, marked, crashes, off_by_one, passes] = list(&document["specifications"])
    else {
        panic!("{document:#}");
    };
    assert_eq!(suspects(one), [["b._2"]]);
    assert_eq!(one["cases"]["base"], "passed");
    assert_eq!(suspects(two), [["a._3 && c._2"]]);
    assert_eq!(suspects(three), [["a._2 && b._1 && d._2"]]);

    // `a._2` passes only where a panic is expected anyway, and `b.forgets` is ignored once.
    assert_eq!(suspects(marked), [["a._2"], ["b.forgets"]]);
    assert_eq!(marked["suspects"][0]["candidates"][0]["masked"], 1);
    assert_eq!(marked["cases"]["a_3__b_forgets"], "ignored");
    assert_eq!(marked["cases"]["b_panics"], "passed");

    assert_eq!(suspects(crashes), [["a._2"]]);
    assert_eq!(crashes["cases"]["a_3__b_2"], "passed");

    assert!(suspects(off_by_one).is_empty());
    let reasons = field(&off_by_one["unexplained"], "reason");
    assert_eq!(reasons, ["same_choices_passed"]);
    assert!(suspects(passes).is_empty());

    let run = locate(&project, "--test passes").exits(0);
    assert_eq!(run.stdout, "passes: 2 passed\n");
    assert!(!project.path("bystander").exists());
    locate(&project, "--test marked -- -- --include-ignored")
        .exits(1)
        .prints("marked: 5 failed, 7 passed\n\n1. b.forgets (in 3 failing cases)");
    locate(&project, "--test crashes -- -- --test-threads 2")
        .exits(1)
        .prints("crashes: 2 failed, 4 passed");
}

#[test]
fn a_build_failure_blames_no_choice() {
    let source = "#[cfg(feature = \"broken\")]\nconst N: u8 = \"\";\n\
                  #[cp_runtime::cp_test]\nfn f(#[values(1, 2)] a: u8) { assert!(a > 0); }";
    let project = package("broken-build", source);
    let run = locate(&project, "-- --features broken").exits(2);
    let run = run.says("mismatched types").says("do not build");
    assert_eq!(run.stdout, "");
}

#[test]
fn only_what_cargo_compiles_can_be_run() {
    let source = "#[cp_runtime::cp_test]\nfn f(#[values(1, 2)] a: u8) {}";
    let project = Project::with_lib(source);
    project
        .write("loose.rs", source)
        .write("m.pict", "A: 1, 2\nB: 1, 2\n");
    for (arguments, cause) in [
        ("--strength 3", "flags cannot change the tests"),
        ("loose.rs", "no Cargo target includes `f`"),
        ("m.pict", "has no tests to run"),
    ] {
        locate(&project, arguments).exits(2).says(cause);
    }
}
