//! A directory of entries that many compilers read and write at once, without locks.
//!
//! A file is named after the hash of its key. It holds a checksum of the rest, the whole key, a
//! line feed and the value.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, SystemTime};

use cp_engine::{Durability, write_atomically};
use cp_ir::hash::stable_hash;

/// What a file counts for at least, which limits their number too.
pub(super) const MIN_FILE_BYTES: u64 = 16 << 10;
/// A read marks a file as used at most this often.
const REFRESH: Duration = Duration::from_secs(3600);

pub(super) struct Disk {
    directory: PathBuf,
    max_bytes: u64,
    /// What this process may write before it looks at the directory's size again.
    allowance: AtomicU64,
}

impl Disk {
    pub(super) fn new(directory: PathBuf, max_bytes: u64) -> Self {
        Self {
            directory,
            max_bytes,
            allowance: AtomicU64::new(0),
        }
    }

    pub(super) fn read(&self, key: &str) -> Option<Vec<u8>> {
        let path = self.path(key);
        let metadata = fs::metadata(&path).ok()?;
        if !metadata.is_file() || metadata.len() > self.max_bytes {
            return None;
        }
        let content = fs::read(&path).ok()?;
        let (checksum, entry) = content.split_first_chunk()?;
        let value = entry.strip_prefix(key.as_bytes())?.strip_prefix(b"\n")?;
        if u64::from_le_bytes(*checksum) != stable_hash(entry) {
            return None;
        }
        let age = metadata.modified().ok().map(|time| time.elapsed());
        if matches!(age, Some(Ok(age)) if age > REFRESH) {
            let file = File::options().write(true).open(&path);
            let _ = file.and_then(|file| file.set_modified(SystemTime::now()));
        }
        Some(value.to_vec())
    }

    pub(super) fn write(&self, key: &str, value: &[u8]) {
        let entry = [key.as_bytes(), b"\n", value].concat();
        let content = [&stable_hash(&entry).to_le_bytes(), &entry[..]].concat();
        let size = MIN_FILE_BYTES.max(content.len() as u64);
        if size > self.max_bytes / 2 {
            return;
        }
        let spend = |left: u64| left.checked_sub(size);
        let (allowance, order) = (&self.allowance, Ordering::Relaxed);
        if allowance.fetch_update(order, order, spend).is_err() {
            let next_allowance = self.max_bytes / 8;
            self.shrink_to(self.max_bytes - next_allowance - size);
            allowance.store(next_allowance, order);
        }
        // Not `create_dir_all`, which would bring back a target directory that was cleaned.
        let _ = fs::create_dir(&self.directory);
        let _ = write_atomically(&self.path(key), &content, Durability::Unsynced);
    }

    fn path(&self, key: &str) -> PathBuf {
        self.directory.join(format!("{:016x}", stable_hash(key)))
    }

    /// Removes the files that were used longest ago, with drafts that a killed compiler left.
    fn shrink_to(&self, bytes: u64) {
        let entries = fs::read_dir(&self.directory).into_iter().flatten();
        let describe = |entry: io::Result<fs::DirEntry>| {
            let path = entry.ok()?.path();
            let metadata = fs::symlink_metadata(&path).ok()?;
            let size = metadata.len().max(MIN_FILE_BYTES);
            (metadata.is_file() && is_ours(&path)).then_some((
                metadata.modified().ok()?,
                size,
                path,
            ))
        };
        let mut files: Vec<_> = entries.filter_map(describe).collect();
        let mut total: u64 = files.iter().map(|(_, size, _)| size).sum();
        if total > bytes {
            files.sort_unstable();
        }
        for (_, size, path) in files {
            if total <= bytes {
                break;
            }
            let _ = fs::remove_file(path);
            total -= size;
        }
    }
}

fn is_ours(path: &Path) -> bool {
    let stem = path.file_stem().and_then(|stem| stem.to_str());
    stem.is_some_and(|stem| stem.len() == 16 && u64::from_str_radix(stem, 16).is_ok())
}
