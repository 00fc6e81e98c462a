//! Replaces a file in one step, so that a reader sees the old content or the new, whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// Waits for the disk, so that a power cut cannot spoil the file.
    Synced,
    /// For a file that is checked when it is read, and can be made again.
    Unsynced,
}

/// Writes a draft beside `path`, and renames it. An existing file keeps its permissions.
pub fn write_atomically(path: &Path, content: &[u8], durability: Durability) -> io::Result<()> {
    let (draft, file) = create_draft(path)?;
    let fill = |mut file: File| {
        file.write_all(content)?;
        if let Ok(old) = fs::metadata(path) {
            file.set_permissions(old.permissions())?;
        }
        match durability {
            Durability::Synced => file.sync_all(),
            Durability::Unsynced => Ok(()),
        }
    };
    let result = fill(file).and_then(|()| fs::rename(&draft, path));
    if result.is_err() {
        let _ = fs::remove_file(&draft);
    }
    result
}

/// A draft starts with the file's name, by which the cache knows those that a killed compiler left.
fn create_draft(path: &Path) -> io::Result<(PathBuf, File)> {
    // The whole name may leave no room for a suffix.
    const KEPT_CHARACTERS: usize = 32;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let stem: String = stem.chars().take(KEPT_CHARACTERS).collect();
    let mut number = 0_u64;
    loop {
        let draft = path.with_file_name(format!("{stem}.tmp-{}-{number}", std::process::id()));
        match File::create_new(&draft) {
            // Threads share a process id, and so can containers that share a folder.
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            file => return Ok((draft, file?)),
        }
    }
}
