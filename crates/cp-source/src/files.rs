//! Reads each file once in a process, and records which were read.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, SystemTime};

use crate::record::Hashes;
use crate::text::outline::Outline;
use crate::text::scan;
use crate::unreadable::{Cause, Location, Result, Unreadable};

const MAX_BYTES: u64 = 16 << 20;

/// File systems round times, so a file this fresh can change again and keep its time.
const CLOCK_RESOLUTION: Duration = Duration::from_secs(2);

/// Holds only text and offsets: the compiler's tokens do not outlive one expansion.
static READ: Mutex<BTreeMap<PathBuf, Stamped>> = Mutex::new(BTreeMap::new());

pub struct File {
    pub path: PathBuf,
    pub text: String,
    pub outline: Arc<Outline>,
    pub hashes: OnceLock<Hashes>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub size: u64,
    /// Left out while it proves nothing.
    time: Option<u64>,
}

cp_message::message!(struct Stamp { size, time });

type Stamped = (Stamp, Arc<File>);

/// The files that one reader has read.
#[derive(Default)]
pub struct Files(RefCell<BTreeMap<PathBuf, Option<Stamped>>>);

impl File {
    pub fn new(path: PathBuf, text: String) -> Self {
        let outline = Arc::new(Outline::of(&text, scan::code_range(&text)));
        Self {
            path,
            text,
            outline,
            hashes: OnceLock::new(),
        }
    }

    pub fn location(&self, offset: usize) -> Location {
        let line = 1 + self.text[..offset].matches('\n').count();
        Location {
            file: self.path.clone(),
            line,
        }
    }

    /// The offset of a line and a column in characters, both counted from 1.
    pub fn offset(&self, line: usize, column: usize) -> usize {
        let lines = self.text.split_inclusive('\n').take(line.saturating_sub(1));
        let mark = self.text.len() - self.text.trim_start_matches('\u{FEFF}').len();
        let start = lines.map(str::len).sum::<usize>().max(mark);
        let characters = self.text[start..].chars().take(column.saturating_sub(1));
        start + characters.map(char::len_utf8).sum::<usize>()
    }
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        let is_settled = |time: &SystemTime| time.elapsed().is_ok_and(|age| age > CLOCK_RESOLUTION);
        let time = metadata.modified().ok().filter(is_settled);
        let since_epoch = time.and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
        Some(Self {
            size: metadata.len(),
            time: since_epoch.map(|time| time.as_nanos() as u64),
        })
    }

    pub fn proves_unchanged(self, earlier: Self) -> bool {
        self == earlier && self.time.is_some()
    }
}

impl Files {
    pub fn read(&self, path: &Path) -> Result<Arc<File>> {
        let known = self.0.borrow().get(path).cloned().flatten();
        let read = known.map_or_else(|| read(path), Ok);
        self.0
            .borrow_mut()
            .insert(path.to_owned(), read.clone().ok());
        let (_, file) = read?;
        match file.outline.unmatched {
            None => Ok(file),
            Some(offset) => {
                let reason = "a bracket, quote or comment is not matched";
                Err(Unreadable::new(Cause::Source, reason).at(file.location(offset)))
            }
        }
    }

    /// Each file that was read or looked for.
    pub fn all(&self) -> BTreeMap<PathBuf, Option<Stamped>> {
        self.0.borrow().clone()
    }
}

fn read(path: &Path) -> Result<Stamped> {
    let refuse = |cause, why: String| Unreadable::new(cause, format!("{} {why}", path.display()));
    let stamp = Stamp::of(path).ok_or_else(|| refuse(Cause::Source, "is not a file".to_owned()))?;
    if stamp.size > MAX_BYTES {
        return Err(refuse(
            Cause::Limit,
            format!("is larger than {} MiB", MAX_BYTES >> 20),
        ));
    }
    let mut all = READ.lock().unwrap_or_else(PoisonError::into_inner);
    let earlier = all.get(path);
    if let Some((earlier, file)) = earlier
        && stamp.proves_unchanged(*earlier)
    {
        return Ok((stamp, Arc::clone(file)));
    }
    let text = fs::read_to_string(path)
        .map_err(|error| refuse(Cause::Source, format!("cannot be opened: {error}")))?;
    let file = match earlier {
        Some((_, file)) if file.text == text => Arc::clone(file),
        _ => Arc::new(File::new(identity(path), text)),
    };
    all.insert(path.to_owned(), (stamp, Arc::clone(&file)));
    Ok((stamp, file))
}

/// Takes eight bytes a step, as unoptimised code is slow on single bytes.
pub fn hash(bytes: &[u8]) -> u64 {
    let mix = |hash: u64, word: u64| {
        (hash ^ word)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
            .rotate_left(29)
    };
    let (words, tail) = bytes.as_chunks::<8>();
    let whole = (words.iter()).fold(bytes.len() as u64, |hash, word| {
        mix(hash, u64::from_le_bytes(*word))
    });
    tail.iter()
        .fold(whole, |hash, &byte| mix(hash, byte.into()))
}

/// The one name of a file, however it was reached.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}
