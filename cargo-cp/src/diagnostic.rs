//! Findings placed in their files, as rustc would show them.

use std::ops::Range;
use std::rc::Rc;

use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};
use cp_formats::text::TextFile;
use cp_lang::finding::Level;
use serde::{Serialize, Serializer};

use crate::table::printable;

#[derive(Clone, Debug)]
pub struct Place {
    pub file: Rc<TextFile>,
    pub bytes: Range<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Diagnostic {
    #[serde(serialize_with = "level_name")]
    pub level: Level,
    /// For programs to match on.
    pub code: String,
    pub message: String,
    pub help: Option<String>,
    /// The specification that it is about.
    pub specification: Option<String>,
    #[serde(rename = "location")]
    pub place: Option<Place>,
    pub related: Vec<Related>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Related {
    pub message: String,
    #[serde(rename = "location")]
    pub place: Place,
}

impl Diagnostic {
    pub fn new(level: Level, code: &str, message: impl Into<String>) -> Self {
        Self {
            level,
            code: code.to_owned(),
            message: message.into(),
            help: None,
            specification: None,
            place: None,
            related: Vec::new(),
        }
    }

    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        self.place = Some(place);
        self
    }

    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// With colours, and a line break at the end.
    pub fn render(&self, width: Option<usize>) -> String {
        let level = match self.level {
            Level::Error => annotate_snippets::Level::ERROR,
            Level::Warning => annotate_snippets::Level::WARNING,
            Level::Note => annotate_snippets::Level::NOTE,
        };
        let mut title = level.primary_title(&self.message);
        if !self.code.is_empty() {
            title = title.id(&self.code);
        }
        let help = self.help.iter().map(|help| {
            let lines: Vec<String> = help.lines().map(printable).collect();
            annotate_snippets::Level::HELP.message(lines.join("\n"))
        });
        let group = Group::with_title(title)
            .elements(self.snippets())
            .elements(help);
        let width = width.unwrap_or(annotate_snippets::renderer::DEFAULT_TERM_WIDTH);
        Renderer::styled().term_width(width).render(&[group]) + "\n"
    }

    pub fn render_unstyled(&self) -> String {
        anstream::adapter::strip_str(&self.render(None)).to_string()
    }

    /// One for each file.
    fn snippets(&self) -> Vec<Snippet<'_, annotate_snippets::Annotation<'_>>> {
        let primary = self
            .place
            .iter()
            .map(|place| (place, AnnotationKind::Primary.span(place.bytes.clone())));
        let related = self.related.iter().map(|Related { message, place }| {
            (
                place,
                AnnotationKind::Context
                    .span(place.bytes.clone())
                    .label(message),
            )
        });
        let mut by_file: Vec<(&Rc<TextFile>, Vec<_>)> = Vec::new();
        for (place, annotation) in primary.chain(related) {
            match by_file
                .iter_mut()
                .find(|(file, _)| Rc::ptr_eq(file, &place.file))
            {
                Some((_, annotations)) => annotations.push(annotation),
                None => by_file.push((&place.file, vec![annotation])),
            }
        }
        by_file
            .into_iter()
            .map(|(file, annotations)| {
                Snippet::source(&file.text)
                    .path(file.path.to_string_lossy())
                    .annotations(annotations)
            })
            .collect()
    }
}

impl Place {
    /// `bytes` are narrowed to whole characters of the file.
    pub fn new(file: &Rc<TextFile>, bytes: Range<usize>) -> Self {
        let floor = |byte: usize| {
            (0..=byte.min(file.text.len())).rfind(|&at| file.text.is_char_boundary(at))
        };
        let [start, end] = [bytes.start, bytes.end].map(|byte| floor(byte).unwrap_or(0));
        Self {
            file: Rc::clone(file),
            bytes: start..end.max(start),
        }
    }

    /// Its text, with one space in the place of each line break.
    pub fn excerpt(&self) -> String {
        let lines = self.file.text[self.bytes.clone()].lines();
        lines.map(str::trim).collect::<Vec<_>>().join(" ")
    }
}

/// `path:line`
impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (line, _) = self.file.line_and_column(self.bytes.start);
        write!(f, "{}:{line}", self.file.path.display())
    }
}

impl Serialize for Place {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Location<'a> {
            file: &'a str,
            line: usize,
            column: usize,
            end_line: usize,
            end_column: usize,
        }
        let (line, column) = self.file.line_and_column(self.bytes.start);
        let (end_line, end_column) = self.file.line_and_column(self.bytes.end);
        let file = &self.file.path.to_string_lossy();
        Location {
            file,
            line,
            column,
            end_line,
            end_column,
        }
        .serialize(serializer)
    }
}

fn level_name<S: Serializer>(level: &Level, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(match level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Note => "note",
    })
}
