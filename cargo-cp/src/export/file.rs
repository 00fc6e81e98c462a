//! A source file with its specifications replaced, and all else as it was written.

use std::ops::Range;

use cp_lang::finding::Level;
use cp_lang::tokens::text_of;
use proc_macro2::Ident;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Attribute, Item, ItemFn, ItemUse, UseTree};

use super::{Exported, attributes, function};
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
    rewriter.items(&syntax.items, is_test_target || is_for_tests(&syntax.attrs));
    let (mut rewritten, mut done) = (shebang.to_owned(), 0);
    for (bytes, replacement) in rewriter.edits {
        rewritten += &text[done..bytes.start];
        rewritten += &replacement;
        done = bytes.end;
    }
    Ok(rewritten + &text[done..])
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
        for item in items {
            let replacement = match item {
                Item::Fn(function) => self.function(function, is_test_code),
                Item::Use(import) => without_runtime(import),
                Item::ExternCrate(import) if import.ident == "cp_runtime" => Some(String::new()),
                Item::Mod(module) => {
                    let items = module.content.as_ref().map_or(&[][..], |(_, items)| items);
                    self.items(items, is_test_code || is_for_tests(&module.attrs));
                    None
                }
                _ => None,
            };
            if let Some(replacement) = replacement {
                let mut bytes = item.span().byte_range();
                let is_line_gone =
                    replacement.is_empty() && self.text[bytes.end..].starts_with('\n');
                bytes.end += usize::from(is_line_gone);
                self.edits.push((bytes, replacement));
            }
        }
    }

    fn function(&mut self, item: &ItemFn, is_test_code: bool) -> Option<String> {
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
        function::write(exported, item, self.text, self.offset, is_test_code)
            .map_err(|finding| {
                self.console
                    .report(exported.specification.diagnostic(&finding))
            })
            .ok()
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    (attributes.iter()).any(|attribute| text_of(&attribute.meta.to_token_stream()) == "cfg(test)")
}

/// `None` for an import of nothing of ours.
fn without_runtime(import: &ItemUse) -> Option<String> {
    let Some(tree) = pruned(&import.tree) else {
        return Some(String::new());
    };
    let rest = ItemUse {
        tree,
        ..import.clone()
    }
    .to_token_stream()
    .to_string();
    (rest != import.to_token_stream().to_string()).then_some(rest)
}

fn pruned(tree: &UseTree) -> Option<UseTree> {
    let is_ours = |name: &Ident| name == "cp_runtime" || name == "cp_test";
    let mut tree = tree.clone();
    match &mut tree {
        UseTree::Name(name) if is_ours(&name.ident) => return None,
        UseTree::Rename(name) if is_ours(&name.ident) => return None,
        UseTree::Path(path) if path.ident == "cp_runtime" => return None,
        UseTree::Path(path) => *path.tree = pruned(&path.tree)?,
        UseTree::Group(group) => {
            let kept: Vec<UseTree> = group.items.iter().filter_map(pruned).collect();
            if kept.is_empty() {
                return None;
            }
            let has_comma = group.items.trailing_punct();
            group.items = kept.into_iter().collect();
            if has_comma {
                group.items.push_punct(Default::default());
            }
        }
        _ => {}
    }
    Some(tree)
}
