//! Which file a locked function replays.

use std::fmt;
use std::path::{Path, PathBuf};

use cp_lang::declaration::Declaration;
use cp_lang::finding::{Finding, Site};
use cp_lang::syntax::Locked;

/// Beside the package's manifest.
pub const FOLDER: &str = "cp-suites";

const LONGEST: usize = 200;

/// A file in [`FOLDER`]. It is shown from the package's root.
#[derive(Clone, Debug)]
pub struct Place {
    stem: String,
    /// The `locked` argument.
    pub site: Site,
}

impl Place {
    pub fn of(declaration: &mut Declaration, locked: &Locked) -> Result<Self, Box<Finding>> {
        let site = declaration.sites.span(locked.span);
        let stem = locked.name.as_ref().unwrap_or(&declaration.name.text);
        let Some(fault) = fault_in(stem) else {
            let stem = stem.clone();
            return Ok(Self { stem, site });
        };
        let message = format!("{stem:?} cannot name a locked suite: {fault}");
        let help = "write `locked = \"name\"`, with letters, digits, `_` and `-`";
        Err(Finding::error("lock-name", site, message).help(help).into())
    }

    pub fn path(&self, package: &Path) -> PathBuf {
        package.join(FOLDER).join(format!("{}.json", self.stem))
    }

    /// Equal for names that are one file where letter case is ignored.
    pub fn key(&self) -> String {
        self.stem.to_lowercase()
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{FOLDER}/{}.json", self.stem)
    }
}

fn fault_in(stem: &str) -> Option<&'static str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c) || !c.is_ascii();
    let first = stem.split('.').next().unwrap_or_default().to_lowercase();
    let is_device = match first.strip_suffix(|c: char| c.is_ascii_digit()) {
        Some(port) => matches!(port, "com" | "lpt"),
        None => matches!(first.as_str(), "con" | "prn" | "aux" | "nul"),
    };
    if first.is_empty() || !stem.chars().all(is_allowed) {
        Some("it is no plain file name")
    } else if stem.ends_with(".json") {
        Some("`.json` is added to the name")
    } else if stem.len() > LONGEST {
        Some("it is too long for a file name")
    } else {
        is_device.then_some("Windows reserves that file name")
    }
}
