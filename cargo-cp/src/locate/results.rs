//! What a test runner said of each test: the output of `cargo test` or `cargo nextest run`.

use std::collections::BTreeMap;
use std::path::Path;

use cp_formats::text;
use serde::Serialize;

use crate::console::Console;
use crate::error::{Error, Result};
use crate::target::Target;

/// Of two statuses on one test, the greater wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TestStatus {
    NotRun,
    Ignored,
    Passed,
    Failed,
}

impl TestStatus {
    pub fn word(self) -> &'static str {
        match self {
            Self::NotRun => "not run",
            Self::Ignored => "ignored",
            Self::Passed => "passed",
            Self::Failed => "failed",
        }
    }
}

#[derive(Debug, Default)]
pub struct Results {
    /// By test, then by the binary that holds it.
    tests: BTreeMap<String, BTreeMap<Binary, TestStatus>>,
    /// The binaries whose process ended before their tests did.
    cut_short: Vec<Binary>,
}

/// A binary of tests, as far as the output names it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Binary {
    #[default]
    Unnamed,
    Crate(String),
    NextestId(String),
}

impl Binary {
    fn may_be(&self, target: Option<&Target>) -> bool {
        target.is_none_or(|target| match self {
            Binary::Unnamed => true,
            Binary::Crate(name) => *name == target.name.replace('-', "_"),
            Binary::NextestId(id) => *id == target.nextest_id(),
        })
    }
}

/// How far the standard harness has come in one binary.
#[derive(Default)]
struct Harness<'a> {
    binary: Binary,
    has_begun: bool,
    /// Tests whose own output stands between their name and their status.
    started: Vec<&'a str>,
    /// What follows the first `failures:` or `successes:` is mostly the tests' own output.
    is_summing_up: bool,
    /// The latest such list, if it is one of failures.
    failures: Option<Vec<&'a str>>,
}

impl Results {
    pub fn read(path: &Path, console: &mut Console) -> Result<Self> {
        console.protect(path);
        let mut results = Self::default();
        results.add(&text::read(path)?.text);
        if results.tests.is_empty() && results.cut_short.is_empty() {
            let message = format!("{} holds no test results", path.display());
            let help = "save them with `cargo test --no-fail-fast > FILE 2>&1`, without `--quiet`";
            return Err(Error::new(message).help(help));
        }
        Ok(results)
    }

    /// The status from the binary of `target`, or from an unnamed one.
    pub fn status(&self, target: Option<&Target>, test: &str) -> TestStatus {
        let statuses = self
            .tests
            .get(&without_raw_prefixes(test))
            .into_iter()
            .flatten();
        let own = statuses.filter(|(known, _)| known.may_be(target));
        own.map(|(_, &status)| status)
            .max()
            .unwrap_or(TestStatus::NotRun)
    }

    pub fn is_cut_short(&self, target: Option<&Target>) -> bool {
        (self.cut_short.iter()).any(|known| known.may_be(target))
    }

    /// The last segments of the tests that stand directly in `module`.
    pub fn tests_in(&self, target: Option<&Target>, module: &str) -> Vec<&str> {
        let prefix = without_raw_prefixes(module) + "::";
        self.tests
            .range(prefix.clone()..)
            .map_while(|(test, crates)| Some((test.strip_prefix(&prefix)?, crates)))
            .filter(|(_, crates)| crates.keys().any(|known| known.may_be(target)))
            .map(|(name, _)| name)
            .filter(|name| !name.contains("::"))
            .collect()
    }

    /// Returns whether the last binary ran to its end.
    pub(super) fn add(&mut self, output: &str) -> bool {
        let output = anstream::adapter::strip_str(output).to_string();
        let lines = || output.lines().map(str::trim_end);
        // nextest quotes the harness, so its own lines are read alone.
        if lines().any(|line| line.trim_start().starts_with("Starting ") && line.contains(" binar"))
        {
            for (binary, test, status) in lines().filter_map(nextest_line) {
                // The last attempt at a test is the one that counts.
                let crates = self.tests.entry(without_raw_prefixes(test)).or_default();
                crates.insert(Binary::NextestId(binary.to_owned()), status);
            }
            return true;
        }
        let (mut harness, mut has_ended) = (Harness::default(), false);
        for line in lines() {
            if let Some(binary) = running_line(line) {
                self.close(std::mem::take(&mut harness), false);
                (harness.binary, has_ended) = (Binary::Crate(binary), false);
            } else if line.starts_with("test result: ") {
                self.close(std::mem::take(&mut harness), true);
                has_ended = true;
            } else {
                self.harness_line(line, &mut harness);
            }
        }
        self.close(harness, false);
        has_ended
    }

    fn harness_line<'a>(&mut self, line: &'a str, harness: &mut Harness<'a>) {
        if line == "failures:" || line == "successes:" {
            harness.is_summing_up = true;
            harness.failures = (line == "failures:").then(Vec::new);
        } else if harness.is_summing_up {
            if let (Some(failures), Some(test)) = (&mut harness.failures, line.strip_prefix("    "))
            {
                failures.push(test);
            }
        } else if is_count_line(line) {
            harness.has_begun = true;
        } else if let Some(test) = overflow_line(line) {
            self.record(&harness.binary, test, TestStatus::Failed);
        } else if let Some((test, rest)) = test_line(line) {
            match rest.split([',', ' ']).next() {
                Some("ok") => self.record(&harness.binary, test, TestStatus::Passed),
                Some("FAILED") => self.record(&harness.binary, test, TestStatus::Failed),
                Some("ignored") => self.record(&harness.binary, test, TestStatus::Ignored),
                _ => harness.started.push(test),
            }
        } else if let Some(&test) = harness.started.last()
            && (line == "ok" || line == "FAILED")
        {
            harness.started.pop();
            let status = match line {
                "ok" => TestStatus::Passed,
                _ => TestStatus::Failed,
            };
            self.record(&harness.binary, test, status);
        }
    }

    fn close(&mut self, mut harness: Harness<'_>, has_ended: bool) {
        if !has_ended {
            // It took the process with it.
            if let Some(test) = harness.started.pop() {
                self.record(&harness.binary, test, TestStatus::Failed);
            }
            self.cut_short
                .extend(harness.has_begun.then_some(harness.binary));
            return;
        }
        for test in harness.started {
            self.record(&harness.binary, test, TestStatus::Passed);
        }
        for test in harness.failures.unwrap_or_default() {
            // `--quiet` lists failures but no passes, which would clear nothing.
            if self.tests.contains_key(&without_raw_prefixes(test)) {
                self.record(&harness.binary, test, TestStatus::Failed);
            }
        }
    }

    fn record(&mut self, binary: &Binary, test: &str, status: TestStatus) {
        let crates = self.tests.entry(without_raw_prefixes(test)).or_default();
        let known = crates.entry(binary.clone()).or_insert(status);
        *known = status.max(*known);
    }
}

/// The harness and the source need not agree on which names are raw.
pub(super) fn without_raw_prefixes(path: &str) -> String {
    path.replace("r#", "")
}

/// `test a::b - should panic ... ok`, which a test on another thread may have printed before.
fn test_line(line: &str) -> Option<(&str, &str)> {
    line.match_indices("test ").find_map(|(start, marker)| {
        let (test, rest) = line[start + marker.len()..].split_once(" ...")?;
        let test = test.strip_suffix(" - should panic").unwrap_or(test);
        (!test.contains(' ')).then_some((test, rest.trim_start()))
    })
}

/// `running 3 tests`
fn is_count_line(line: &str) -> bool {
    let words = line
        .strip_prefix("running ")
        .and_then(|rest| rest.split_once(' '));
    matches!(words, Some((count, "test" | "tests")) if count.parse::<usize>().is_ok())
}

/// `thread 'a::b' (12) has overflowed its stack`. The harness names a thread after its test.
fn overflow_line(line: &str) -> Option<&str> {
    let thread = line.strip_suffix(" has overflowed its stack")?;
    Some(thread.strip_prefix("thread '")?.split_once('\'')?.0)
}

/// The crate in `Running tests/a.rs (target/debug/deps/a-0123456789abcdef)`.
fn running_line(line: &str) -> Option<String> {
    let path = line.strip_prefix("     Running ")?.strip_suffix(')')?;
    let (name, _) = path.rsplit(['/', '\\']).next()?.rsplit_once('-')?;
    Some(name.to_owned())
}

/// `PASS [ 0.003s] (1/9) package::binary a::b`
fn nextest_line(line: &str) -> Option<(&str, &str, TestStatus)> {
    let (label, rest) = line.split_once(" [")?;
    let status = match label.split_whitespace().next_back()? {
        "PASS" | "LEAK" => TestStatus::Passed,
        "SKIP" => TestStatus::Ignored,
        "FAIL" | "LEAK-FAIL" | "TIMEOUT" | "TMT" | "ABORT" | "ABRT" | "SEGV" => TestStatus::Failed,
        signal if signal.starts_with("SIG") => TestStatus::Failed,
        _ => return None,
    };
    let mut words = rest.split_once(']')?.1.split_whitespace();
    let (test, binary) = (words.next_back()?, words.next_back()?);
    Some((binary, test, status))
}
