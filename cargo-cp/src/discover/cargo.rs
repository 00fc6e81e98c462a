//! Asks Cargo for a workspace's targets, which builds and downloads nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;

use serde::Deserialize;

use crate::error::{Error, Result};
pub use crate::target::Target;

/// The Cargo that started this command, if one did.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// The folder of the nearest `Cargo.toml` at or above an absolute path.
pub fn manifest_dir(path: &Path) -> Option<&Path> {
    path.ancestors()
        .find(|folder| folder.join("Cargo.toml").is_file())
}

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    manifest_path: PathBuf,
    targets: Vec<ListedTarget>,
    features: BTreeMap<String, Vec<String>>,
}

#[derive(Deserialize)]
struct ListedTarget {
    name: String,
    kind: Vec<String>,
    src_path: PathBuf,
    edition: String,
}

/// The targets of the whole workspace that the manifest in `folder` belongs to.
pub fn targets(folder: &Path) -> Result<Vec<Rc<Target>>> {
    let failure = |cause: String| {
        Error::new(format!(
            "cannot list the workspace of {}",
            folder.join("Cargo.toml").display()
        ))
        .help(cause)
    };
    let output = cargo()
        .args([
            "metadata",
            "--no-deps",
            "--offline",
            "--format-version=1",
            "--color=never",
        ])
        .current_dir(folder)
        .output()
        .map_err(|error| failure(format!("`cargo` did not start: {error}")))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        return Err(failure(format!("`cargo metadata` says: {}", said.trim())));
    }
    let metadata: Metadata =
        serde_json::from_slice(&output.stdout).map_err(|error| failure(error.to_string()))?;
    Ok(metadata
        .packages
        .iter()
        .flat_map(Package::targets)
        .collect())
}

impl Package {
    fn targets(&self) -> impl Iterator<Item = Rc<Target>> {
        let tested = self
            .targets
            .iter()
            .filter(|target| target.kind != ["custom-build"]);
        tested.map(|target| {
            let kinds = ["bin", "test", "example", "bench"];
            Rc::new(Target {
                package: self.name.clone(),
                manifest_dir: crate::files::identity(
                    self.manifest_path.parent().unwrap_or(Path::new(".")),
                ),
                name: target.name.clone(),
                kind: kinds
                    .into_iter()
                    .find(|&kind| target.kind == [kind])
                    .unwrap_or("lib"),
                root: target.src_path.clone(),
                edition: target.edition.clone(),
                default_features: self.default_features(),
            })
        })
    }

    fn default_features(&self) -> BTreeSet<String> {
        let (mut enabled, mut pending) = (BTreeSet::new(), vec!["default"]);
        while let Some(feature) = pending.pop() {
            if let Some(implied) = self.features.get(feature)
                && enabled.insert(feature.to_owned())
            {
                pending.extend(implied.iter().map(String::as_str));
            }
        }
        enabled
    }
}
