//! Exports are built by rustc alone, which knows no crate of this project.

use std::process::Command;

use crate::project::{Project, Run};

const EVERYTHING: &str = include_str!("fixtures/exported.rs");

const SIGN: &str = "use cp_runtime::cp_test;\nconst ZERO: i8 = 0;\n\
    #[cp_test]\n#[category(sign { negative: n < 0, other: _ })]\n\
    fn sign(n: i8, #[frame] frame: _) { assert_eq!(frame.sign.negative, n < ZERO); }\n";

/// Builds `source` as a test binary, and runs it.
#[track_caller]
pub fn run_alone(source: &str) -> Run {
    let folder = Project::empty();
    folder.write("plain.rs", source);
    let mut rustc = Command::new("rustc");
    rustc.args(["--test", "--edition=2024", "plain.rs", "-o", "plain"]);
    Run::of(rustc.current_dir(folder.path(""))).exits(0);
    Run::of(&mut Command::new(folder.path("plain")))
}

#[test]
fn an_export_is_formatted_and_passes_without_this_project() {
    let project = Project::with_lib(EVERYTHING);
    let export = project
        .run("export")
        .exits(0)
        .says("11 tests of 3 functions");
    let export = export
        .prints("/// Divides.")
        .prints("    // This comment stays.\n");
    assert!(!export.stdout.contains("cp_"), "{}", export.stdout);
    project.write("plain.rs", &export.stdout);
    let mut rustfmt = Command::new("rustfmt");
    Run::of(
        rustfmt
            .args(["--check", "--edition=2024"])
            .arg(project.path("plain.rs")),
    )
    .exits(0);

    let mut run = run_alone(&export.stdout)
        .exits(0)
        .prints("10 passed; 0 failed; 1 ignored");
    run = run.prints("error__divisor_zero - should panic ... ok");
    for suite in project.run("cases --format json").json()["specifications"]
        .as_array()
        .unwrap()
    {
        for case in crate::project::field(&suite["cases"], "name") {
            run = run.prints(&format!(
                "test {}::{case} ",
                suite["name"].as_str().unwrap()
            ));
        }
    }
}

#[test]
fn several_files_become_modules_and_a_wrong_body_fails() {
    let project = Project::with_lib("");
    project.write("tests/right.rs", SIGN);
    project.write("tests/wrong.rs", SIGN.replace("n < ZERO", "n <= ZERO"));
    run_alone(&project.run("export").exits(0).stdout)
        .exits(101)
        .prints("wrong::sign::sign_other ... FAILED")
        .prints("3 passed; 1 failed");
}

#[test]
fn functions_that_are_not_selected_are_left_out() {
    let run = Project::with_lib(EVERYTHING).run("export --test divides");
    let run = run
        .exits(0)
        .says("`writes` is not selected")
        .prints("mod divides");
    assert!(!run.stdout.contains("fn writes") && !run.stdout.contains("fn borrows"));
}

#[test]
fn a_locked_function_exports_the_inputs_of_its_file() {
    let project = Project::with_lib(&SIGN.replace("#[cp_test]", "#[cp_test(locked)]"));
    project.run("export").exits(1).says("run `cargo cp lock`");
    project.run("lock").exits(0);
    let file = "cp-suites/sign.json";
    project.write(file, project.read(file).replace("\"n\": -1", "\"n\": -77"));
    project.run("export").exits(0).prints("-77");
}

#[test]
fn nothing_is_written_after_an_error_or_over_the_source() {
    let project = Project::with_lib(SIGN);
    project
        .run("export -o src/lib.rs")
        .exits(2)
        .says("is an input");
    assert_eq!(project.read("src/lib.rs"), SIGN);
    project.write("tests/bad.rs", SIGN.replace("other: _", "small: n < 5"));
    project.run("export -o plain.rs").exits(1).says("overlap");
    assert!(!project.path("plain.rs").exists());
    project.write("model.pict", "A: 1, 2\nB: 3, 4\n");
    project
        .run("export model.pict")
        .exits(2)
        .says("cargo cp import model.pict");
}

#[test]
fn without_rustfmt_the_tests_are_still_printed() {
    let project = Project::with_lib(SIGN);
    let run = Run::of(
        project
            .command("export")
            .env("RUSTFMT", project.path("absent")),
    );
    run.exits(0).says("not formatted").prints("fn sign_other()");
}
