use std::collections::BTreeSet;
use std::net::Ipv4Addr;

use cp_engine::suite::{Input, Kind};
use cp_ir::value::Value;
use cp_runtime::cp_test;
use cp_tests::generate;

use super::{CRITERIA, run};

#[cp_test]
#[example(home { address: "127.0.0.1".parse().unwrap(), check: Ipv4Addr::is_loopback, holds: true })]
#[example(
    all { holds: false, address: Ipv4Addr::BROADCAST, check: |it: &Ipv4Addr| it.is_private() },
    #[should_panic(expected = "left")] wrong { address: Ipv4Addr::LOCALHOST, check: |_: &_| true, holds: false },
    #[ignore] slow { address: Ipv4Addr::LOCALHOST, check: |_: &_| true, holds: false },
    #[cfg(any())] absent { address: NOWHERE, check: nothing, holds: false },
)]
fn table(address: Ipv4Addr, check: impl Fn(&Ipv4Addr) -> bool, holds: bool) {
    assert_eq!(check(&address), holds);
}

#[test]
fn a_table_has_a_test_for_each_row_and_no_other() {
    run("examples::table", &[])
        .says("table::wrong - should panic ... ok")
        .says("3 passed; 0 failed; 1 ignored");
}

struct Job {
    tries: u8,
    owner: String,
    work: Option<Box<dyn Fn() -> u8>>,
}

#[cp_test]
#[category(#[ordered] tries { #[error] none: job.tries == 0 => 0, few: job.tries < limit => 1, many: _ => 2 })]
#[example(reported { job: Job { tries: 200, owner: std::process::id().to_string(), work: Some(Box::new(|| 9)) }, limit: 7, level: 9 })]
#[example(base { limit: 100 })]
fn a_field_that_is_not_read_may_be_any_rust(job: Job, limit: u8, #[expected(tries)] level: u8) {
    let usual = u8::from(job.tries > 0) + u8::from(job.tries > 0 && job.tries >= limit);
    assert_eq!(job.owner.is_empty(), job.work.is_none());
    assert_eq!(job.work.map_or(usual, |work| work()), level);
}

const PAGES: &str = "
    #[assume(total < 1000)]
    #[category(size { #[error] zero: size == 0, one: size == 1, #[base] many: _ })]
    #[category(offset { #[error] past: offset > total, start: offset == 0, #[base] later: _ })]
    fn pages(total: u32, offset: u32, size: u32, #[values(\"a\", \"b\")] mode: &str) {}";

#[test]
fn examples_count_toward_coverage_under_every_criterion() {
    let examples = "
        #[example(first { total: 9, offset: 0, size: 1, mode: \"b\" })]
        #[example(again { total: 8, offset: 0, size: 1, mode: \"b\" })]
        #[example(empty { total: 9, offset: 3, size: 0, mode: \"a\" })]
        #[example(both { total: 9, offset: 10, size: 0, mode: \"a\" })]";
    for criterion in CRITERIA {
        let generated = generate(criterion, &format!("{examples}{PAGES}"));
        let suite = generated.suite();
        assert_eq!(generated.codes(), [""; 0], "{criterion}");
        assert_eq!(suite.coverage, generate(criterion, PAGES).suite().coverage);
        assert_eq!(generated.case("first").frame, [Some(1); 3]);
        assert_eq!(generated.case("again").inputs[0], Input::Given(1));
        assert_eq!(generated.case("both").kind, Kind::Error);
        let names = generated.names();
        assert_eq!(BTreeSet::from_iter(&names).len(), names.len());
        if !criterion.contains("thorough") {
            for covered in ["size_one__offset_start__mode_b", "error__size_zero"] {
                assert!(!names.contains(&covered), "{criterion}: {names:?}");
            }
        }
        let past = |name: &&str| name.starts_with("error__offset_past");
        assert!(names.iter().any(past), "two errors cover neither");
    }
}

#[test]
fn a_parameter_that_is_left_out_is_solved_for_the_most_usual_frame() {
    let generated = generate("", &format!("#[example(far {{ offset: 700, .. }})]{PAGES}"));
    let solved = |number| Input::Solved(Value::Unsigned(number));
    let inputs = [solved(700), Input::Given(0), solved(2), Input::Listed(0)];
    assert_eq!(generated.case("far").inputs, inputs);
    let generated = generate("", &format!("#[example(far {{ offset: 1000 }})]{PAGES}"));
    assert_eq!(generated.case("far").kind, Kind::Error);
}

#[test]
fn an_example_on_an_edge_takes_the_place_of_its_case() {
    let source = "#[category(n { low: n < 10, high: _ })] fn f(n: u8) {}";
    let count = |examples: &str| {
        generate("inputs = boundaries", &format!("{examples}{source}"))
            .names()
            .len()
    };
    assert_eq!([count(""), count("#[example(nine { n: 9 })]")], [4, 4]);
    assert_eq!(count("#[example(five { n: 5 })]"), 5);
}

#[test]
fn an_example_that_may_not_run_covers_nothing() {
    for mark in [
        "#[ignore]",
        "#[cfg(unix)]",
        "#[cfg_attr(miri, ignore)]",
        "#[should_panic]",
    ] {
        let source = format!("#[example({mark} base {{ n: 1 }})] fn f(#[values(1, 2)] n: u8) {{}}");
        assert_eq!(generate("", &source).names(), ["base", "base__2", "n_2"]);
    }
}

#[test]
fn a_budget_drops_no_example() {
    let examples = "#[example(a { size: 1 }, b { offset: 0 }, c { mode: \"b\" }, d { size: 0 })]";
    for criterion in ["pairwise", "base_choice", "all_combinations", "thorough"] {
        let generated = generate(
            &format!("{criterion}, budget = 2"),
            &format!("{examples}{PAGES}"),
        );
        let mut names = generated.names();
        names.retain(|name| !name.starts_with("error"));
        assert_eq!(names, ["a", "b", "c", "d"], "{criterion}");
    }
}

#[test]
fn assumptions_alone_still_give_generated_cases() {
    let source = "#[assume(n > 3)] #[example(five { n: 5 })] fn f(n: u8) {}";
    assert_eq!(generate("", source).names(), ["five"]);
    assert!(generate("thorough", source).names().len() > 20);
}
