//! What only a build of the user's own package can show.

use std::collections::BTreeSet;

use cp_tests::{Project, Run};

const PORTABLE: &str = include_str!("../../../fixtures/portable.rs");

const STRICT: &str = "//! A library without `std`.
#![no_std]
#![deny(warnings)]
#![forbid(unsafe_code, unused, nonstandard_style, future_incompatible, let_underscore)]
#![forbid(rust_2018_idioms, rust_2021_compatibility, rust_2024_compatibility)]
#![forbid(missing_docs, missing_debug_implementations, unreachable_pub, unused_results)]
#![forbid(unused_qualifications, unused_lifetimes, single_use_lifetimes, trivial_casts)]
#![forbid(clippy::all, clippy::pedantic)]

#[cfg(test)]
mod portable;
";

/// A `no_std` library that forbids lints and has the runtime under another name.
fn strict(name: &str, edition: &str) -> Project {
    let project = Project::new(name, edition);
    let manifest = project.read("Cargo.toml");
    let renamed = "runtime = { package = \"cp-runtime\",";
    project
        .write("Cargo.toml", &manifest.replace("cp-runtime = {", renamed))
        .write("src/lib.rs", STRICT)
        .write("src/portable.rs", PORTABLE);
    project
}

fn library(name: &str, source: &str) -> Project {
    let project = Project::new(name, "2024");
    project.write("src/lib.rs", source);
    project
}

#[test]
fn a_strict_no_std_crate_passes_in_every_edition() {
    for edition in ["2018", "2021", "2024"] {
        let project = strict(&format!("edition-{edition}"), edition);
        let run = project.cargo("test --lib").succeeds();
        run.says("26 passed; 0 failed; 2 ignored");
    }
}

#[test]
fn clippy_pedantic_finds_only_what_the_user_wrote() {
    let project = strict("pedantic", "2024");
    project.cargo("clippy --tests").succeeds();

    let lossy = PORTABLE.replace("assert!(n <= LIMIT,", "assert!(n as u32 <= 9,");
    project.write("src/portable.rs", &lossy);
    project
        .cargo("clippy --tests")
        .fails()
        .says("cast_lossless");
}

#[test]
fn clippy_accepts_many_parameters() {
    let flags = ["a", "b", "c", "d", "e", "f", "g", "h"];
    let parameters = flags
        .map(|name| format!("#[auto] _{name}: bool"))
        .join(", ");
    let source = format!(
        "#![deny(warnings, clippy::pedantic)]
        #[cfg(test)] mod tests {{ #[cp_runtime::cp_test] fn many({parameters}) {{}} }}"
    );
    let project = library("many-parameters", &source);
    project.cargo("clippy --tests").succeeds();
}

#[test]
fn nothing_is_solved_without_cfg_test() {
    let project = library(
        "no-test-build",
        "#![deny(warnings)]
        #[cp_runtime::cp_test]
        #[category(size { small: n < 5, large: n > 3 })]
        fn overlapping(n: u8) { let _ = n; }",
    );
    let manifest = project.read("Cargo.toml");
    project.write("Cargo.toml", &manifest.replace("[dev-dep", "[dep"));
    project.cargo("build").succeeds();
    project.cargo("test --lib").fails().says("n = 4");
}

#[test]
fn nextest_partitions_run_each_case_once() {
    let project = strict("partitioned", "2024");
    if !project.cargo("nextest --version").succeeded {
        eprintln!("skipped: cargo-nextest is not installed");
        return;
    }
    let passed = |run: Run| -> Vec<String> {
        let lines = run.stderr.lines().filter(|line| line.contains(" PASS "));
        let names = lines.filter_map(|line| line.rsplit(' ').next());
        names.map(str::to_owned).collect()
    };
    for kind in ["count", "hash"] {
        let parts = [1, 2].map(|part| {
            let arguments = format!("nextest run --lib --partition {kind}:{part}/2");
            passed(project.cargo(&arguments).succeeds())
        });
        let all = parts.concat();
        assert_eq!((all.len(), BTreeSet::from_iter(&all).len()), (26, 26));
    }
}
