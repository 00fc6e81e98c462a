//! A whole file: its encoding, its layout and its version.

use std::fmt;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use super::stored::StoredWarning;
use super::{Json, Meaning, Problem, StoredCase, values};
use crate::spec::Spec;
use crate::suite::{Coverage, Suite};
use cp_lang::finding::Finding;

const FORMAT: &str = "cp-suite";
const VERSION: u64 = 1;
const MAX_BYTES: u64 = 256 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    /// The function's name and its source file, from the package's root. They only serve to notice
    /// a second function that claims the file.
    pub test: String,
    pub source: String,
    pub meaning: Meaning,
    pub(super) warnings: Vec<StoredWarning>,
    pub(super) coverage: Coverage,
    pub(super) lower_bound: usize,
    /// What [`checksum`] gave when the coverage was counted.
    pub(super) checksum: String,
    pub cases: Vec<StoredCase>,
}

impl Document {
    /// `cases` are those of `suite`. The caller fills in [`Document::source`].
    pub fn new(
        spec: &Spec,
        meaning: Meaning,
        suite: &Suite,
        cases: Vec<StoredCase>,
        findings: &[Finding],
    ) -> Self {
        Self {
            test: spec.name.text.clone(),
            source: String::new(),
            meaning,
            warnings: StoredWarning::all(spec, findings),
            coverage: suite.coverage,
            lower_bound: suite.lower_bound,
            checksum: checksum(&cases),
            cases,
        }
    }

    pub fn read(path: &Path) -> Result<Self, Problem> {
        Self::parse(&read_text(path)?)
    }

    pub fn parse(text: &str) -> Result<Self, Problem> {
        let is_marker = |line: &str| {
            ["<<<<<<<", "=======", ">>>>>>>"].contains(&line.get(..7).unwrap_or_default())
        };
        if text.trim().is_empty() {
            return Err(Problem::Damaged("it is empty".to_owned()));
        }
        let json = Json::parse(text).map_err(|cause| match text.lines().position(is_marker) {
            Some(line) => Problem::Conflicted(line + 1),
            None => Problem::Damaged(cause),
        })?;
        match number(&json, "version") {
            Some(version) if version > VERSION => Err(Problem::Newer(version)),
            _ => Self::from_json(&json).map_err(Problem::Damaged),
        }
    }

    fn from_json(json: &Json) -> Result<Self, String> {
        let text = |json: &Json| json.text().map(str::to_owned);
        member(json, "format", |it| it.text().filter(|it| *it == FORMAT))?;
        member(json, "version", |it| it.text().filter(|it| *it == "1"))?;
        let (coverage, lower_bound, checksum) = member(json, "coverage", |json| {
            let coverage = Coverage {
                required: number(json, "required")?,
                covered: number(json, "covered")?,
            };
            let checksum = text(json.get("checksum")?)?;
            Some((coverage, number(json, "lower_bound")?, checksum))
        })?;
        Ok(Self {
            test: member(json, "test", text)?,
            source: member(json, "source", text)?,
            meaning: member(json, "specification", Meaning::from_json)?,
            warnings: items(json, "warnings", StoredWarning::from_json)?,
            coverage,
            lower_bound,
            checksum,
            cases: items(json, "cases", StoredCase::from_json)?,
        })
    }
}

/// A line for each part of the specification, each warning and each case.
impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coverage = Json::object([
            ("required", Json::number(self.coverage.required)),
            ("covered", Json::number(self.coverage.covered)),
            ("lower_bound", Json::number(self.lower_bound)),
            ("checksum", Json::string(&self.checksum)),
        ]);
        let warnings = self.warnings.iter().map(StoredWarning::to_json).collect();
        let cases = self.cases.iter().map(StoredCase::to_json).collect();
        let members = [
            format!("\"format\": \"{FORMAT}\""),
            format!("\"version\": {VERSION}"),
            format!("\"test\": {}", Json::string(&self.test)),
            format!("\"source\": {}", Json::string(&self.source)),
            format!("\"specification\": {}", block(self.meaning.to_json())),
            format!("\"warnings\": {}", block(Json::Array(warnings))),
            format!("\"coverage\": {coverage}"),
            format!("\"cases\": {}", block(Json::Array(cases))),
        ];
        writeln!(f, "{{\n  {}\n}}", members.join(",\n  "))
    }
}

fn block(json: Json) -> String {
    let member = |(key, value)| format!("{}: {value}", Json::String(key));
    let (open, lines, close): (_, Vec<String>, _) = match json {
        Json::Array(items) if !items.is_empty() => {
            ('[', items.iter().map(Json::to_string).collect(), ']')
        }
        Json::Object(members) => ('{', members.into_iter().map(member).collect(), '}'),
        other => return other.to_string(),
    };
    format!("{open}\n    {}\n  {close}", lines.join(",\n    "))
}

fn number<N: std::str::FromStr>(json: &Json, key: &str) -> Option<N> {
    json.get(key)?.text()?.parse().ok()
}

fn member<'a, T>(
    json: &'a Json,
    key: &str,
    read: impl FnOnce(&'a Json) -> Option<T>,
) -> Result<T, String> {
    let value = json
        .get(key)
        .ok_or_else(|| format!("it has no \"{key}\""))?;
    read(value).ok_or_else(|| format!("\"{key}\" cannot be {}", values::excerpt(value)))
}

fn items<T>(json: &Json, key: &str, read: fn(&Json) -> Option<T>) -> Result<Vec<T>, String> {
    let items = member(json, key, |json| match json {
        Json::Array(items) => Some(items),
        _ => None,
    })?;
    let read = |item: &Json| {
        read(item).ok_or_else(|| format!("\"{key}\" cannot hold {}", values::excerpt(item)))
    };
    items.iter().map(read).collect()
}

/// Tells, without a solver, that the cases still have the frames whose coverage was counted. It is
/// the sum of each frame's FNV-1a hash, so names, inputs and order are free to change.
pub(super) fn checksum(cases: &[StoredCase]) -> String {
    let hash = |case: &StoredCase| {
        let choices = case.choices.iter();
        let mut paths: Vec<String> = choices.map(|(a, b)| format!("{a}.{b}")).collect();
        paths.sort_unstable();
        fnv(&paths.join(" "))
    };
    format!("{:016x}", cases.iter().map(hash).fold(0, u64::wrapping_add))
}

/// Part of the format, so it does not follow the hash of the cache.
pub(super) fn fnv(text: &str) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

/// A file's text, in UTF-8 or UTF-16, with or without a byte-order mark.
pub fn read_text(path: &Path) -> Result<String, Problem> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 <= MAX_BYTES => decode(bytes),
        Ok(_) => Err(Problem::Unreadable(format!(
            "it is larger than {} MiB",
            MAX_BYTES >> 20
        ))),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(Problem::Missing),
        Err(error) => Err(Problem::Unreadable(error.to_string())),
    }
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<String, Problem> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let pairs = bytes.chunks(2).map(|pair| pair.try_into().ok().map(unit));
        String::from_utf16(&pairs.collect::<Option<Vec<u16>>>()?).ok()
    };
    // JSON starts with an ASCII character, of which UTF-16 has one byte zero.
    let text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] => None,
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes).ok(),
    };
    let text = text.ok_or_else(|| Problem::Damaged("it is not UTF-8 or UTF-16 text".to_owned()))?;
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches('\u{1A}');
    Ok(text.to_owned())
}
