//! How a crate is built: its root, its `cfg` options and its dependencies.

pub mod cfg;
pub mod compiler;
mod features;
pub mod metadata;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use self::cfg::Cfg;
use crate::unreadable::Result;

pub struct Crate {
    /// Its own name, whatever a dependent calls it.
    pub name: String,
    pub root: PathBuf,
    /// In edition 2015, a `use` path starts at the crate's root.
    pub is_2015: bool,
    pub cfg: Cfg,
    /// Where its build script writes.
    pub out_dir: Option<PathBuf>,
    /// By the name that this crate knows them by. `None` if they are not known.
    pub dependencies: Option<BTreeMap<String, Dependency>>,
}

/// Enough to find a crate, which is done only once a path leads into it.
#[derive(Clone)]
pub enum Dependency {
    /// The library file that the compiler was given.
    Artifact(PathBuf),
    /// Cargo's folder of fingerprints, and the fingerprint of the library.
    Fingerprint(PathBuf, u64),
    /// The library of the package with this id.
    Package(Arc<metadata::Workspace>, String),
}

impl Dependency {
    /// Two dependencies with one key are one crate.
    pub fn key(&self, name: &str) -> Result<String> {
        match self {
            Self::Artifact(path) => Ok(compiler::unit_of(path).to_owned()),
            Self::Fingerprint(folder, hash) => {
                Ok(compiler::unit_of(&compiler::artifact(folder, name, *hash)?).to_owned())
            }
            Self::Package(_, id) => Ok(id.clone()),
        }
    }

    /// `tested` is the configuration of the test's crate.
    pub fn find(&self, name: &str, tested: &Cfg) -> Result<Crate> {
        match self {
            Self::Artifact(path) => compiler::library(path, tested),
            Self::Fingerprint(folder, hash) => {
                compiler::library(&compiler::artifact(folder, name, *hash)?, tested)
            }
            Self::Package(workspace, id) => workspace.library(id),
        }
    }
}
