//! Oversized and hard specifications, in a compiler whose memory and processor time are capped.
#![cfg(target_os = "linux")]

use cp_ir::limits;
use cp_tests::{Project, Run};

/// 4 GiB of address space and two minutes, for each process.
const CAPS: &str = "ulimit -v 4194304 && ulimit -t 120 && exec \"$0\" \"$@\"";

/// Builds and runs the tests of a library that has one function on each line.
fn capped(name: &str, functions: &[String]) -> Run {
    let project = Project::new(name, "2024");
    let line = |function: &String| format!("#[cp_runtime::cp_test{function}\n");
    project.write(
        "src/lib.rs",
        &functions.iter().map(line).collect::<String>(),
    );
    let arguments = ["-c", CAPS, env!("CARGO"), "test", "--lib"];
    let mut command = project.command("sh");
    // Each thread would reserve address space for an arena of its own.
    command.env("MALLOC_ARENA_MAX", "2");
    Run::of(command.args(arguments).arg("--message-format=short"))
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn condition(name: &str, text: &str) -> String {
    format!("] #[category(kind {{ yes: {text}, no: _ }})] fn {name}(_n: u32) {{}}")
}

fn lists(name: &str, options: &str, count: usize) -> String {
    let parameters = joined(count, ", ", |i| format!("#[values(1, 2, 3)] _p{i}: u8"));
    format!("({options})] fn {name}({parameters}) {{}}")
}

fn bracketed(depth: usize) -> String {
    format!("{}_n > 7{}", "(".repeat(depth), ")".repeat(depth))
}

fn alternatives(count: usize) -> String {
    joined(count, " || ", |i| format!("_n == {}", 2 * i))
}

fn chained(count: usize) -> String {
    format!("_n{} > 7", ".min(9)".repeat(count))
}

#[test]
fn each_excess_gives_one_error() {
    let values = joined(limits::VALUES + 1, ", ", |i| i.to_string());
    let choices = joined(limits::CHOICES + 1, ", ", |i| format!("c{i}: _n == {i}"));
    let doubling = joined(30, ", ", |i| format!("d{} = d{i} / 2 + d{i} / 3", i + 1));
    let flags = joined(30, ", ", |i| format!("#[auto] _p{i}: bool"));
    let order = |i| format!("c{i} {{ less: _p{i} < _p{}, other: _ }}", i + 1);
    let (orders, numbers) = (
        joined(30, ", ", order),
        joined(31, ", ", |i| format!("_p{i}: i32")),
    );
    let cases = [
        (
            format!("(all_combinations)] #[category({orders})] fn linked({numbers}) {{}}"),
            "up to 1,073,741,824 tests here, and the limit is 10,000",
        ),
        (condition("brackets", &bracketed(500)), "more than 64 deep"),
        (
            condition("prefixes", &format!("{}(_n > 7)", "!".repeat(50_000))),
            "more than 64 deep",
        ),
        (
            condition("operators", &alternatives(10_000)),
            "more than 5000 operators",
        ),
        (condition("calls", &chained(5_000)), "more than 256 calls"),
        (
            format!(
                "] #[define(d0 = _n, {doubling}){}",
                condition("defines", "d30 > 7")
            ),
            "with its defines written out",
        ),
        (
            lists("categories", "each_choice", limits::CATEGORIES + 1),
            "1001 categories, and the limit is 1000",
        ),
        (
            format!("] #[category(kind {{ {choices} }})] fn choices(_n: u32) {{}}"),
            "501 choices, and the limit is 500",
        ),
        (
            format!("] fn values(#[values({values})] _n: u32) {{}}"),
            "10001 choices, and the limit is 10000",
        ),
        (
            lists("tuples", "strength = 6", 100),
            "combinations to cover, and the limit is 50,000,000",
        ),
        (
            format!("(all_combinations)] fn product({flags}) {{}}"),
            "1,073,741,824 tests here, and the limit is 10,000",
        ),
        (
            "(timeout = 1)] #[assume(a > 0 && b > 0 && c > 0)] \
             #[category(cubes { sum: a * a * a + b * b * b == c * c * c, other: _ })] \
             fn fermat(a: u128, b: u128, c: u128) { let _ = (a, b, c); }"
                .to_owned(),
            "could not decide whether an input satisfies `cubes.sum`",
        ),
    ];
    let (functions, messages): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    let errors = capped("excessive", &functions).fails().errors();
    assert_eq!(errors.len(), messages.len(), "{errors:#?}");
    for ((_, error), message) in errors.iter().zip(messages) {
        assert!(error.contains(message), "no {message:?} in {error:?}");
    }
}

#[test]
fn large_expressions_within_the_limits_run() {
    let functions = [
        condition("brackets", &bracketed(60)),
        condition("operators", &alternatives(1_000)),
        condition("calls", &chained(100)),
    ];
    capped("large", &functions).succeeds().says("6 passed");
}
