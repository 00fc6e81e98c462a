//! The `cfg` options of one crate, of which some may be unknown.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use crate::text::{attribute, scan};

/// What only a tool other than a plain build sets.
const SET_BY_TOOLS: [&str; 9] = [
    "test",
    "doc",
    "doctest",
    "docsrs",
    "miri",
    "clippy",
    "rustfmt",
    "proc_macro",
    "fuzzing",
];

#[derive(Clone, Default)]
pub struct Cfg {
    /// Each `name` or `name="value"`, as the compiler prints them.
    pub set: BTreeSet<String>,
    /// Options, or names with any value, that are not known unless they are in `set`.
    pub unsettled: BTreeSet<String>,
    /// Whether a build script may have set options that are not in `set`.
    pub is_open: bool,
    /// The `--target`, if there is one.
    pub target: Option<String>,
}

impl Cfg {
    pub fn option(&self, name: &str, value: Option<&str>) -> Option<bool> {
        let option = written(name, value);
        if self.set.contains(&option) {
            Some(true)
        } else if self.unsettled.contains(&option) || self.unsettled.contains(name) {
            None
        } else if name.starts_with("target_") || matches!(name, "unix" | "windows" | "panic") {
            let known = self.target.is_none().then(|| host_option(name, value));
            known
                .flatten()
                .or_else(|| printed_option(self.target.as_deref(), &option))
        } else {
            let is_known =
                matches!(name, "feature" | "debug_assertions") || SET_BY_TOOLS.contains(&name);
            (is_known || !self.is_open).then_some(false)
        }
    }

    /// As in a plain `cargo test` on this machine.
    pub fn of_tests(features: &BTreeSet<String>) -> Self {
        let features = features.iter().map(|name| written("feature", Some(name)));
        Self {
            set: features
                .chain(["test", "debug_assertions"].map(str::to_owned))
                .collect(),
            ..Self::default()
        }
    }
}

/// Whether a predicate holds in a plain `cargo test` on this machine, with these features on.
pub fn holds_in_tests(predicate: &str, features: &BTreeSet<String>) -> bool {
    let cfg = Cfg::of_tests(features);
    let tokens = scan::tokens(predicate, 0..predicate.len());
    attribute::holds(&tokens, &|name, value| cfg.option(name, value)) == Some(true)
}

pub fn written(name: &str, value: Option<&str>) -> String {
    value.map_or_else(|| name.to_owned(), |value| format!("{name}=\"{value}\""))
}

/// The usual options, for which no process needs to start.
fn host_option(name: &str, value: Option<&str>) -> Option<bool> {
    use std::env::consts::{ARCH, FAMILY, OS};
    Some(match (name, value) {
        ("unix" | "windows", None) => name == FAMILY,
        ("target_family", Some(value)) => value == FAMILY,
        ("target_os", Some(value)) => value == OS,
        ("target_arch", Some(value)) => value == ARCH,
        ("target_pointer_width", Some(value)) => value == usize::BITS.to_string(),
        ("target_endian", Some(value)) => (value == "little") == cfg!(target_endian = "little"),
        _ => return None,
    })
}

/// Asks `rustc --print cfg`, once for each target.
fn printed_option(target: Option<&str>, option: &str) -> Option<bool> {
    static PRINTED: Mutex<BTreeMap<Option<String>, Option<String>>> = Mutex::new(BTreeMap::new());
    let print = || {
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc
            .args(["--print", "cfg"])
            .args(target.map(|target| format!("--target={target}")));
        let output = rustc
            .output()
            .ok()
            .filter(|output| output.status.success())?;
        String::from_utf8(output.stdout).ok()
    };
    let mut printed = PRINTED.lock().unwrap_or_else(PoisonError::into_inner);
    let lines = printed
        .entry(target.map(str::to_owned))
        .or_insert_with(print);
    Some(lines.as_ref()?.lines().any(|line| line == option))
}
