//! `cargo cp draft`

mod building;
mod safety;

use crate::project::{Project, Run};

const BILLING: &str = include_str!("billing.rs.txt");

fn billing() -> Project {
    let project = Project::with_lib("pub mod billing;\n");
    project.write("src/billing.rs", BILLING);
    project
}

/// The lines of the specifications' choices, without comments and indentation.
fn choices(run: &Run) -> Vec<&str> {
    let lines = run.stdout.lines().map(str::trim);
    let inside = lines.skip_while(|it| !it.starts_with("#[category"));
    let inside = inside.take_while(|it| !it.starts_with("fn "));
    inside
        .filter(|it| it.ends_with(',') && !it.starts_with("//"))
        .collect()
}

#[test]
fn thresholds_merge_across_locals_and_calls_and_failures_are_errors() {
    let run = billing().run("draft demo::billing::total").exits(0);
    assert_eq!(
        choices(&run)[..6],
        [
            "#[error] zero: order.count == 0,",
            "#[error] above_max_count: order.count > MAX_COUNT,",
            "#[base] below_bulk: order.count < BULK,",
            "below_100: order.count < 100,",
            "from_100: _,",
            "#[error] percent_above_100: matches!(order.coupon, Some(Coupon::Percent(rate)) if rate > 100),",
        ]
    );
    let line = 1 + BILLING
        .lines()
        .position(|it| it.contains("count == 0"))
        .unwrap();
    run.prints(&format!("/// src/billing.rs:{line}: `if count == 0`"))
        .prints("#[category(#[ordered] count {")
        .prints("#[define(MAX_COUNT = 10 * 1_000_u32)]")
        .prints("use demo::billing::{BULK, Coupon, Order};")
        .says("cargo add --dev cp-runtime --features snapshot")
        .says("cargo cp lock");
}

#[test]
fn an_error_does_not_hide_what_the_code_accepts_before_it() {
    for (source, expected) in [
        (
            "pub fn f(n: Option<u8>) -> Option<u8> { match n { None => Some(0), Some(77) => Some(5), Some(_) => None } }",
            [
                "is_77: matches!(n, Some(77)),",
                "#[error] some: n.is_some(),",
            ],
        ),
        (
            "pub fn f(n: u8) -> Option<u8> { if n == 77 { return Some(5) } if n > 50 { return None } Some(1) }",
            ["exactly_77: n == 77,", "#[error] above_50: n > 50,"],
        ),
    ] {
        let run = Project::with_lib(source).run("draft demo").exits(0);
        assert_eq!(choices(&run)[..2], expected);
    }
}

#[test]
fn a_number_whose_type_is_inferred_gets_guesses() {
    let source = "pub fn f(s: &str) -> Option<u32> { Some(s.split_once('=')?.1.parse().ok()?) }";
    let run = Project::with_lib(source).run("draft demo").exits(0);
    run.prints("\"12=3\"");
}

#[test]
fn a_receiver_is_built_by_its_constructor_and_traced_to_its_arguments() {
    let run = billing().run("draft demo::billing::Month::days").exits(0);
    assert_eq!(choices(&run)[0], "exactly_2: number == 2,");
    run.prints("#[assume(number <= 12)]")
        .prints("let Some(month) = Month::new(number)")
        .prints("year % 400 == 0");
}

#[test]
fn a_parser_gets_inputs_that_pass_its_checks() {
    let project = billing();
    project
        .run("draft demo::billing::minutes -o tests/draft.rs")
        .exits(0);
    let cases = project
        .run("cases --criterion pairwise --format json")
        .exits(0)
        .json();
    let is_time = |case: &serde_json::Value| {
        let (hours, minutes) = case["inputs"]["time"].as_str()?.trim().split_once(':')?;
        Some(hours.parse::<u32>().ok()? < 24 && minutes.parse::<u32>().ok()? < 60)
    };
    let cases = cases["specifications"][0]["cases"].as_array().unwrap();
    assert!(cases.len() >= 6);
    for case in cases {
        assert_eq!(
            is_time(case) == Some(true),
            case["kind"] != "error",
            "{case}"
        );
    }
}

#[test]
fn an_untraced_parser_gets_its_marks_and_its_documented_inputs() {
    let source = r#"
        /// ```
        /// assert_eq!(demo::depth("((a)b)"), 2);
        /// ```
        pub fn depth(text: &str) -> usize {
            let (mut depth, mut most, mut rest) = (0, 0, text.chars());
            while let Some(next) = rest.next() {
                match next { '(' => depth += 1, ')' if depth > 0 => depth -= 1, _ => {} }
                most = most.max(depth);
            }
            most
        }"#;
    Project::with_lib(source)
        .run("draft demo")
        .exits(0)
        .prints("text == \"((a)b)\"")
        .prints("text.chars().all(|c| matches!(c, '(' | ')' | 'a'))")
        .prints("/// Not traced: src/lib.rs:7")
        .says("partly traced");
}

#[test]
fn a_condition_that_the_engine_refuses_costs_only_its_own_choice() {
    let source =
        "pub fn f(x: f64, n: u8) -> u8 { if x.sin() > 0.5 { 1 } else if n > 7 { 2 } else { 3 } }";
    let project = Project::with_lib(source);
    project
        .run("draft demo -o tests/f.rs")
        .exits(0)
        .says("partly traced");
    let draft = project.read("tests/f.rs");
    assert!(
        draft.contains("n <= 7") && draft.contains("#[auto] x: f64"),
        "{draft}"
    );
    project.run("lock").exits(0);
    project.run("check --deny-warnings").exits(0);
}

#[test]
fn a_local_does_not_take_the_name_that_guesses_use() {
    let source = "pub fn f(text: &str, n: u8) -> usize {
        let c = u16::from(n.wrapping_sub(b'0'));
        if c > 9 { 0 } else { text.chars().filter(|it| *it == '#').count() }
    }";
    let run = Project::with_lib(source)
        .run("draft demo")
        .exits(0)
        .prints("all(|c| ");
    assert!(!run.stdout.contains("define(c "), "{}", run.stdout);
}

#[test]
fn a_file_is_replaced_only_with_force() {
    let project = billing();
    project.write("tests/old.rs", "// mine");
    let command = "draft demo::billing::nth --output tests/old.rs";
    project.run(command).exits(2).says("`--force`");
    assert_eq!(project.read("tests/old.rs"), "// mine");
    project.run(&format!("{command} --force")).exits(0);
    assert!(project.read("tests/old.rs").contains("fn nth("));
}

#[test]
fn the_drafted_source_is_not_replaced_even_with_force() {
    let project = billing();
    let run = project.run("draft demo::billing::nth -o src/billing.rs --force");
    run.exits(2).says("is an input of this command");
    assert_eq!(project.read("src/billing.rs"), BILLING);
}

#[test]
fn a_draft_where_cargo_will_not_find_it_gets_a_warning() {
    let project = billing();
    let run = project.run("draft demo::billing::nth -o nth.rs").exits(0);
    run.says("Cargo does not look for tests at nth.rs");
    let run = project
        .run("draft demo::billing::nth -o tests/nth.rs")
        .exits(0);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn a_test_does_not_take_the_locked_suite_of_another_file() {
    let project = billing();
    project
        .run("draft demo::billing::nth -o tests/a.rs")
        .exits(0);
    project.run("lock").exits(0);
    project
        .run("draft demo::billing::nth -o tests/a.rs --force")
        .exits(0);
    project
        .run("draft demo::billing::nth -o tests/b.rs")
        .exits(0);
    project.run("lock").exits(0).prints("cp-suites/nth_2.json");
    let run = project.run("cases -o cp-suites/nth.json");
    run.exits(2).says("is an input of this command");
    assert!(project.read("tests/a.rs").contains("fn nth("));
}

#[test]
fn a_wrong_path_gets_its_remedy() {
    let project = billing();
    project
        .run("draft demo::billing::totl")
        .exits(2)
        .says("`demo::billing::total`");
    project
        .run("draft shop::billing")
        .exits(2)
        .says("start the path with `demo`");
    project
        .run("draft src/billing.rs")
        .exits(2)
        .says("takes Rust paths");
    Project::empty()
        .run("draft demo")
        .exits(2)
        .says("no Cargo.toml");
}

#[test]
fn paths_lead_to_members_dependencies_re_exports_and_programs() {
    let project = Project::empty();
    let package = |name: &str| format!("[package]\nname = \"{name}\"\nedition = \"2021\"\n");
    project
        .write(
            "Cargo.toml",
            "[workspace]\nmembers = [\"app\", \"my-rules\"]\nresolver = \"2\"\n",
        )
        .write("my-rules/Cargo.toml", package("my-rules"))
        .write(
            "my-rules/src/lib.rs",
            "mod age { pub fn is_adult(age: u8) -> bool { age >= 18 } }\npub use age::is_adult;",
        )
        .write(
            "app/Cargo.toml",
            package("app") + "[dependencies]\nmy-rules = { path = \"../my-rules\" }\n",
        )
        .write(
            "app/src/main.rs",
            "fn main() {}\nfn fare(age: u8) -> u8 { if my_rules::is_adult(age) { 2 } else { 1 } }",
        );
    for path in ["my-rules", "my_rules::is_adult", "my_rules::age"] {
        project
            .run(&format!("draft {path}"))
            .exits(0)
            .prints("my_rules::is_adult(age)");
    }
    project
        .run("draft app::fare")
        .exits(0)
        .prints("\n#[cfg(test)]\nmod drafted {")
        .prints("age < 18");
    project.run("draft my_rules -o app/tests/rules.rs").exits(0);
    project.run("lock").exits(0).prints("is_adult.json");
}
