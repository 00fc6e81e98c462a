//! What is wrong or noteworthy in a specification, and where.

use std::ops::Range;

use proc_macro2::{Span, TokenStream};

use crate::error::Error;

/// A place in a specification: an index into its [`Sites`]. Sites are numbered in reading order,
/// so a cached finding still points at the right tokens after the file has been reformatted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site(pub u32);

cp_message::message!(struct Site(value));

#[derive(Clone, Debug)]
pub enum Location {
    /// The first and last token, as stable Rust cannot join spans.
    Tokens(Span, Span),
    /// Bytes of the decoded text of one of the files that another tool's model consists of.
    Text { file: usize, bytes: Range<usize> },
}

#[derive(Clone, Debug, Default)]
pub struct Sites(Vec<Location>);

impl Sites {
    pub fn add(&mut self, location: Location) -> Site {
        self.0.push(location);
        Site(u32::try_from(self.0.len() - 1).unwrap_or(u32::MAX))
    }

    pub fn get(&self, site: Site) -> Option<&Location> {
        self.0.get(site.0 as usize)
    }

    pub fn span(&mut self, span: Span) -> Site {
        self.add(Location::Tokens(span, span))
    }

    pub(crate) fn tokens(&mut self, tokens: &TokenStream) -> Site {
        let (first, last) = crate::error::ends(tokens);
        self.add(Location::Tokens(first, last))
    }

    /// Whether two findings say the same about the same place.
    pub(crate) fn is_same(&self, a: &Finding, b: &Finding) -> bool {
        // Stable Rust has no other way to compare spans.
        let place = |finding: &Finding| format!("{:?}", self.get(finding.site));
        a.message == b.message && place(a) == place(b)
    }

    pub(crate) fn finding(&mut self, code: &str, error: Error) -> Finding {
        let site = self.add(Location::Tokens(error.ends.0, error.ends.1));
        Finding {
            help: error.help,
            ..Finding::error(code, site, error.message)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Error,
    Warning,
    Note,
}

cp_message::message!(
    enum Level {
        Error,
        Warning,
        Note,
    }
);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub level: Level,
    /// The kind of finding, such as `overlap`, for programs to match on.
    pub code: String,
    pub message: String,
    pub site: Site,
    /// What to do next.
    pub help: Option<String>,
    /// Other places that take part, each with its role.
    pub related: Vec<(Site, String)>,
}

cp_message::message!(struct Finding { level, code, message, site, help, related });

impl Finding {
    pub fn new(level: Level, code: &str, site: Site, message: impl Into<String>) -> Self {
        Self {
            level,
            code: code.to_owned(),
            message: message.into(),
            site,
            help: None,
            related: Vec::new(),
        }
    }

    pub fn error(code: &str, site: Site, message: impl Into<String>) -> Self {
        Self::new(Level::Error, code, site, message)
    }

    pub fn warning(code: &str, site: Site, message: impl Into<String>) -> Self {
        Self::new(Level::Warning, code, site, message)
    }

    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    #[must_use]
    pub fn related(mut self, site: Site, role: impl Into<String>) -> Self {
        self.related.push((site, role.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.level == Level::Error
    }
}
