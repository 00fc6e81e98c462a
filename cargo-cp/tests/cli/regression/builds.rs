//! Locked and recorded suites in real builds.

use std::fs;

use cp_tests::{Project, Run};

use super::{FILE, SHIPS};

const TARIFF: &str = include_str!("../../../../examples/src/postage.rs");
const PRICE: &str = include_str!("../../../../examples/tests/studies/postage.rs");
const GUIDE: &str = include_str!("../../../../docs/regression-suites.md");

fn cp(project: &Project, command: &str) -> Run {
    Run::of(project.command(env!("CARGO_BIN_EXE_cargo-cp")).arg(command)).succeeds()
}

#[test]
fn a_build_replays_the_file_and_follows_its_changes() {
    let project = Project::new("locked-replay", "2024");
    let source = SHIPS.replace(
        "let _ = (grams, express, zone);",
        "println!(\"got {grams} {express} {zone}\");",
    );
    project.write("src/lib.rs", &source);
    let test = || project.cargo("test --lib -- --nocapture");
    test()
        .fails()
        .says("`cp-suites/ships.json` does not exist")
        .says("run `cargo cp lock`");
    assert!(!project.root.join("cp-suites").exists());
    cp(&project, "lock");
    test().succeeds().says("7 passed").says("got 101 ");

    let edited = project
        .read(FILE)
        .replace("\"grams\": 101", "\"grams\": 4242");
    project.write(FILE, &edited);
    test().succeeds().says("got 4242 ");
    assert_eq!(project.read(FILE), edited);
    fs::remove_file(project.root.join(FILE)).unwrap();
    test().fails().says("does not exist");
}

#[test]
fn each_bad_file_is_a_compile_error_that_names_it_and_the_command() {
    let faults = [
        (
            "stale",
            "grams > 100",
            "grams > 99",
            "is stale: choice `weight.heavy` has changed",
        ),
        ("damaged", "\"cases\": [", "\"cases\": ", "is damaged"),
        (
            "newer",
            "\"version\": 1",
            "\"version\": 7",
            "has format version 7",
        ),
        (
            "merged",
            "  \"cases\"",
            "<<<<<<< HEAD\n  \"cases\"",
            "has merge markers",
        ),
        (
            "value",
            "\"grams\": 101",
            "\"grams\": \"{ exit(0) }\"",
            "does not fit",
        ),
        (
            "name",
            "\"error__weight_nothing\"",
            "\"a() {} fn b\"",
            "does not fit",
        ),
    ];
    let project = Project::new("locked-faults", "2024");
    let module = |name: &str, file: &str| {
        let source = SHIPS.replace("(locked)", &format!("(locked = {file:?})"));
        format!("mod {name} {{\n{source}}}\n")
    };
    let modules = faults.map(|(name, ..)| module(name, name)).concat();
    project.write("tests/first.rs", &format!("{modules}{SHIPS}"));
    cp(&project, "lock");
    for (name, old, new, _) in faults {
        let file = format!("cp-suites/{name}.json");
        project.write(&file, &project.read(&file).replace(old, new));
    }
    project.write(
        "tests/first.rs",
        &format!("{modules}{SHIPS}mod twin {{\n{SHIPS}}}\n"),
    );
    project.write("tests/other.rs", SHIPS);

    let run = project.cargo("build --tests --keep-going").fails();
    let errors: Vec<&str> = run.stderr.split("error: ").skip(1).collect();
    for (name, _, _, cause) in faults {
        let start = format!("`cp-suites/{name}.json` {cause}");
        let error = errors.iter().find(|error| error.starts_with(&start));
        assert!(
            error.is_some_and(|error| error.contains("`cargo cp lock")),
            "{start}\n{}",
            run.stderr
        );
    }
    let shared = errors
        .iter()
        .filter(|error| error.contains("`locked = \"name\"`"));
    assert_eq!(shared.count(), 2, "{}", run.stderr);
    run.says("due to 7 previous errors")
        .says("also the file of `ships` in tests/first.rs");
}

#[test]
fn snapshot_without_its_feature_or_a_result_says_what_to_do() {
    let project = Project::new("snapshot-faults", "2024");
    project.write("src/lib.rs", &SHIPS.replace("(locked)", "(snapshot)"));
    (project.cargo("test --lib").fails())
        .says("cargo add --dev cp-runtime --features snapshot")
        .says("it returns nothing");
}

#[test]
fn a_change_of_behaviour_fails_just_the_cases_that_it_affects() {
    let project = Project::new("legacy-tariff", "2024");
    let manifest = project.read("Cargo.toml");
    project.write(
        "Cargo.toml",
        &manifest.replace("{ path =", "{ features = [\"snapshot\"], path ="),
    );
    project.write("src/lib.rs", TARIFF);
    project.write(
        "tests/postage.rs",
        &PRICE.replace("cp_examples::postage", "legacy_tariff"),
    );
    cp(&project, "lock");
    let test = |update: &str| {
        let mut cargo = project.command(env!("CARGO"));
        cargo
            .args(["test", "--test", "postage"])
            .env("INSTA_UPDATE", update);
        Run::of(cargo.env_remove("INSTA_FORCE_PASS"))
    };
    test("no").fails().says("0 passed; 11 failed");
    test("always").succeeds();
    test("no").succeeds().says("11 passed");
    let recorded = project.read("tests/snapshots/postage__price__error__weight_freight.snap");
    assert!(
        recorded.ends_with("express = false\ngrams = 30001\nzone = home\n=> None\n"),
        "{recorded}"
    );

    // Only packets and parcels to the world pay this surcharge.
    let changed = TARIFF.replace("cents += 900", "cents += 950");
    project.write("src/lib.rs", &changed);
    let run = test("new").fails().says("9 passed; 2 failed");
    let failed = run
        .stdout
        .lines()
        .filter(|line| line.ends_with("... FAILED"));
    assert!(
        failed
            .into_iter()
            .all(|line| line.contains("weight_pa") && line.contains("zone_world"))
    );
    let files = fs::read_dir(project.root.join("tests/snapshots")).unwrap();
    let to_review =
        files.filter(|file| file.as_ref().unwrap().path().extension().unwrap() == "new");
    assert_eq!(to_review.count(), 2);

    // An export carries the recorded results with it.
    let export = cp(&project, "export").stdout;
    let with = |tariff: &str| {
        super::export::run_alone(&format!("{export}\nmod legacy_tariff {{\n{tariff}}}"))
    };
    with(TARIFF).exits(0).prints("11 passed");
    with(&changed).exits(101).prints("9 passed; 2 failed");
}

#[test]
fn the_guide_shows_the_example() {
    let specification = &PRICE[PRICE.find("#[cp_test").unwrap()..];
    assert!(GUIDE.contains(specification));
}
