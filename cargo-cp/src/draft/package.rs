//! The package that gets the tests, and the places in it that a test can have.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cp_source::Reader;
use serde_json::Value;

use crate::discover::{self, Target};
use crate::error::{Error, Result};
use crate::files;

pub struct Package {
    pub name: String,
    pub folder: PathBuf,
    pub edition: String,
    /// Its library and its programs, each with the name that Rust knows it by.
    pub crates: Vec<(String, Rc<Target>)>,
}

/// Where a test stands.
#[derive(Clone, PartialEq)]
pub enum Home {
    /// In a file of `tests/` in this package's folder.
    File(PathBuf),
    /// In a module of a crate: the package's folder, the crate's root, and the modules from there.
    Module(PathBuf, PathBuf, Vec<String>),
}

impl Home {
    pub fn reader(&self) -> Reader {
        match self {
            Self::File(folder) => Reader::in_new_test(folder),
            Self::Module(folder, root, modules) => Reader::in_module(Some(folder), root, modules),
        }
    }
}

impl Package {
    /// That of `output` or else of the current folder, and in a bare workspace the member `wanted`.
    pub fn find(output: Option<&Path>, wanted: &str) -> Result<Self> {
        let here = files::identity(Path::new("."));
        let output = output.map(|it| here.join(it));
        let near_output = output
            .as_deref()
            .and_then(discover::manifest_dir)
            .map(files::identity);
        let current = discover::manifest_dir(&here).map(Path::to_owned);
        let folders: Vec<PathBuf> = near_output.into_iter().chain(current).collect();
        let first = folders.first().ok_or_else(|| {
            Error::new("there is no Cargo.toml in this folder or above it")
                .help("run this in the package that is to get the tests")
        })?;
        let targets = discover::targets(first)?;
        let name = |target: &Target| target.name.replace('-', "_");
        let is_crate = |it: &&Rc<Target>| it.kind == "lib" || it.kind == "bin";
        let nearest = folders
            .iter()
            .find_map(|folder| targets.iter().find(|it| it.manifest_dir == *folder));
        let chosen = nearest
            .or_else(|| {
                targets
                    .iter()
                    .filter(is_crate)
                    .find(|it| name(it) == wanted)
            })
            .ok_or_else(|| {
                Error::new(format!("no member of this workspace is named `{wanted}`"))
                    .help("run this in the package that is to get the tests")
            })?;
        let own = targets
            .iter()
            .filter(|it| it.package == chosen.package)
            .filter(is_crate);
        let mut crates: Vec<_> = own.map(|it| (name(it), Rc::clone(it))).collect();
        crates.sort_by_key(|it| it.1.kind != "lib");
        Ok(Self {
            name: chosen.package.clone(),
            folder: chosen.manifest_dir.clone(),
            edition: chosen.edition.clone(),
            crates,
        })
    }

    /// Whether it depends on `cp-runtime` with the `snapshot` feature.
    pub fn has_runtime(&self) -> bool {
        let arguments = ["metadata", "--no-deps", "--offline", "--format-version=1"];
        let output = discover::cargo()
            .args(arguments)
            .current_dir(&self.folder)
            .output();
        let metadata: Value = output
            .ok()
            .and_then(|it| serde_json::from_slice(&it.stdout).ok())
            .unwrap_or_default();
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let own = list(&metadata["packages"])
            .into_iter()
            .filter(|it| it["name"] == *self.name);
        own.flat_map(|it| list(&it["dependencies"])).any(|it| {
            it["name"] == "cp-runtime" && list(&it["features"]).contains(&"snapshot".into())
        })
    }
}
