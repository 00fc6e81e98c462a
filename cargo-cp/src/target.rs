//! What Cargo compiles a specification into.

use std::collections::BTreeSet;
use std::path::PathBuf;

/// A library, binary, integration test, example or benchmark.
#[derive(Debug)]
pub struct Target {
    pub package: String,
    pub manifest_dir: PathBuf,
    pub name: String,
    /// `lib`, `bin`, `test`, `example` or `bench`, as in Cargo's flag that selects it.
    pub kind: &'static str,
    pub root: PathBuf,
    pub edition: String,
    pub default_features: BTreeSet<String>,
}

impl Target {
    /// How nextest names the binary of its tests. A library goes by its package's name.
    pub fn nextest_id(&self) -> String {
        let Self { package, name, .. } = self;
        match self.kind {
            "lib" => package.clone(),
            "test" => format!("{package}::{name}"),
            kind => format!("{package}::{kind}/{name}"),
        }
    }
}
