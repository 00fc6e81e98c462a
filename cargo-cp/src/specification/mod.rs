//! One specification that was found, and the places of its findings.

mod solve;

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use cp_engine::Fact;
use cp_engine::spec::Spec;
use cp_formats::Model;
use cp_formats::text::TextFile;
use cp_lang::declaration::Declaration;
use cp_lang::finding::{Finding, Level, Location, Site};
use cp_lang::syntax::Parsed;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

pub use self::solve::{Solved, add_doubts};
use crate::console::Console;
use crate::diagnostic::{Diagnostic, Place, Related};
use crate::table::{BOLD, paragraph};
use crate::target::Target;

pub struct Specification {
    pub source: Source,
    /// What sites refer to. The first holds the specification itself.
    pub files: Vec<Rc<TextFile>>,
    /// Whether flags have changed its options, so that its suite is not the macro's.
    pub is_overridden: bool,
}

pub enum Source {
    Rust(Box<RustTest>),
    /// Another tool's file.
    Model(Box<Model>),
}

/// A `#[cp_test]` function.
pub struct RustTest {
    pub parsed: Parsed,
    /// The arguments that the compiler would hand to the macro.
    pub arguments: TokenStream,
    /// The `#[cp_test]` attribute. `Span::byte_range` gives its bytes in the file.
    pub attribute: Span,
    /// From the crate's root to the function's module.
    pub modules: Vec<String>,
    /// The folder of the nearest `Cargo.toml`.
    pub manifest_dir: Option<PathBuf>,
    /// `None` for a file that no Cargo target includes.
    pub target: Option<Rc<Target>>,
}

impl Specification {
    pub fn rust(&self) -> Option<&RustTest> {
        match &self.source {
            Source::Rust(test) => Some(test),
            Source::Model(_) => None,
        }
    }

    pub fn model(&self) -> Option<&Model> {
        match &self.source {
            Source::Rust(_) => None,
            Source::Model(model) => Some(model),
        }
    }

    pub fn declaration(&self) -> &Declaration {
        match &self.source {
            Source::Rust(test) => &test.parsed.declaration,
            Source::Model(model) => &model.declaration,
        }
    }

    pub fn declaration_mut(&mut self) -> &mut Declaration {
        match &mut self.source {
            Source::Rust(test) => &mut test.parsed.declaration,
            Source::Model(model) => &mut model.declaration,
        }
    }

    /// `module::function`, which starts the name of each of its tests.
    pub fn name(&self) -> String {
        let modules = self.rust().into_iter().flat_map(|test| &test.modules);
        let path: Vec<&str> = modules
            .chain([&self.declaration().name.text])
            .map(String::as_str)
            .collect();
        path.join("::")
    }

    /// Two lines to stand above a table.
    pub fn heading(&self, summary: &str, width: Option<usize>) -> String {
        let title = paragraph(&format!("{} ({})", self.name(), self.place()), width);
        format!("{BOLD}{title}{BOLD:#}\n{}\n", paragraph(summary, width))
    }

    /// Where it is named.
    pub fn place(&self) -> Place {
        self.place_of(self.declaration().name.site)
    }

    pub fn place_of(&self, site: Site) -> Place {
        let attribute = self.rust().map(|test| test.attribute);
        // Tokens that the engine made up belong to no file.
        let is_written = |span: &Span| attribute.and_then(|known| known.join(*span)).is_some();
        let (file, bytes) = match self.declaration().sites.get(site) {
            Some(Location::Text { file, bytes }) if *file < self.files.len() => {
                (*file, bytes.clone())
            }
            Some(Location::Tokens(first, last)) if is_written(first) => {
                (0, first.join(*last).unwrap_or(*first).byte_range())
            }
            _ => (0, attribute.map_or(0..0, |span| span.byte_range())),
        };
        Place::new(&self.files[file], bytes)
    }

    /// Prints the findings, and returns the result.
    pub fn report<T>(&self, solved: Solved<T>, console: &mut Console) -> Option<(Arc<Spec>, T)> {
        for finding in &solved.findings {
            console.report(self.diagnostic(finding));
        }
        solved.result
    }

    pub fn diagnostic(&self, finding: &Finding) -> Diagnostic {
        let reworded = self.model().map(|model| model.reword(finding));
        let finding = reworded.as_ref().unwrap_or(finding);
        let related = |(site, message): &(Site, String)| Related {
            message: message.clone(),
            place: self.place_of(*site),
        };
        let is_accepted = finding.level == Level::Warning && self.accepts_warnings();
        Diagnostic {
            level: if is_accepted {
                Level::Note
            } else {
                finding.level
            },
            code: finding.code.clone(),
            message: finding.message.clone(),
            help: finding.help.clone(),
            specification: Some(self.name()),
            place: Some(self.place_of(finding.site)),
            related: finding.related.iter().map(related).collect(),
        }
    }

    /// The facts of a conflict, in the terms that the author wrote.
    pub fn reasons(&self, spec: &Spec, facts: &[Fact]) -> Vec<Related> {
        let mut finding = Finding::error("", spec.name.site, "");
        finding.related = facts.iter().map(|&fact| spec.describe(fact)).collect();
        let mut reasons = self.diagnostic(&finding).related;
        for (fact, reason) in facts.iter().zip(&mut reasons) {
            if self.model().is_some() && matches!(fact, Fact::Exclusion(_)) {
                reason.message = format!("the constraint `{}` holds", reason.place.excerpt());
            }
        }
        reasons
    }

    /// The macro's warnings are deprecations, so this attribute silences them in a build.
    fn accepts_warnings(&self) -> bool {
        let function = self.rust().and_then(|test| test.parsed.function.as_ref());
        function
            .into_iter()
            .flat_map(|function| &function.attributes)
            .any(|attribute| {
                (attribute.path().is_ident("allow") || attribute.path().is_ident("expect"))
                    && attribute
                        .meta
                        .to_token_stream()
                        .to_string()
                        .contains("deprecated")
            })
    }
}
