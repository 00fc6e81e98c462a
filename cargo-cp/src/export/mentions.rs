//! Which names a module mentions, as far as its tokens tell.

use std::collections::HashSet;

use cp_lang::tokens::unraw;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, UseTree};

use super::imports::{bound_name, leaves};

/// The words of a module and of those within it, but for the names that its own imports bind.
#[derive(Default)]
pub struct Mentions {
    pub words: HashSet<String>,
    /// Those that may name what a glob imports: types, constants and called functions.
    pub items: HashSet<String>,
    pub imported: HashSet<String>,
    /// Whether a module in another file may use its imports.
    pub has_outer_modules: bool,
}

impl Mentions {
    pub fn of(items: &[Item]) -> Self {
        let mut mentions = Self::default();
        for item in items {
            match item {
                Item::Use(import) => {
                    mentions.add_roots(&import.tree);
                    mentions
                        .imported
                        .extend(leaves(&import.tree).into_iter().filter_map(bound_name));
                }
                Item::Mod(module) if module.content.is_some() && !sees_parent(item) => {}
                _ => mentions.add(item.to_token_stream()),
            }
        }
        mentions
    }

    /// One import may start at another, as `use fmt::Write` does after `use std::fmt`.
    fn add_roots(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => _ = self.words.insert(unraw(&path.ident)),
            UseTree::Rename(name) => _ = self.words.insert(unraw(&name.ident)),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add_roots(tree)),
            UseTree::Name(_) | UseTree::Glob(_) => {}
        }
    }

    fn add(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.add(group.stream()),
                TokenTree::Ident(word) => {
                    self.has_outer_modules |=
                        word == "mod" && matches!(tokens.get(index + 2), Some(TokenTree::Punct(_)));
                    if may_be_item(&tokens, index) {
                        self.items.insert(unraw(word));
                    }
                    self.words.insert(unraw(word));
                }
                // A format string may name a constant, and a doc comment may link to anything.
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    let named = text.split(['{', '`']).skip(1).filter_map(|rest| {
                        rest.split(|c: char| !c.is_alphanumeric() && c != '_')
                            .next()
                    });
                    self.words.extend(named.map(str::to_owned));
                }
                TokenTree::Punct(_) => {}
            }
        }
    }
}

fn sees_parent(module: &Item) -> bool {
    let mut inner = Mentions::default();
    inner.add(module.to_token_stream());
    let text = module.to_token_stream().to_string();
    inner.has_outer_modules || text.contains("super ::") || text.contains("crate ::")
}

/// Whether the word at `index` starts a path, and is capitalised or called. An attribute is neither.
fn may_be_item(tokens: &[TokenTree], index: usize) -> bool {
    let word = tokens[index].to_string();
    let is_member = matches!(&tokens[..index], [.., TokenTree::Punct(last)] if last.as_char() == '.')
        || matches!(&tokens[..index], [.., TokenTree::Punct(first), TokenTree::Punct(_)] if first.as_char() == ':' && first.spacing() == Spacing::Joint);
    let is_called = matches!(&tokens[index + 1..], [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Parenthesis);
    let is_attribute = tokens.len() == 2 || word == "cp_test" || word == "random";
    !is_member && (word.starts_with(char::is_uppercase) || is_called && !is_attribute)
}
