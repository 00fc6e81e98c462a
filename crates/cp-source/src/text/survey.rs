//! Everything with attributes in one file, wherever it stands, and the files that it brings in.
//!
//! Unlike an outline, a survey looks into macros and function bodies and ignores `cfg`: it serves
//! to find tests, also those that are off or in a place where they cannot be read.

use std::ops::Range;

use super::attribute;
use super::outline::after_visibility;
use super::scan::{self, Class, MAX_NESTING, Token};

/// What one file holds. Ranges are bytes of its text.
#[derive(Default)]
pub struct Survey {
    pub items: Vec<Attributed>,
    pub links: Vec<Link>,
    /// The two names of each `old as new`, which includes every renaming import.
    pub renames: Vec<(String, String)>,
}

/// Something with outer attributes.
pub struct Attributed {
    /// From its first attribute to its end.
    pub range: Range<usize>,
    /// Those inside `cfg_attr` too.
    pub attributes: Vec<Attribute>,
    /// Its name, if it is a function.
    pub function: Option<String>,
    pub nesting: Nesting,
}

pub struct Attribute {
    /// The last segment of its path.
    pub name: String,
    /// The first word of each argument, and the string of `word = "string"`.
    pub arguments: Vec<(String, Option<String>)>,
}

/// A `mod name;` or an `include!`.
pub struct Link {
    /// The module's name, or the word `include`.
    pub range: Range<usize>,
    pub nesting: Nesting,
    /// `None` for an `include!`.
    pub(crate) module: Option<String>,
    /// The included file, or the files that `#[path]` may give the module.
    pub(crate) paths: Vec<String>,
}

/// What is around something in its file.
#[derive(Clone, Default)]
pub struct Nesting {
    /// The inline modules.
    pub modules: Vec<String>,
    /// The `#[path]` of each.
    pub(crate) paths: Vec<Option<String>>,
    pub enclosure: Option<Enclosure>,
}

/// A place that is not a module.
#[derive(Clone)]
pub enum Enclosure {
    /// The definition or a call of a macro with this name.
    Macro(String),
    Block,
}

impl Survey {
    /// Accepts any text, and reads as much of it as has matching brackets.
    pub fn of(text: &str) -> Self {
        let mut survey = Self::default();
        survey.read(
            &scan::tokens(text, scan::code_range(text)),
            &Nesting::default(),
            0,
        );
        survey
    }

    /// Where the code of a file starts, after a byte-order mark and a `#!/usr/bin/env` line.
    pub fn code_start(text: &str) -> usize {
        scan::code_range(text).start
    }

    fn read(&mut self, mut tokens: &[Token], nesting: &Nesting, depth: usize) {
        while let [first, ..] = tokens
            && depth < MAX_NESTING
        {
            let (groups, rest) = attribute::leading(tokens);
            let metas = unwrapped(&groups);
            if let Some(last) = groups.last() {
                let item = &rest[..length(rest)];
                let name = item
                    .windows(2)
                    .find(|pair| pair[0].is("fn"))
                    .and_then(|pair| pair[1].word());
                self.items.push(Attributed {
                    range: first.start..item.last().unwrap_or(last).end(),
                    attributes: metas.iter().map(|meta| Attribute::of(meta)).collect(),
                    function: name.map(str::to_owned),
                    nesting: nesting.clone(),
                });
            }
            tokens = self.step(&metas, after_visibility(rest), nesting, depth + 1);
        }
    }

    /// Reads at least one token, and returns the rest.
    fn step<'t, 'a>(
        &mut self,
        metas: &[Vec<Token>],
        tokens: &'t [Token<'a>],
        nesting: &Nesting,
        depth: usize,
    ) -> &'t [Token<'a>] {
        let in_macro = |name: &str| nesting.inside(Enclosure::Macro(name.to_owned()));
        let link = |name: &Token, module, paths| Link {
            range: name.start..name.end(),
            nesting: nesting.clone(),
            module,
            paths,
        };
        match tokens {
            [keyword, name, end, rest @ ..] if keyword.is("mod") && name.class == Class::Word => {
                let paths: Vec<_> = metas
                    .iter()
                    .filter_map(|meta| attribute::stated_path(meta))
                    .collect();
                let module = name.word().map(str::to_owned);
                if end.class == Class::Group {
                    let mut inner = nesting.clone();
                    inner.modules.extend(module);
                    inner.paths.push(paths.into_iter().next());
                    self.read(&end.contents(), &inner, depth);
                } else {
                    self.links.push(link(name, module, paths));
                }
                rest
            }
            [keyword, _, _, rules, rest @ ..]
                if keyword.is("macro_rules") && rules.class == Class::Group =>
            {
                self.read(&rules.contents(), &in_macro(keyword.text), depth);
                rest
            }
            [name, bang, group, rest @ ..]
                if name.class == Class::Word && bang.is("!") && group.class == Class::Group =>
            {
                let arguments = group.contents();
                if name.is("include")
                    && let Some(path) = arguments.first().and_then(Token::string)
                {
                    self.links.push(link(name, None, vec![path]));
                }
                self.read(&arguments, &in_macro(name.text), depth);
                rest
            }
            [first, rest @ ..] => {
                if first.class == Class::Group {
                    self.read(&first.contents(), &nesting.inside(Enclosure::Block), depth);
                } else if let [keyword, new, ..] = rest
                    && keyword.is("as")
                    && let (Some(old), Some(new)) = (first.word(), new.word())
                {
                    self.renames.push((old.to_owned(), new.to_owned()));
                }
                rest
            }
            [] => tokens,
        }
    }
}

/// The attributes, taken out of their `cfg_attr`s whatever the predicates.
fn unwrapped<'a>(groups: &[Token<'a>]) -> Vec<Vec<Token<'a>>> {
    let mut pending: Vec<_> = groups
        .iter()
        .rev()
        .map(|group| (group.contents(), 0))
        .collect();
    let mut metas = Vec::new();
    while let Some((meta, depth)) = pending.pop() {
        match &meta[..] {
            [name, group] if name.is("cfg_attr") && depth < MAX_NESTING => {
                let arguments = group.contents();
                let inner = scan::separated(&arguments).into_iter().skip(1).rev();
                pending.extend(inner.map(|meta| (meta.to_vec(), depth + 1)));
            }
            _ => metas.push(meta),
        }
    }
    metas
}

/// A field or an unfinished item ends at the next attribute.
fn length(tokens: &[Token]) -> usize {
    let next_attribute = tokens.iter().position(|token| token.is("#"));
    let tokens = &tokens[..next_attribute.unwrap_or(tokens.len())];
    // Its keyword may be the `const` of `const fn`.
    let keyword = usize::from(attribute::name(tokens) == "const");
    keyword + super::outline::item_length(&tokens[keyword..])
}

impl Attribute {
    fn of(meta: &[Token]) -> Self {
        let arguments = meta.last().map(Token::contents).unwrap_or_default();
        let argument = |tokens: &[Token]| {
            Some((
                tokens[0].word()?.to_owned(),
                tokens.get(2).and_then(Token::string),
            ))
        };
        Self {
            name: super::import::Path::leading(meta).last().to_owned(),
            arguments: scan::separated(&arguments)
                .into_iter()
                .filter_map(argument)
                .collect(),
        }
    }
}

impl Nesting {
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
