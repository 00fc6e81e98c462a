//! What `lock` does to the cases when a specification changes.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde_json::Value;

use super::{FILE, SHIPS};
use crate::project::{Project, Run};

struct Update {
    run: Run,
    before: Vec<Value>,
    after: Vec<Value>,
}

/// Locks `SHIPS`, edits it and locks it again.
#[track_caller]
fn update(edits: &[(&str, &str)]) -> Update {
    let project = Project::locked(SHIPS);
    let before = project.locked_cases();
    for (old, new) in edits {
        project.edit("src/lib.rs", old, new);
    }
    project.run("lock --check").exits(1).says("is stale");
    let run = project.run("lock").exits(0);
    project.run("lock --check").exits(0);
    let after = project.locked_cases();
    Update { run, before, after }
}

impl Update {
    /// The old cases that still have their name and each of their inputs.
    fn survivors(&self) -> Vec<&Value> {
        let is_same = |old: &Value, new: &Value| {
            let mut inputs = old["inputs"].as_object().unwrap().iter();
            old["name"] == new["name"] && inputs.all(|(name, value)| new["inputs"][name] == *value)
        };
        let survives = |old: &&Value| self.after.iter().any(|new| is_same(old, new));
        self.before.iter().filter(survives).collect()
    }

    /// Counts the pairs of choices in ordinary cases.
    fn pairs(&self) -> usize {
        let ordinary = self
            .after
            .iter()
            .filter(|case| case["choices"]["weight"] != "nothing");
        let pairs = ordinary.flat_map(|case| {
            let choices = case["choices"].as_object().unwrap().iter();
            choices
                .map(|(category, choice)| format!("{category}.{choice}"))
                .combinations(2)
        });
        BTreeSet::from_iter(pairs).len()
    }
}

#[test]
fn a_new_choice_adds_the_fewest_cases_and_keeps_the_others() {
    let update = update(&[("\"world\"", "\"world\", \"moon\"")]);
    assert_eq!(update.survivors().len(), 7);
    assert_eq!((update.after.len(), update.pairs()), (9, 4 + 8 + 8));
    assert_eq!(update.after[..6], update.before[..6]);
    (update.run.prints("7 kept, 0 dropped, 2 added"))
        .prints("because choice `zone.moon` is new")
        .prints("covers `zone.moon`");
}

#[test]
fn a_changed_condition_drops_only_the_cases_that_break_it() {
    let update = update(&[("1..=100", "1..=200"), ("> 100", "> 200")]);
    let survivors = update.survivors();
    assert_eq!(survivors.len(), 4);
    assert!(
        survivors
            .iter()
            .all(|case| case["choices"]["weight"] != "heavy")
    );
    assert_eq!((update.after.len(), update.pairs()), (7, 4 + 6 + 6));
    update
        .run
        .prints("4 kept, 3 dropped, 3 added")
        .prints("no longer satisfy `weight.heavy`");
}

#[test]
fn a_removed_value_an_assumption_and_an_exclusion_each_say_why() {
    update(&[(", \"world\"", "")])
        .run
        .prints("2 dropped")
        .prints("`zone.world` is no longer listed");
    let statement = |text: &str| update(&[("fn ships", &format!("{text}\nfn ships"))]).run;
    statement("#[assume(grams != 101)]")
        .prints("3 dropped")
        .prints("break the assumption");
    statement("#[exclude(weight.heavy && zone.eu)]")
        .prints("1 dropped")
        .prints("forbids the inputs");
}

#[test]
fn renaming_a_choice_or_relabelling_a_value_keeps_every_case() {
    let update = update(&[("heavy:", "bulky:"), ("\"eu\"", "near = \"eu\"")]);
    assert_eq!((update.survivors().len(), update.after.len()), (7, 7));
    update.run.prints("now with `weight.bulky`");
}

#[test]
fn a_new_parameter_extends_the_old_cases() {
    let update = update(&[
        ("express: bool,", "express: bool, limit: u32,"),
        (
            "fn ships",
            "#[category(room { over: grams > limit, under: _ })]\nfn ships",
        ),
    ]);
    assert_eq!(update.survivors().len(), 7);
    assert_eq!(update.pairs(), 3 * 4 + 3 * 6);
    for case in &update.after {
        let input = |name: &str| case["inputs"][name].as_u64().unwrap();
        assert_eq!(
            input("grams") > input("limit"),
            case["choices"]["room"] == "over"
        );
    }
    assert!(update.after.len() <= 8, "{}", update.run.stdout);
    update.run.prints("a value for `limit`");
}

#[test]
fn a_stronger_criterion_adds_cases_and_a_weaker_one_drops_none() {
    let all = update(&[("(locked)", "(locked, all_combinations)")]);
    assert_eq!((all.survivors().len(), all.after.len()), (7, 13));
    let each = update(&[("(locked)", "(locked, each_choice)")]);
    assert_eq!(each.after, each.before);
}

#[test]
fn an_error_case_takes_a_choice_of_a_new_automatic_category() {
    let update = update(&[("express: bool,", "express: bool, #[auto] gift: bool,")]);
    assert_eq!(update.survivors().len(), 7);
    for case in &update.after {
        assert_eq!(case["choices"]["gift"], case["inputs"]["gift"].to_string());
    }
}

#[test]
fn a_change_that_no_input_notices_keeps_every_case_as_it_is() {
    let triangle = include_str!("../../../../examples/tests/studies/triangle.rs");
    for inputs in ["simplest", "boundaries", "random(2)"] {
        let arguments = format!("(locked = \"ships\", inputs = {inputs})");
        let project = Project::locked(&triangle.replace("(pairwise)", &arguments));
        let before = project.locked_cases();
        project.edit(
            "src/lib.rs",
            "fn classifies",
            "#[assume(true)]\nfn classifies",
        );
        project.run("lock").exits(0).prints(" 0 dropped, 0 added");
        assert_eq!(project.locked_cases(), before);
    }
}

#[test]
fn fresh_starts_again() {
    let project = Project::locked(SHIPS);
    let first = project.read(FILE);
    project.edit(FILE, "\"grams\": 101", "\"grams\": 555");
    project.run("lock").exits(0).prints("up to date");
    assert!(project.read(FILE).contains("555"));
    project
        .run("lock --fresh")
        .exits(0)
        .prints("0 kept, 0 dropped, 7 added");
    assert_eq!(project.read(FILE), first);
}

#[test]
fn layout_descriptions_and_the_body_change_nothing() {
    let project = Project::locked(SHIPS);
    let first = project.read(FILE);
    for (old, new) in [
        ("grams > 100,", "(grams\n>   1_00) // grams\n"),
        ("heavy:", "/// Needs a van.\nheavy:"),
        ("fn ships", "/// Ships it.\npub fn ships"),
        ("let _ =", "let _unused ="),
        ("\"world\")", "\"world\",)"),
        ("\n", "\r\n"),
    ] {
        project.edit("src/lib.rs", old, new);
        project.run("lock --check").exits(0);
        project.run("lock").exits(0).prints("up to date, 7 cases");
        assert_eq!(project.read(FILE), first);
    }
}

#[test]
fn lock_searches_fifty_times_as_long_as_a_build() {
    let parameters = (0..7)
        .map(|index| format!("#[values(0, 1, 2, 3)] p{index}: u8"))
        .join(", ");
    let project = Project::locked(&format!("#[cp_test(locked)] fn ships({parameters}) {{}}"));
    let cases = || project.run("cases --format tsv").exits(0).stdout;
    let locked = cases();
    project.edit("src/lib.rs", "(locked)", "(pairwise)");
    assert!(locked.lines().count() <= cases().lines().count());
    project.edit("src/lib.rs", "(pairwise)", "(effort = 50)");
    assert_eq!(locked, cases());
}

#[test]
fn a_merge_keeps_both_inputs_of_one_name() {
    let side = |grams: u32| {
        let project = Project::locked(SHIPS);
        let inputs = format!("\"grams\": {grams}, \"express\": true");
        project.edit(FILE, "\"grams\": 101, \"express\": true", &inputs);
        project
    };
    let (ours, base, theirs) = (side(555), side(101), side(777));
    let mut git = std::process::Command::new("git");
    git.arg("merge-file")
        .args([&ours, &base, &theirs].map(|side| side.path(FILE)));
    assert!(Run::of(&mut git).status > 0);
    ours.run("lock")
        .exits(0)
        .prints(" 0 dropped")
        .prints("_2`, as its own is taken");
    let merged = ours.read(FILE);
    assert!(merged.contains("\"grams\": 555") && merged.contains("\"grams\": 777"));
    ours.run("lock --check").exits(0);
}

#[test]
fn a_merge_keeps_the_cases_of_both_sides() {
    let side = |value: &str| {
        let project = Project::locked(SHIPS);
        project.edit("src/lib.rs", "\"world\"", &format!("\"world\", {value}"));
        project.run("lock").exits(0);
        project
    };
    let (base, ours, theirs) = (Project::locked(SHIPS), side("\"moon\""), side("\"mars\""));
    theirs.edit(
        FILE,
        "\"grams\": 101, \"express\": true",
        "\"grams\": 777, \"express\": true",
    );
    let mut git = std::process::Command::new("git");
    git.args(["merge-file", "--diff3"])
        .args([&ours, &base, &theirs].map(|side| side.path(FILE)));
    assert!(Run::of(&mut git).status > 0);
    ours.edit("src/lib.rs", "\"moon\"", "\"moon\", \"mars\"");
    ours.run("lock --check").exits(1).says("has merge markers");
    ours.run("lock")
        .exits(0)
        .prints("11 kept")
        .prints(" 0 added");
    ours.run("lock --check").exits(0);
}
