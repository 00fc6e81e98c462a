//! The modules and attributed functions of one Rust file. Only tokens are read, so an unfinished
//! body or newer syntax elsewhere in the file hides nothing.

use proc_macro2::{Delimiter, LexError, Span, TokenStream, TokenTree};

use super::attribute::{self, Attribute, contents, is_punct, is_word, string, word};

#[derive(Default)]
pub struct Outline {
    pub items: Vec<Item>,
    pub children: Vec<Child>,
    /// The `name` of each `cp_test as name`.
    pub aliases: Vec<String>,
}

/// Something with attributes.
pub struct Item {
    pub attributes: Vec<Attribute>,
    /// What follows the attributes.
    pub tokens: Vec<TokenTree>,
    pub scope: Scope,
}

/// Another file that this one brings in.
pub struct Child {
    pub scope: Scope,
    pub link: Link,
    pub span: Span,
}

pub enum Link {
    /// `mod name;` and the files that `#[path]` may give it.
    Module {
        name: String,
        paths: Vec<String>,
    },
    Include(String),
}

#[derive(Clone, Default)]
pub struct Scope {
    /// The inline modules around it.
    pub modules: Vec<String>,
    /// The folders that those stand for.
    pub folders: Vec<String>,
    pub enclosure: Option<Enclosure>,
}

/// A place where a test cannot be read.
#[derive(Clone)]
pub enum Enclosure {
    /// The definition or a call of a macro with this name.
    Macro(String),
    Block,
}

impl Outline {
    pub fn of(text: &str) -> Result<Self, LexError> {
        // The line `#!/usr/bin/env ..` is not Rust. Blanking it keeps all positions.
        let has_interpreter = text
            .strip_prefix("#!")
            .is_some_and(|rest| !rest.trim_start().starts_with('['));
        let blank = if has_interpreter {
            text.find('\n').unwrap_or(text.len())
        } else {
            0
        };
        let tokens: TokenStream = (" ".repeat(blank) + &text[blank..]).parse()?;
        let mut outline = Self::default();
        outline.read(&Vec::from_iter(tokens), &Scope::default());
        Ok(outline)
    }

    fn read(&mut self, mut tokens: &[TokenTree], scope: &Scope) {
        while !tokens.is_empty() {
            let (attributes, rest) = Attribute::leading(tokens);
            self.item(&attributes, rest, scope);
            let rest = match rest {
                [keyword, TokenTree::Group(_), rest @ ..] if is_word(keyword, "pub") => rest,
                [keyword, rest @ ..] if is_word(keyword, "pub") => rest,
                _ => rest,
            };
            tokens = self.step(&attributes, rest, scope);
        }
    }

    /// Records the item that `tokens` start with, if it has attributes other than docs.
    fn item(&mut self, attributes: &[Attribute], tokens: &[TokenTree], scope: &Scope) {
        if attributes.iter().all(|attribute| attribute.is("doc")) {
            return;
        }
        let ends_at = |index: usize| match &tokens[index] {
            // Braces before `>` or `,` are a constant among generic arguments.
            TokenTree::Group(group) => {
                let is_argument = |next: &TokenTree| is_punct(next, '>') || is_punct(next, ',');
                group.delimiter() == Delimiter::Brace
                    && !tokens.get(index + 1).is_some_and(is_argument)
            }
            token => is_punct(token, ';') || is_punct(token, '#'),
        };
        let length = (0..tokens.len())
            .find(|&index| ends_at(index))
            .map_or(tokens.len(), |index| index + 1);
        self.items.push(Item {
            attributes: attributes.to_vec(),
            tokens: tokens[..length].to_vec(),
            scope: scope.clone(),
        });
    }

    /// Reads at least one token, and returns the rest.
    fn step<'a>(
        &mut self,
        attributes: &[Attribute],
        tokens: &'a [TokenTree],
        scope: &Scope,
    ) -> &'a [TokenTree] {
        match tokens {
            [keyword, TokenTree::Ident(name), end, rest @ ..] if is_word(keyword, "mod") => {
                self.module(attributes, name, end, scope);
                rest
            }
            [old, keyword, new, rest @ ..] if is_word(old, "cp_test") && is_word(keyword, "as") => {
                self.aliases.extend(word(new));
                rest
            }
            [keyword, _, _, TokenTree::Group(rules), rest @ ..]
                if is_word(keyword, "macro_rules") =>
            {
                self.read(
                    &contents(rules),
                    &scope.inside(Enclosure::Macro("macro_rules".to_owned())),
                );
                rest
            }
            [
                TokenTree::Ident(name),
                bang,
                TokenTree::Group(group),
                rest @ ..,
            ] if is_punct(bang, '!') => {
                let arguments = contents(group);
                if name == "include"
                    && let Some(path) = arguments.first().and_then(string)
                {
                    self.children.push(Child {
                        scope: scope.clone(),
                        link: Link::Include(path),
                        span: name.span(),
                    });
                }
                self.read(
                    &arguments,
                    &scope.inside(Enclosure::Macro(name.to_string())),
                );
                rest
            }
            [TokenTree::Group(group), rest @ ..] => {
                self.read(&contents(group), &scope.inside(Enclosure::Block));
                rest
            }
            [_, rest @ ..] => rest,
            [] => tokens,
        }
    }

    fn module(
        &mut self,
        attributes: &[Attribute],
        name: &proc_macro2::Ident,
        end: &TokenTree,
        scope: &Scope,
    ) {
        let paths: Vec<String> = attribute::unwrap(attributes)
            .iter()
            .filter(|conditional| conditional.attribute.is("path"))
            .filter_map(|conditional| string(conditional.attribute.meta.last()?))
            .collect();
        let (span, name) = (name.span(), cp_lang::tokens::unraw(name));
        if let TokenTree::Group(body) = end {
            let mut inner = scope.clone();
            inner.folders.push(paths.first().unwrap_or(&name).clone());
            inner.modules.push(name);
            self.read(&contents(body), &inner);
        } else {
            self.children.push(Child {
                scope: scope.clone(),
                link: Link::Module { name, paths },
                span,
            });
        }
    }
}

impl Scope {
    fn inside(&self, enclosure: Enclosure) -> Self {
        let enclosure = match &self.enclosure {
            Some(outer @ Enclosure::Macro(_)) => outer.clone(),
            _ => enclosure,
        };
        Self {
            enclosure: Some(enclosure),
            ..self.clone()
        }
    }
}
