//! Locked files that no function replays.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use cp_engine::locked::{self, Document, FOLDER};

use crate::console::Console;
use crate::discover;
use crate::files::identity;
use crate::flags::Selection;
use crate::locked_file::LockedFile;
use crate::specification::Specification;

/// Those of a package, all of whose functions claim only `claimed`.
pub fn find(package: &Path, claimed: &BTreeSet<PathBuf>) -> Vec<PathBuf> {
    let entries = fs::read_dir(package.join(FOLDER))
        .into_iter()
        .flatten()
        .flatten();
    let claimed: BTreeSet<PathBuf> = claimed.iter().map(|path| identity(path)).collect();
    let mut orphans: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    orphans.retain(|path| {
        path.extension().is_some_and(|extension| extension == "json")
            && !claimed.contains(&identity(path))
            && is_ours(path)
            // A function may stand in a file that no Cargo target is seen to include.
            && !Document::read(path).is_ok_and(|old| !owners(package, path, &old).is_empty())
    });
    orphans.sort();
    orphans
}

/// Other files in the folder are the user's own.
fn is_ours(path: &Path) -> bool {
    path.is_file() && locked::read_text(path).is_ok_and(|text| text.contains("\"cp-suite\""))
}

/// The function that a file was locked for, if that is not `claimant` and still claims it. A search
/// that was narrowed to one path or test has not seen it.
pub fn other_owner(file: &LockedFile, old: &Document, claimant: &Specification) -> Option<String> {
    let place =
        |function: &Specification| (identity(&function.files[0].path), function.place().bytes);
    let mut owners = owners(&file.package, &file.path(), old).into_iter();
    let other = owners.find(|owner| place(owner) != place(claimant))?;
    Some(format!("`{}` at {}", other.name(), other.place()))
}

/// The functions that claim `path` in the source file that it names.
fn owners(package: &Path, path: &Path, document: &Document) -> Vec<Specification> {
    let source = package.join(&document.source);
    if !source.is_file() || !discover::is_rust(&source) {
        return Vec::new();
    }
    let selection = Selection {
        paths: vec![source],
        ..Selection::default()
    };
    let mut quiet = Console::default();
    quiet.hold();
    let found = discover::search(&selection, &mut quiet);
    let mut found = found.map_or(Vec::new(), |found| found.specifications);
    found.retain_mut(
        |function| matches!(function.locked_file(), Some(Ok(file)) if file.path() == path),
    );
    found
}
