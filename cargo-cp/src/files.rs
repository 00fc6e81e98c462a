//! Naming and replacing files.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use cp_engine::Durability;

use crate::error::{Error, Result};

/// The one name of a file, however it was reached.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// The path from the current folder, if the file is inside it.
pub fn shown(path: &Path) -> PathBuf {
    let (path, here) = (identity(path), identity(Path::new(".")));
    path.strip_prefix(here).unwrap_or(&path).to_owned()
}

/// Replaces a file in one step, so that an interrupted run leaves the old one whole.
pub fn write_atomically(path: &Path, contents: &str) -> Result<()> {
    replace(&identity(path), contents).map_err(|error| {
        let cause = match error.kind() {
            _ if path.is_dir() => "it is a folder; name a file in it".to_owned(),
            io::ErrorKind::NotFound => "its folder does not exist; create it first".to_owned(),
            _ => error.to_string(),
        };
        Error::new(format!("cannot write {}: {cause}", path.display()))
    })
}

fn replace(path: &Path, contents: &str) -> io::Result<()> {
    match fs::metadata(path) {
        // Renaming would put a regular file in the place of a device or a pipe.
        Ok(old) if !old.is_file() => fs::write(path, contents),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        _ => cp_engine::write_atomically(path, contents.as_bytes(), Durability::Synced),
    }
}
