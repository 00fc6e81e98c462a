//! Naming and replacing files.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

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
    let old = fs::metadata(path).ok();
    match &old {
        // Renaming would put a plain file in the place of a device or a pipe.
        Some(old) if !old.is_file() => return fs::write(path, contents),
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("it is read-only"));
        }
        _ => {}
    }
    let draft = path.with_file_name(format!(".cargo-cp-{}.tmp", std::process::id()));
    // A killed run leaves its draft, and in a container the next may have the same process id.
    let _ = fs::remove_file(&draft);
    let mut file = File::create_new(&draft)?;
    let written = (file.write_all(contents.as_bytes()))
        .and_then(|()| old.map_or(Ok(()), |old| file.set_permissions(old.permissions())))
        .and_then(|()| file.sync_all());
    drop(file);
    written
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| {
            let _ = fs::remove_file(&draft);
        })
}
