//! What every reader shares: places in the text, and findings about them.
//!
//! A place is a `&str` that borrows from a file's text, so ordinary string methods keep track of it.

use std::collections::BTreeMap;
use std::ops::Range;

use cp_lang::declaration::Code;
use cp_lang::finding::{Finding, Location, Site, Sites};

use super::Format;
use crate::text::TextFile;

/// A file in the wrong format has a fault on every line.
const MAX_ERRORS: usize = 30;
const MAX_WARNINGS: usize = 200;

pub struct Reader<'a> {
    texts: Vec<&'a str>,
    /// Texts that were decoded from parts of a file, by their addresses, each with its part.
    decoded: BTreeMap<usize, (&'a str, &'a str)>,
    sites: Sites,
    findings: Vec<Finding>,
    errors: usize,
    warnings: usize,
    ignored_lines: usize,
}

/// Why some text cannot be read.
#[derive(Clone, Debug)]
pub struct Fault<'a> {
    at: &'a str,
    message: String,
    help: String,
}

pub type Parsed<'a, T> = Result<T, Fault<'a>>;

impl<'a> Fault<'a> {
    pub fn new(at: &'a str, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            at,
            message: message.into(),
            help: help.into(),
        }
    }
}

impl<'a> Reader<'a> {
    pub fn new(texts: impl Iterator<Item = &'a str>) -> Self {
        Self {
            texts: texts.collect(),
            decoded: BTreeMap::new(),
            sites: Sites::default(),
            findings: Vec::new(),
            errors: 0,
            warnings: 0,
            ignored_lines: 0,
        }
    }

    pub fn site(&mut self, at: &str) -> Site {
        self.site_between(at, at)
    }

    /// The place that takes in both, and what is between them.
    pub fn site_between(&mut self, one: &str, other: &str) -> Site {
        let ((file, one), (_, other)) = (self.locate(one), self.locate(other));
        let bytes = one.start.min(other.start)..one.end.max(other.end);
        self.sites.add(Location::Text { file, bytes })
    }

    fn locate(&self, at: &str) -> (usize, Range<usize>) {
        let nearest = self.decoded.range(..=at.as_ptr().addr()).next_back();
        let at = match nearest {
            Some((_, (decoded, written))) if range_in(decoded, at).is_some() => written,
            _ => at,
        };
        let mut texts = self.texts.iter().enumerate();
        let found = texts.find_map(|(file, text)| Some((file, range_in(text, at)?)));
        debug_assert!(found.is_some(), "{at:?} is not part of a file");
        found.unwrap_or_default()
    }

    /// Makes a text whose escapes have been replaced a place too. All of it stands for `written`.
    pub fn decoded(&mut self, text: &'a str, written: &'a str) -> &'a str {
        if text.is_empty() {
            return &written[..0];
        }
        if self.texts.iter().all(|file| range_in(file, text).is_none()) {
            self.decoded.insert(text.as_ptr().addr(), (text, written));
        }
        text
    }

    /// Rust that a reader wrote, standing for the text `at`.
    pub fn code(&mut self, rust: &str, at: &str) -> Code {
        let tokens = rust.parse().unwrap_or_else(|_| {
            self.error(
                at,
                format!("`{rust}` is not valid Rust"),
                "respell or simplify this",
            );
            proc_macro2::TokenStream::new()
        });
        Code {
            tokens,
            text: rust.to_owned(),
            site: self.site(at),
        }
    }

    pub fn error(&mut self, at: &str, message: impl Into<String>, help: impl Into<String>) {
        let site = self.site(at);
        self.push(Finding::error("malformed", site, message).help(help));
    }

    pub fn warn(
        &mut self,
        code: &str,
        at: &str,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        let site = self.site(at);
        self.push(Finding::warning(code, site, message).help(help));
    }

    pub fn duplicate(&mut self, kind: &str, name: &str, first: &str) {
        let (site, first) = (self.site(name), self.site(first));
        let finding = Finding::error(
            "duplicate",
            site,
            format!("there are two {kind} named `{name}`"),
        );
        self.push(
            finding
                .related(first, "the first")
                .help("rename one of them"),
        );
    }

    /// Reports a fault, so that reading can go on to find others.
    pub fn recover<T>(&mut self, parsed: Parsed<'_, T>) -> Option<T> {
        parsed
            .map_err(|fault| self.error(fault.at, fault.message, fault.help))
            .ok()
    }

    pub fn warn_of_guessed_encoding(&mut self, index: usize, file: &TextFile) {
        let Some(start) = file.guessed_at else { return };
        let guess: String = file.text[start..].chars().take(1).collect();
        let bytes = start..start + guess.len();
        let site = self.sites.add(Location::Text { file: index, bytes });
        let message = format!("this file is not Unicode; read as Windows-1252, this is `{guess}`");
        self.push(Finding::warning("encoding", site, message).help(crate::text::GUESS_HELP));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn has_findings(&self) -> bool {
        !self.findings.is_empty()
    }

    /// How many errors and ignored lines there were.
    pub fn misread(&self) -> usize {
        self.errors + self.ignored_lines
    }

    /// Drops what has been found so far.
    pub fn forget_findings(&mut self) {
        self.findings.clear();
        (self.errors, self.warnings) = (0, 0);
    }

    fn push(&mut self, finding: Finding) {
        self.ignored_lines += usize::from(finding.code == "ignored-line");
        let (count, limit) = match finding.is_error() {
            true => (&mut self.errors, MAX_ERRORS),
            false => (&mut self.warnings, MAX_WARNINGS),
        };
        *count += 1;
        if *count <= limit {
            self.findings.push(finding);
        }
    }

    pub fn finish(mut self) -> (Sites, Vec<Finding>) {
        self.findings
            .sort_by_key(|finding| match self.sites.get(finding.site) {
                Some(Location::Text { file, bytes }) => (*file, bytes.start),
                _ => (0, 0),
            });
        let hidden = self.errors + self.warnings - self.findings.len();
        if hidden > 0 {
            let message = format!("{hidden} more findings in this model are not shown");
            self.findings
                .push(Finding::warning("more", Site::default(), message));
        }
        (self.sites, self.findings)
    }
}

fn range_in(whole: &str, part: &str) -> Option<Range<usize>> {
    let start = part.as_ptr().addr().checked_sub(whole.as_ptr().addr())?;
    (start + part.len() <= whole.len()).then(|| start..start + part.len())
}

/// The text of `whole` from the start of `first` to the end of `last`.
pub fn span<'a>(whole: &'a str, first: &str, last: &str) -> &'a str {
    let ends = range_in(whole, first).zip(range_in(whole, last));
    ends.and_then(|(first, last)| whole.get(first.start..last.end))
        .unwrap_or(whole)
}

/// The lines that hold anything, trimmed.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// What follows `prefix`, in any letter case.
pub fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// What follows `word`, in any letter case, unless the word goes on.
pub fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    after(text, word).filter(|rest| !rest.starts_with(is_word_character))
}

pub fn is_word_character(c: char) -> bool {
    unicode_ident::is_xid_continue(c)
}

/// What `open` and `close` enclose, trimmed.
pub fn between(text: &str, open: char, close: char) -> Option<&str> {
    Some(text.strip_prefix(open)?.strip_suffix(close)?.trim())
}

/// The text with spaces in place of its comments, so that every byte keeps its offset.
pub fn without_comments(text: &str, format: Format) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let content = line.trim_end_matches('\n');
        let starts = |mark| content.trim_start().starts_with(mark).then_some(0);
        let comment = match format {
            Format::Tsl => content.find('#'),
            Format::Pict | Format::Casa => starts("#"),
            Format::Acts => starts("--")
                .or_else(|| starts("#"))
                .or_else(|| remark(content)),
            Format::Melba => starts("#").or_else(|| starts("//")),
        };
        let end = comment.unwrap_or(content.len());
        kept.push_str(&content[..end]);
        kept.extend(std::iter::repeat_n(' ', content.len() - end));
        kept.push_str(&line[content.len()..]);
    }
    kept
}

/// Where ` -- ` starts a comment after other text: outside quotes, and not as a value of a list.
fn remark(line: &str) -> Option<usize> {
    let at = line.find(" -- ").or_else(|| line.find("\t-- "))?;
    let before = line[..at].trim_end();
    (before.matches('"').count().is_multiple_of(2) && !before.ends_with([',', ':'])).then_some(at)
}
