//! Runs specifications' tests through Cargo.

use std::process::{Command, Output, Stdio};

use super::results::{Results, TestStatus, without_raw_prefixes};
use crate::discover::{Target, cargo};
use crate::error::{Error, Result};
use crate::progress::Progress;

/// Keeps a command line within what Windows allows.
const NAMES_PER_RUN: usize = 100;

pub struct Runner<'a> {
    target: &'a Target,
    for_cargo: &'a [String],
    for_harness: &'a [String],
}

impl<'a> Runner<'a> {
    /// Builds the tests of `target`. `arguments` are as `cargo test` takes them.
    pub fn build(target: &'a Target, arguments: &'a [String]) -> Result<Self> {
        let mut parts = arguments.splitn(2, |argument| argument == "--");
        let runner = Self {
            target,
            for_cargo: parts.next().unwrap_or_default(),
            for_harness: parts.next().unwrap_or_default(),
        };
        let built = (runner.cargo_test().arg("--no-run"))
            .stdout(std::io::stderr())
            .status()
            .map_err(not_started)?;
        if !built.success() {
            let message = format!("the tests of `{}` do not build", target.name);
            let help = "mend what Cargo reports above; options for it, such as `--features`, go after `--`";
            return Err(Error::new(message).help(help));
        }
        Ok(runner)
    }

    /// Runs the tests that stand directly in `module`, and no others.
    pub fn run(&self, module: &str) -> Result<Results> {
        let progress = Progress::start(module);
        let (tests, mut results) = (self.list(module)?, Results::default());
        for (batch, done) in tests
            .chunks(NAMES_PER_RUN)
            .zip((0..).step_by(NAMES_PER_RUN))
        {
            (progress.stages()).enter(format!("{done} of {} tests run", tests.len()));
            let mut left: Vec<&str> = batch.iter().map(String::as_str).collect();
            let mut is_one_by_one = false;
            // A test may end the process. With one thread, the harness names each before it starts.
            while !left.is_empty() {
                let output = self.run_exactly(&left, is_one_by_one)?;
                if results.add(&String::from_utf8_lossy(&output.stdout)) {
                    break;
                }
                let before = left.len();
                left.retain(|test| results.status(None, test) == TestStatus::NotRun);
                if is_one_by_one && left.len() == before {
                    return Err(stopped(module, &output));
                }
                is_one_by_one = true;
            }
        }
        Ok(results)
    }

    fn list(&self, module: &str) -> Result<Vec<String>> {
        let mut command = self.cargo_test();
        let output = (command.args(["--", "--list"]).output()).map_err(not_started)?;
        if !output.status.success() {
            return Err(stopped(module, &output));
        }
        let is_own = |test: &&str| {
            (test.rsplit_once("::")).is_some_and(|(parent, _)| {
                without_raw_prefixes(parent) == without_raw_prefixes(module)
            })
        };
        let listing = String::from_utf8_lossy(&output.stdout);
        let tests = listing
            .lines()
            .filter_map(|line| line.strip_suffix(": test"));
        Ok(tests.filter(is_own).map(str::to_owned).collect())
    }

    fn run_exactly(&self, tests: &[&str], is_one_by_one: bool) -> Result<Output> {
        let mut command = self.cargo_test();
        // Cargo makes the harness terse when it is quiet itself.
        command
            .args(["--", "--format=pretty", "--exact"])
            .args(tests);
        let mut options = self.for_harness.iter();
        while let Some(option) = options.next() {
            match option.as_str() {
                "--test-threads" if is_one_by_one => drop(options.next()),
                option if is_one_by_one && option.starts_with("--test-threads=") => {}
                option => drop(command.arg(option)),
            }
        }
        command
            .args(is_one_by_one.then_some("--test-threads=1"))
            .env_remove("RUST_TEST_NOCAPTURE")
            .output()
            .map_err(not_started)
    }

    fn cargo_test(&self) -> Command {
        let Target { kind, name, .. } = self.target;
        let mut command = cargo();
        command
            .args(["test", &format!("--{kind}")])
            .args((*kind != "lib").then_some(name))
            .arg("--manifest-path")
            .arg(self.target.manifest_dir.join("Cargo.toml"))
            .args(["--package", &self.target.package])
            .args(self.for_cargo)
            .stdin(Stdio::null());
        // Cargo finds its configuration from the current folder, so stay there if it applies.
        let here = crate::files::identity(".".as_ref());
        if !self.target.manifest_dir.starts_with(&here) {
            command.current_dir(&self.target.manifest_dir);
        }
        command
    }
}

fn not_started(error: std::io::Error) -> Error {
    Error::new(format!("`cargo` did not start: {error}"))
}

fn stopped(module: &str, output: &Output) -> Error {
    let said = String::from_utf8_lossy(&output.stderr);
    Error::new(format!(
        "the tests of `{module}` stop before any has a result"
    ))
    .help(format!("`cargo test` says: {}", said.trim()))
}
