//! Flattens a `use` tree: `use a::{self, b as c, d::*}` has three imports.

use super::scan::{MAX_NESTING, Token, separated};

#[derive(Clone, Default)]
pub struct Path {
    /// Whether it starts with `::`.
    pub is_global: bool,
    pub segments: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Import {
    pub path: Path,
    /// `a::{self}` imports a module or a type, and never a value.
    pub is_type_only: bool,
}

/// The name under which glob imports are filed.
pub const GLOB: &str = "*";

/// Each import of a tree, with the name that it binds.
pub fn imports(tree: &[Token]) -> Vec<(String, Import)> {
    let mut found = Vec::new();
    collect(tree, Path::default(), MAX_NESTING, &mut found);
    found
}

fn collect(tree: &[Token], mut path: Path, depth: usize, found: &mut Vec<(String, Import)>) {
    let mut name = None;
    for (index, token) in tree.iter().enumerate() {
        match token.text {
            ":" => path.is_global |= path.segments.is_empty(),
            GLOB => name = Some(GLOB),
            "as" => {
                name = tree.get(index + 1).and_then(Token::word);
                break;
            }
            _ if token.is_group(b'{') && depth > 0 => {
                for branch in separated(&token.contents()) {
                    collect(branch, path.clone(), depth - 1, found);
                }
                return;
            }
            _ => path.segments.extend(token.word().map(str::to_owned)),
        }
    }
    let is_type_only = matches!(&path.segments[..], [_, .., last] if last == "self");
    if is_type_only {
        path.segments.pop();
    }
    if let Some(name) = name.or(path.segments.last().map(String::as_str)) {
        found.push((name.to_owned(), Import { path, is_type_only }));
    }
}

impl Path {
    /// The path that `tokens` start with, up to its generic arguments.
    pub fn leading(tokens: &[Token]) -> Self {
        let is_global = tokens.first().is_some_and(|token| token.is(":"));
        let mut segments = Vec::new();
        for step in tokens
            .get(if is_global { 2 } else { 0 }..)
            .unwrap_or_default()
            .chunks(3)
        {
            let Some(word) = step[0].word() else { break };
            segments.push(word.to_owned());
            if !matches!(step, [_, first, second] if first.is(":") && second.is(":")) {
                break;
            }
        }
        Self {
            is_global,
            segments,
        }
    }

    pub fn of(path: &syn::Path) -> Self {
        let name = |segment: &syn::PathSegment| {
            segment
                .ident
                .to_string()
                .trim_start_matches("r#")
                .to_owned()
        };
        Self {
            is_global: path.leading_colon.is_some(),
            segments: path.segments.iter().map(name).collect(),
        }
    }

    pub fn join(&self, name: &str) -> Self {
        let mut path = self.clone();
        path.segments.push(name.to_owned());
        path
    }

    pub fn last(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }
}
