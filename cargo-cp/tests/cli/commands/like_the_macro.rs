//! The macro expands this file, and `cases` reads it. Each generated test looks itself up.

use std::process::Command;
use std::sync::LazyLock;

use cp_runtime::cp_test;
use serde_json::{Value, json};

use crate::project::{Project, Run, field};

static SHOWN: LazyLock<Value> = LazyLock::new(|| {
    let project = Project::with_lib(include_str!("like_the_macro.rs"));
    project.run("cases --format json").exits(0).json()["specifications"].take()
});

#[track_caller]
fn assert_shown(function: &str, name: &str, frame: impl ToString, inputs: Value) {
    let named = |all: &'static Value, name: &str| {
        let position = field(all, "name").iter().position(|it| *it == name);
        &all[position.unwrap_or_else(|| panic!("`cases` shows no `{name}`"))]
    };
    let case = named(&named(&SHOWN, function)["cases"], name);
    assert_eq!(case["inputs"], inputs);
    let frame = frame.to_string();
    let held = frame.split(", ").map(|path| path.split_once('.').unwrap());
    assert_eq!(case["frame"], held.collect::<Value>());
}

#[cp_test(seed = 7)]
#[category(sign { #[error] negative: n < 0, #[base] small: (0..100).contains(&n), large: _ })]
#[category(parity { even: n % 2 == 0, odd: _ })]
#[category(#[when(sign.large)] initial { #[single] nul: c == '\0', digit: c.is_ascii_digit(), other: _ })]
fn solved(n: i32, c: char, #[values("é", "a \"b\"", "")] text: &str, #[frame] frame: _) {
    let inputs = json!({ "n": n, "c": c, "text": text });
    assert_shown("solved", frame.name(), frame, inputs);
}

mod nested {
    use super::*;

    #[cp_test(each_choice, inputs = boundaries)]
    #[category(order { before: a < b, after: _ })]
    fn edges(a: u8, b: u8, #[frame] frame: _) {
        assert_shown(
            "nested::edges",
            frame.name(),
            frame,
            json!({ "a": a, "b": b }),
        );
    }

    #[cp_test(base_choice, inputs = random(2))]
    fn sampled(
        #[auto] n: u16,
        #[env]
        #[values(true, false)]
        on: bool,
        #[frame] frame: _,
    ) {
        assert_shown(
            "nested::sampled",
            frame.name(),
            frame,
            json!({ "n": n, "on": on }),
        );
    }
}

#[test]
fn the_harness_lists_exactly_the_shown_cases() {
    let (_, module) = module_path!().split_once("::").unwrap();
    let listing = Run::of(Command::new(std::env::current_exe().unwrap()).arg("--list"));
    let names = listing.stdout.lines().filter_map(|line| {
        let name = line.strip_prefix(module)?.strip_prefix("::")?;
        name.strip_suffix(": test").filter(|it| it.contains("::"))
    });
    let mut listed: Vec<&str> = names.collect();
    let mut shown = Vec::new();
    for specification in SHOWN.as_array().unwrap() {
        let function = specification["name"].as_str().unwrap();
        let cases = field(&specification["cases"], "name");
        shown.extend(cases.iter().map(|case| format!("{function}::{case}")));
    }
    listed.sort_unstable();
    shown.sort_unstable();
    assert_eq!(listed, shown);
    assert!(listed.len() > 15, "{listed:?}");
}
