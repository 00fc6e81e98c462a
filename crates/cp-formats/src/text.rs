//! The one place where a file is read and decoded.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use encoding_rs::Encoding;
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const MAX_BYTES: u64 = 256 << 20;

/// What to do about a [guessed](TextFile::guessed_at) encoding.
pub const GUESS_HELP: &str =
    "name its encoding, as in `--encoding windows-1251`, or save it as UTF-8";

/// A file's text, without a byte-order mark and with every line ending as `\n`.
#[derive(Clone, Debug)]
pub struct TextFile {
    pub path: PathBuf,
    pub text: String,
    /// The first byte of `text` that is a guess: the file was not Unicode, so it was read as
    /// Windows-1252.
    pub guessed_at: Option<usize>,
}

#[derive(Debug)]
pub struct ReadError {
    pub path: PathBuf,
    pub cause: String,
}

pub fn read(path: &Path) -> Result<TextFile, ReadError> {
    read_as(path, None)
}

/// `named` is the encoding to use, unless the file is plainly Unicode.
pub fn read_as(path: &Path, named: Option<&'static Encoding>) -> Result<TextFile, ReadError> {
    TextFile::decode_as(path, &bytes_of(path)?, named)
}

/// The same for a table of inputs, where a string below the header may hold a NUL.
pub fn read_table(path: &Path, named: Option<&'static Encoding>) -> Result<TextFile, ReadError> {
    let bytes = bytes_of(path)?;
    // In UTF-16 a zero byte stands beside the first line break, if not before it.
    let is_below_header = |text: &&str| {
        let (header, rest) = text.split_once('\n').unwrap_or((text, ""));
        !header.contains('\0') && !rest.starts_with('\0') && rest.contains('\0')
    };
    match std::str::from_utf8(&bytes).ok().filter(is_below_header) {
        Some(text) => Ok(TextFile {
            path: path.to_owned(),
            text: normalised(text),
            guessed_at: None,
        }),
        None => TextFile::decode_as(path, &bytes, named),
    }
}

fn bytes_of(path: &Path) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    let length = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    let cause = match length {
        Ok(length) if length as u64 <= MAX_BYTES => return Ok(bytes),
        Ok(_) => format!("it is larger than {} MiB", MAX_BYTES >> 20),
        Err(error) if error.kind() == io::ErrorKind::NotFound => "there is no such file".to_owned(),
        Err(_) if path.is_dir() => "it is a folder; name a file in it".to_owned(),
        Err(error) => error.to_string(),
    };
    Err(ReadError {
        path: path.to_owned(),
        cause,
    })
}

impl TextFile {
    /// Accepts UTF-8 and UTF-16, with or without a byte-order mark, and Windows-1252.
    pub fn decode(path: &Path, bytes: &[u8]) -> Result<Self, ReadError> {
        Self::decode_as(path, bytes, None)
    }

    fn decode_as(
        path: &Path,
        bytes: &[u8],
        named: Option<&'static Encoding>,
    ) -> Result<Self, ReadError> {
        let refuse = |cause: &str| ReadError {
            path: path.to_owned(),
            cause: format!("{cause}; save it as UTF-8 text"),
        };
        if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
            return Err(refuse("it is in UTF-32"));
        }
        let named = named.or_else(|| declared_in_xml(bytes));
        let unmarked = || match (guess(bytes), named) {
            // Text in UTF-16 or ISO-2022-JP can pass for UTF-8.
            (guess, Some(named)) if guess == WINDOWS_1252 || !named.is_ascii_compatible() => named,
            (guess, _) => guess,
        };
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(), 0));
        let (decoded, guessed_at) = if encoding == WINDOWS_1252 && named.is_none() {
            decode_legacy(bytes)
        } else {
            let decoded = encoding
                .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
                .ok_or_else(|| refuse(&format!("it is not valid {}", encoding.name())))?;
            (decoded.into_owned(), None)
        };
        if decoded.contains('\0') {
            return Err(refuse("it holds binary data"));
        }
        Ok(Self {
            path: path.to_owned(),
            // DOS editors end a file with Ctrl-Z.
            text: normalised(decoded.trim_end_matches('\u{1A}')),
            guessed_at: guessed_at.map(|at| normalised(&decoded[..at]).len()),
        })
    }

    /// The line, and the column in characters, of a byte of `text`. Both start at 1.
    pub fn line_and_column(&self, byte: usize) -> (usize, usize) {
        let before = self.text.char_indices().take_while(|&(at, _)| at < byte);
        before.fold((1, 1), |(line, column), (_, c)| match c {
            '\n' => (line + 1, 1),
            _ => (line, column + 1),
        })
    }
}

fn normalised(text: &str) -> String {
    // Tools that add a mark to a marked file double it.
    text.trim_start_matches('\u{FEFF}')
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// The text, and where the first guess is in it. A file that is UTF-8 but for a few stray bytes
/// keeps the rest of its letters.
fn decode_legacy(bytes: &[u8]) -> (String, Option<usize>) {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let chunks = || bytes.utf8_chunks();
    let characters = chunks().flat_map(|chunk| chunk.valid().chars());
    let strays: usize = chunks().map(|chunk| chunk.invalid().len()).sum();
    if characters.filter(|c| !c.is_ascii()).count() <= strays {
        let first = bytes.iter().position(|byte| !byte.is_ascii());
        return (legacy(bytes).into_owned(), first);
    }
    let parts = chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]);
    let first = chunks().next().map(|chunk| chunk.valid().len());
    (parts.collect(), first)
}

/// The code page in `<?xml version="1.0" encoding="Shift_JIS"?>`. A declaration of Unicode is often
/// left as it was when the file is saved another way.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&byte| byte == b'>')
        .next()?;
    let (_, rest) = std::str::from_utf8(declaration)
        .ok()?
        .split_once("encoding")?;
    let declared = Encoding::for_label_no_replacement(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (declared.output_encoding() != UTF_8).then_some(declared)
}

/// In unmarked UTF-16, every ASCII character has a zero byte, and all on the same side.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |side| {
        bytes
            .iter()
            .skip(side)
            .step_by(2)
            .filter(|&&b| b == 0)
            .count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 20 > bytes.len() {
        if odd > even { UTF_16LE } else { UTF_16BE }
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

impl std::fmt::Display for ReadError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "cannot read {}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for ReadError {}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8]) -> Result<TextFile, ReadError> {
        TextFile::decode(Path::new("model.txt"), bytes)
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let clean = "Größe: 5 €\nb\n";
        let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(unit).collect()
        };
        let marked = format!("\u{FEFF}{clean}");
        for bytes in [
            marked.clone().into_bytes(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            utf16(clean, u16::to_be_bytes),
            b"Gr\xF6\xDFe: 5 \x80\r\nb\r\n".to_vec(),
        ] {
            assert_eq!(decode(&bytes).unwrap().text, clean, "{bytes:?}");
        }
    }

    #[test]
    fn only_a_code_page_is_a_guess() {
        assert_eq!(decode(b"a\r\nGr\xF6").unwrap().guessed_at, Some(4));
        assert_eq!(decode("Grö".as_bytes()).unwrap().guessed_at, None);
    }

    #[test]
    fn a_named_code_page_is_no_guess_and_yields_to_unicode() {
        let named = |bytes| {
            let file = TextFile::decode_as(Path::new("a"), bytes, Some(encoding_rs::WINDOWS_1251));
            file.map(|file| (file.text, file.guessed_at)).unwrap()
        };
        assert_eq!(named(b"\xCE\xEC\xF1\xEA"), ("Омск".to_owned(), None));
        assert_eq!(named("Омск".as_bytes()), ("Омск".to_owned(), None));
        let xml = decode(b"<?xml version='1.0' encoding='windows-1251'?>\xCE").unwrap();
        assert!(xml.text.ends_with('О') && xml.guessed_at.is_none());
    }

    #[test]
    fn a_stray_byte_spoils_no_other_letter() {
        let file = decode(&["Größe\r\n".as_bytes(), b"caf\xE9"].concat()).unwrap();
        assert_eq!((&*file.text, file.guessed_at), ("Größe\ncafé", Some(11)));
        // Here `ß“` happens to be valid UTF-8.
        assert_eq!(decode(b"\x84Ma\xDF\x93").unwrap().text, "„Maß“");
    }

    #[test]
    fn binary_and_truncated_files_are_refused() {
        let cause = |bytes| decode(bytes).unwrap_err().cause;
        assert!(cause(b"PK\x03\x04 a long enough archive header\0").contains("binary"));
        assert!(cause(b"\xFF\xFEa\0b").contains("UTF-16LE"));
    }

    #[test]
    fn columns_count_characters() {
        let file = decode("a\nöö!".as_bytes()).unwrap();
        assert_eq!(file.line_and_column(6), (2, 3));
    }
}
