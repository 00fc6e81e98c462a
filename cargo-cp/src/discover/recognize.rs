//! Picks the `#[cp_test]` functions out of a file.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use cp_lang::finding::Level;
use cp_lang::{Definitions, syntax};
use cp_source::{Enclosure, Nesting, Reader};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::attribute::{self, Attribute, Conditional, contents, is_word};
use super::cargo;
use super::tree::{Mount, RustFile};
use crate::diagnostic::{Diagnostic, Place};
use crate::specification::{RustTest, Source, Specification};

pub struct Recognizer<'a> {
    pub read: &'a RustFile,
    pub mount: &'a Mount,
    /// The other names of `cp_test` in any file.
    pub aliases: &'a HashSet<String>,
    pub problems: &'a mut Vec<Diagnostic>,
}

/// Something with attributes.
struct Item<'a> {
    attributes: Vec<Attribute>,
    /// What follows the attributes.
    tokens: &'a [TokenTree],
    nesting: &'a Nesting,
}

impl Recognizer<'_> {
    pub fn specifications(&mut self) -> Vec<Specification> {
        let (read, aliases) = (self.read, self.aliases);
        let may_be_ours =
            |name: &String| name == "cp_test" || name == "category" || aliases.contains(name);
        let mut found = Vec::new();
        for item in &read.survey.items {
            if item
                .attributes
                .iter()
                .any(|attribute| may_be_ours(&attribute.name))
            {
                let tokens = read.tokens_in(&item.range);
                let (attributes, tokens) = Attribute::leading(&tokens);
                found.extend(self.specification(&Item {
                    attributes,
                    tokens,
                    nesting: &item.nesting,
                }));
            }
        }
        found
    }

    fn specification(&mut self, item: &Item) -> Option<Specification> {
        let attributes = attribute::unwrap(&item.attributes);
        let ours: Vec<usize> = (0..attributes.len())
            .filter(|&index| self.is_ours(&attributes[index].attribute, item))
            .collect();
        let Some(&first) = ours.first() else {
            // The macro may add the attribute.
            if let Some(Enclosure::Macro(_)) = item.nesting.enclosure {
                return None;
            }
            let category = item
                .attributes
                .iter()
                .find(|attribute| is_category(attribute))?;
            let help = "add `#[cp_test]` above the categories";
            self.warn(
                category.span,
                "this has categories but no `#[cp_test]`, so it is not read",
                help,
            );
            return None;
        };
        if let Some(enclosure) = &item.nesting.enclosure {
            let (place, help) = match enclosure {
                Enclosure::Macro(name) => (
                    format!("`{name}!`"),
                    "only the compiler expands macros, so `cargo test` still checks it; move it out of the macro to use `cargo cp` on it",
                ),
                Enclosure::Block => (
                    "another item".to_owned(),
                    "tests run only from modules; move it to one",
                ),
            };
            self.warn(
                attributes[first].attribute.span,
                &format!("this specification is inside {place}, so it is not read"),
                help,
            );
            return None;
        }

        let no_features = BTreeSet::new();
        let features = self
            .mount
            .target
            .as_ref()
            .map_or(&no_features, |target| &target.default_features);
        let holds = |predicate: &Vec<TokenTree>| attribute::holds(predicate, features);
        let chosen = ours
            .into_iter()
            .find(|&index| attributes[index].predicates.iter().all(holds))
            .unwrap_or(first);
        // A test that is off by default is read as it is when its own predicates hold.
        let granted: Vec<String> = attributes[chosen]
            .predicates
            .iter()
            .map(|predicate| text(predicate))
            .collect();
        let is_on = |conditional: &Conditional| {
            conditional
                .predicates
                .iter()
                .all(|predicate| holds(predicate) || granted.contains(&text(predicate)))
        };
        let mut tokens = TokenStream::new();
        for (_, other) in attributes
            .iter()
            .enumerate()
            .filter(|&(index, _)| index != chosen)
        {
            if is_on(other) {
                tokens.extend(other.attribute.tokens());
            } else if self.is_ours(&other.attribute, item) || is_statement(&other.attribute) {
                let message = "this attribute is off in a plain `cargo test`, so it is not read";
                let place = Place::new(&self.read.file, other.attribute.span.byte_range());
                self.problems
                    .push(Diagnostic::new(Level::Note, "unread", message).at(place));
            }
        }
        tokens.extend(item.tokens.iter().cloned());
        Some(self.parse(&attributes[chosen].attribute, tokens, item))
    }

    fn parse(&self, attribute: &Attribute, tokens: TokenStream, item: &Item) -> Specification {
        let mount = self.mount;
        let manifest_dir = match &mount.target {
            Some(target) => Some(target.manifest_dir.as_path()),
            None => cargo::manifest_dir(&mount.path),
        };
        let modules = [&mount.modules[..], &item.nesting.modules].concat();
        let package = mount.target.as_ref().and(manifest_dir);
        let around = |_: &_| Definitions::new(Reader::in_module(package, &mount.root, &modules));
        let test = RustTest {
            parsed: syntax::parse_in(attribute.arguments(), tokens, &around),
            arguments: attribute.arguments(),
            attribute: attribute.span,
            modules,
            manifest_dir: manifest_dir.map(ToOwned::to_owned),
            target: mount.target.clone(),
        };
        Specification {
            source: Source::Rust(Box::new(test)),
            files: vec![Rc::clone(&self.read.file)],
            is_overridden: false,
        }
    }

    /// Names are not resolved, and an alias may be as common as `test`. So one counts only on a
    /// function that looks like a specification.
    fn is_ours(&self, attribute: &Attribute, item: &Item) -> bool {
        attribute.path().last().is_some_and(|name| {
            name == "cp_test" || self.aliases.contains(name) && describes_inputs(item)
        })
    }

    fn warn(&mut self, span: Span, message: &str, help: &str) {
        let place = Place::new(&self.read.file, span.byte_range());
        self.problems.push(
            Diagnostic::new(Level::Warning, "unread", message)
                .at(place)
                .help(help),
        );
    }
}

fn is_category(attribute: &Attribute) -> bool {
    let is_braces = |token: TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    attribute.is("category") && attribute.arguments().into_iter().any(is_braces)
}

fn is_statement(attribute: &Attribute) -> bool {
    syntax::STATEMENTS.iter().any(|name| attribute.is(name))
}

fn describes_inputs(item: &Item) -> bool {
    let mut after_keyword = item.tokens.iter().skip_while(|token| !is_word(token, "fn"));
    let parameters = after_keyword.find_map(|token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
            Some(contents(group))
        }
        _ => None,
    });
    let parameters = parameters.unwrap_or_default();
    let mut marks =
        (0..parameters.len()).flat_map(|start| Attribute::leading(&parameters[start..]).0);
    marks.any(|mark| mark.is("values") || mark.is("auto"))
        || attribute::unwrap(&item.attributes)
            .iter()
            .any(|it| is_category(&it.attribute) || it.attribute.is("example"))
}

fn text(tokens: &[TokenTree]) -> String {
    tokens.iter().map(ToString::to_string).collect()
}
