//! A source file with its specifications replaced, and all else as it was written.

use std::ops::Range;

use cp_lang::finding::Level;
use syn::spanned::Spanned;
use syn::{Item, ItemFn};

use super::attributes::is_for_tests;
use super::function::Surroundings;
use super::{Exported, attributes, function, imports};
use crate::console::Console;
use crate::diagnostic::{Diagnostic, Place};
use crate::error::{Error, Result};

/// `functions` are the selected ones of one file.
pub fn rewrite(functions: &[Exported], console: &mut Console) -> Result<String> {
    let file = functions[0].file();
    let syntax = syn::parse_file(&file.text).map_err(|error| {
        let (path, line) = (crate::files::shown(&file.path), error.span().start().line);
        Error::new(format!(
            "{}:{line} is not valid Rust: {error}",
            path.display()
        ))
        .help("make the file compile, then export it")
    })?;
    // Positions are counted from behind a `#!` line.
    let (shebang, text) = file
        .text
        .split_at(syntax.shebang.as_ref().map_or(0, String::len));
    let mut rewriter = Rewriter {
        functions,
        text,
        offset: shebang.len(),
        edits: Vec::new(),
        console,
    };
    let is_test_target = functions[0]
        .target()
        .is_some_and(|target| target.kind == "test");
    let is_test_code = is_test_target || is_for_tests(&syntax.attrs);
    rewriter.items(&syntax.items, is_test_code);
    let rewritten = edited(text, rewriter.edits);
    let tidied =
        syn::parse_file(&rewritten).map(|exported| imports::tidy(&syntax, &exported, is_test_code));
    Ok(shebang.to_owned() + &edited(&rewritten, tidied.unwrap_or_default()))
}

/// `edits` are in the order of the text. One that leaves nothing of its line removes the line.
fn edited(text: &str, edits: Vec<(Range<usize>, String)>) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (bytes, replacement) in edits {
        result += &text[done..bytes.start];
        result += &replacement;
        done =
            bytes.end + usize::from(replacement.is_empty() && text[bytes.end..].starts_with('\n'));
    }
    result + &text[done..]
}

struct Rewriter<'a> {
    functions: &'a [Exported],
    text: &'a str,
    offset: usize,
    /// In the order of the text.
    edits: Vec<(Range<usize>, String)>,
    console: &'a mut Console,
}

impl Rewriter<'_> {
    /// `is_test_code` says that only `cargo test` compiles these items.
    fn items(&mut self, items: &[Item], is_test_code: bool) {
        let surroundings = Surroundings {
            is_test_code,
            shadowed_macros: imports::shadowed_macros(items),
        };
        for item in items {
            let replacement = match item {
                Item::Fn(function) => self.function(function, &surroundings),
                Item::Use(import) => imports::without_runtime(import),
                Item::ExternCrate(import) if import.ident == "cp_runtime" => Some(String::new()),
                Item::Mod(module) => {
                    let items = module.content.as_ref().map_or(&[][..], |(_, items)| items);
                    self.items(items, is_test_code || is_for_tests(&module.attrs));
                    None
                }
                _ => None,
            };
            if let Some(replacement) = replacement {
                self.edits.push((item.span().byte_range(), replacement));
            }
        }
    }

    fn function(&mut self, item: &ItemFn, surroundings: &Surroundings) -> Option<String> {
        let Range { start, end } = item.sig.ident.span().byte_range();
        let name = start + self.offset..end + self.offset;
        let mut functions = self.functions.iter();
        let Some(exported) = functions.find(|it| it.specification.place().bytes == name) else {
            let is_specified = item.attrs.iter().any(attributes::is_ours)
                || item.sig.inputs.iter().any(attributes::describes_parameter);
            let is_theirs = item
                .attrs
                .iter()
                .any(|it| attributes::name_of(it) == "rstest");
            if !is_specified || is_theirs {
                return None;
            }
            if !self.console.has_failed() {
                let message = format!("`{}` is not selected, so it is left out", item.sig.ident);
                let place = Place::new(self.functions[0].file(), name);
                self.console
                    .report(Diagnostic::new(Level::Note, "export-left-out", message).at(place));
            }
            return Some(String::new());
        };
        function::write(exported, item, self.text, self.offset, surroundings)
            .map_err(|finding| {
                self.console
                    .report(exported.specification.diagnostic(&finding))
            })
            .ok()
    }
}
