//! What a macro's definition or call shows of the items that it may make.

use std::collections::BTreeSet;

use super::import::{GLOB, imports};
use super::scan::{Class, MAX_NESTING, Token};

#[derive(Default)]
pub struct Mentions {
    pub words: BTreeSet<String>,
    /// The names after `struct`, `const` and the like, outside other items.
    pub defined: BTreeSet<String>,
    /// Whether such a name comes from an argument, as in `struct $name`.
    pub defines_arguments: bool,
    /// The macros that it calls outside items.
    pub calls: BTreeSet<String>,
}

impl Mentions {
    pub fn of(tokens: &[Token]) -> Self {
        let mut mentions = Self::default();
        mentions.read(tokens, true, 0);
        mentions
    }

    fn read(&mut self, tokens: &[Token], is_outside_items: bool, depth: usize) {
        // Whether the next braces are the body of an item, whose names stay inside it.
        let mut is_in_header = false;
        for (index, token) in tokens.iter().enumerate() {
            if token.class == Class::Group && depth < MAX_NESTING {
                self.read(
                    &token.contents(),
                    is_outside_items && !is_in_header,
                    depth + 1,
                );
            }
            if token.is(";") || token.is_group(b'{') {
                is_in_header = false;
            }
            let Some(word) = token.word() else { continue };
            self.words.insert(word.to_owned());
            let rest = &tokens[index + 1..];
            let Some(next) = rest.iter().find(|next| !next.is("mut") && !next.is("ref")) else {
                continue;
            };
            if !is_outside_items || is_in_header {
                continue;
            }
            match word {
                "struct" | "enum" | "union" | "type" | "trait" | "const" | "static" | "fn"
                | "mod"
                    if !next.is("fn") =>
                {
                    self.defined.extend(next.word().map(str::to_owned));
                    self.defines_arguments |= next.is("$") || next.is_group(b'[');
                    is_in_header = true;
                }
                "impl" => is_in_header = true,
                "use" => {
                    let tree = rest.split(|token| token.is(";")).next().unwrap_or(rest);
                    self.defines_arguments |= tree.iter().any(|token| token.text.contains('$'));
                    self.defined
                        .extend(imports(tree).into_iter().map(|(name, _)| name));
                }
                _ if next.is("!") => drop(self.calls.insert(word.to_owned())),
                _ => {}
            }
        }
    }

    pub fn imports_glob(&self) -> bool {
        self.defined.contains(GLOB)
    }
}
