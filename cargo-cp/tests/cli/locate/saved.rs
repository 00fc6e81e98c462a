//! `--results`, which lets a test plant a fault without a build.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::{list, selector, suspects};
use crate::project::{Project, Run};

/// A function `f` whose parameters `p0`, `p1`, .. each take 0, 1 and 2.
fn grid(criterion: &str, parameters: usize) -> Project {
    let mut parameters = (0..parameters).map(|index| format!("#[values(0, 1, 2)] p{index}: u8"));
    let parameters = parameters.join(", ");
    let project = Project::empty();
    project.write(
        "f.rs",
        format!("#[cp_test({criterion})]\nfn f({parameters}) {{}}"),
    );
    project
}

/// Each case's name and choices.
fn cases(project: &Project) -> Vec<(String, Vec<String>)> {
    let table = project.run("cases f.rs --format json").exits(0).json();
    let case = |case: &serde_json::Value| {
        let inputs = case["inputs"].as_object().unwrap().iter();
        let choices = inputs.map(|(name, value)| format!("{name}._{value}"));
        (case["name"].as_str().unwrap().to_owned(), choices.collect())
    };
    list(&table["specifications"][0]["cases"])
        .iter()
        .map(case)
        .collect()
}

fn holds(choices: &[String], fault: &str) -> bool {
    (fault.split(" && ")).all(|choice| choices.iter().any(|held| held == choice))
}

fn plant(project: &Project, faults: &[&str], arguments: &str) -> Run {
    let line = |(name, choices): &(String, Vec<String>)| {
        let fails = faults.iter().any(|fault| holds(choices, fault));
        format!(
            "test f::{name} ... {}\n",
            if fails { "FAILED" } else { "ok" }
        )
    };
    project.write("log", cases(project).iter().map(line).join(""));
    project.run(&format!("locate f.rs --results log {arguments}"))
}

#[test]
fn every_minimal_combination_is_listed_and_no_other() {
    for (criterion, faults) in [
        ("pairwise", &["p1._2 && p3._0"][..]),
        ("pairwise", &["p0._1", "p2._2 && p4._1"]),
        ("three_way", &["p0._2 && p1._2 && p4._0", "p2._1 && p3._1"]),
    ] {
        let project = grid(criterion, 5);
        let frames = cases(&project).into_iter().map(|(_, choices)| choices);
        let (failed, passed): (Vec<_>, Vec<_>) =
            frames.partition(|choices| faults.iter().any(|fault| holds(choices, fault)));
        let is_cleared = |part: &[&String]| {
            (passed.iter()).any(|choices| part.iter().all(|choice| choices.contains(choice)))
        };
        let expected: BTreeSet<String> = (failed.iter())
            .flat_map(|choices| choices.iter().powerset().skip(1))
            .filter(|part| !is_cleared(part))
            .filter(|part| {
                let mut smaller = part.iter().copied().combinations(part.len() - 1);
                smaller.all(|smaller| is_cleared(&smaller))
            })
            .map(|part| part.iter().join(" && "))
            .collect();

        let document = plant(&project, faults, "--format json").exits(1).json();
        let located = &document["specifications"][0];
        let weaker = list(&located["weaker"]).iter().map(selector);
        let found: BTreeSet<String> = suspects(located)
            .concat()
            .into_iter()
            .chain(weaker)
            .collect();
        assert_eq!(found, expected, "{faults:?}");
        assert!(located["complete_to"].is_null());
    }
}

#[test]
fn independent_faults_are_ranked_by_their_failures() {
    let faults = ["p0._1 && p1._1 && p2._1", "p3._2", "p0._0 && p2._2"];
    let run = plant(&grid("all_combinations", 4), &faults, "--format json");
    let ranked = suspects(&run.json()["specifications"][0]);
    assert_eq!(ranked, [[faults[1]], [faults[2]], [faults[0]]]);
}

#[test]
fn a_fault_in_one_case_cannot_be_separated_from_its_neighbours() {
    plant(&grid("pairwise", 3), &["p0._1 && p2._2"], "")
        .exits(1)
        .prints("1. one of 3 combinations")
        .prints("p0._1 && p2._2 (in 1 failing case)")
        .prints("The results cannot separate them.");
}

#[test]
fn a_choice_that_was_tried_once_is_not_told_from_the_rest_of_its_case() {
    plant(&grid("base_choice", 2), &["p0._0 && p1._2"], "")
        .prints("1. p1._2 (in 1 failing case)")
        .prints("cannot tell whether it also takes p0._0.");
}

#[test]
fn nothing_is_blamed_when_nothing_passes() {
    let run = plant(&grid("pairwise", 2), &["p0._0", "p0._1", "p0._2"], "").exits(1);
    assert!(
        !run.prints("No comparable case passed")
            .stdout
            .contains("1. ")
    );
}

#[test]
fn a_wide_specification_is_searched_as_far_as_it_can_be() {
    let project = grid("pairwise, generator = ipog", 70);
    let document = plant(&project, &["p17._1"], "--format json").json();
    let located = &document["specifications"][0];
    assert_eq!(suspects(located)[0][0], "p17._1");
    assert!(located["complete_to"].as_u64().unwrap() >= 2);
}

#[test]
fn each_runners_output_is_read() {
    let cargo = "     Running unittests src/lib.rs (target/debug/deps/demo-01ab)\n\
                 test f::base ... \u{1b}[32mok\u{1b}[0m\ntest f::a_2 ... FAILED\ntest f::a_3 ... ignored, slow\n\
                 test result: FAILED. 1 passed\n     \
                 Running tests/other.rs (target\\debug\\deps\\other-23cd.exe)\ntest f::base ... FAILED\n";
    let uncaptured = "test f::a_2 ... // frame: a._2\npanickedFAILED\ntest f::a_3 ... ignored\n\
                      test f::base ... // frame: a._1\nok\n\nfailures:\n\nfailures:\n    f::a_2\n\n\
                      test result: FAILED. 1 passed\n";
    let nextest = "    Starting 2 tests across 1 binary (1 test skipped)\n\
                   SKIP [         ] (───) demo f::a_3\n  TRY 1 FAIL [ 0.1s] (───) demo f::base\n    \
                   test f::base ... FAILED\n  TRY 2 PASS [ 0.1s] (1/2) demo f::base\n\
                   SIGABRT [ 0.1s] (2/2) demo f::a_2\n";
    let windows = format!("\u{feff}{}", cargo.replace('\n', "\r\n"));
    let powershell: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let project = Project::with_lib("#[cp_test]\nfn f(#[values(1, 2, 3, 4)] a: u8) {}");
    for log in [
        cargo.as_bytes(),
        uncaptured.as_bytes(),
        nextest.as_bytes(),
        &powershell,
    ] {
        (project.write("log", log).run("locate --results log"))
            .exits(1)
            .prints("f: 1 failed, 1 passed, 1 ignored, 1 not run\n\n1. a._2 ");
    }
}

#[test]
fn nextest_names_a_binary_by_its_package_and_kind() {
    let function = "#[cp_test]\nfn f(#[values(1, 2)] a: u8) {}";
    let project = Project::with_lib(function);
    let manifest = project.read("Cargo.toml") + "[lib]\nname = \"other\"\n";
    project
        .write("Cargo.toml", manifest)
        .write("src/main.rs", function)
        .write("tests/it.rs", function);
    let lines = [
        ("FAIL", "demo"),
        ("PASS", "demo::bin/demo"),
        ("SKIP", "demo::it"),
        ("FAIL", "sibling::it"),
    ];
    let lines = lines.map(|(status, binary)| format!("{status} [ 0.1s] (1/2) {binary} f::a_2\n"));
    project.write(
        "log",
        format!("Starting 4 tests across 4 binaries\n{}", lines.concat()),
    );
    for (file, status) in [
        ("src/lib.rs", "failed"),
        ("src/main.rs", "passed"),
        ("tests/it.rs", "ignored"),
    ] {
        let located = project
            .run(&format!("locate {file} --results log --format json"))
            .json();
        assert_eq!(located["specifications"][0]["cases"]["a_2"], status);
    }
}

#[test]
fn a_process_that_ends_early_is_a_failure() {
    let project = grid("pairwise", 1);
    let run = |log: &str| {
        let log = format!("running 3 tests\n{log}error: test failed\n");
        project.write("log", log).run("locate f.rs --results log")
    };
    run("\nthread 'f::p0_2' (7) has overflowed its stack\n")
        .exits(1)
        .prints("f: 1 failed");
    for log in ["", "test f::base ... ok\n"] {
        run(log).exits(1).says("ended before all tests of `f`");
    }
}

#[test]
fn results_that_do_not_fit_are_reported() {
    let project = grid("pairwise", 1);
    let quiet =
        "running 3 tests\n..\nf::p0_1 --- FAILED\nfailures:\n    f::p0_1\ntest result: FAILED.\n";
    for (log, status, cause) in [
        ("", 2, "holds no test results"),
        (quiet, 2, "without `--quiet`"),
        ("test g::base ... ok", 2, "there is no result for `f`"),
        (
            "test f::base ... ok\ntest f::p0_9 ... FAILED",
            0,
            "such as `p0_9`",
        ),
    ] {
        let run = project.write("log", log).run("locate f.rs --results log");
        run.exits(status).says(cause);
    }
}
