//! The imports of an exported file: none of this project, and none that only specifications used.

use std::collections::HashSet;
use std::ops::Range;

use cp_lang::tokens::unraw;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Item, ItemUse, UseTree, Visibility};

use super::attributes::is_for_tests;

const PRELUDE_MACROS: &str = "assert assert_eq assert_ne cfg column compile_error concat dbg \
    debug_assert debug_assert_eq debug_assert_ne env eprint eprintln file format format_args \
    include include_bytes include_str line matches module_path option_env panic print println \
    stringify thread_local todo unimplemented unreachable vec write writeln";

/// `None` for an import of nothing of ours.
pub fn without_runtime(import: &ItemUse) -> Option<String> {
    let is_ours = |name: &Ident| name == "cp_runtime" || name == "cp_test";
    let is_removed = |tree: &UseTree| match tree {
        UseTree::Name(name) => is_ours(&name.ident),
        UseTree::Rename(name) => is_ours(&name.ident),
        UseTree::Path(path) => path.ident == "cp_runtime",
        UseTree::Glob(_) | UseTree::Group(_) => false,
    };
    without(import, &is_removed)
}

/// The names of the prelude's macros that `items` import from elsewhere.
pub fn shadowed_macros(items: &[Item]) -> Vec<String> {
    let mut names = Vec::new();
    for item in items {
        if let Item::Use(import) = item
            && !import.attrs.iter().any(|it| it.path().is_ident("cfg"))
            && !matches!(&import.tree, UseTree::Path(path) if path.ident == "std" || path.ident == "core")
        {
            names.extend(leaves(&import.tree).into_iter().filter_map(bound_name));
        }
    }
    names.retain(|name| PRELUDE_MACROS.split(' ').any(|known| known == name));
    names
}

/// Edits for the imports of the `exported` file that may have lost their last use since `original`.
/// A name that nothing mentions any more goes. Only the compiler can tell whether a glob is used, or
/// a name that may be a trait's, so those stay, without a warning.
pub fn tidy(
    original: &syn::File,
    exported: &syn::File,
    is_test_code: bool,
) -> Vec<(Range<usize>, String)> {
    let mut edits = Vec::new();
    tidy_module(&original.items, &exported.items, is_test_code, &mut edits);
    edits.sort_by_key(|(bytes, _)| bytes.start);
    edits
}

fn tidy_module(
    original: &[Item],
    exported: &[Item],
    is_test_code: bool,
    edits: &mut Vec<(Range<usize>, String)>,
) {
    let (before, after) = (Mentions::of(original), Mentions::of(exported));
    if before.words.is_subset(&after.words) {
        return;
    }
    for item in exported {
        match item {
            Item::Use(import) => edits.extend(tidied(import, &before, &after, is_test_code)),
            Item::Mod(module) => {
                let namesake = original.iter().find_map(|item| match item {
                    Item::Mod(other) if other.ident == module.ident => other.content.as_ref(),
                    _ => None,
                });
                if let (Some((_, original)), Some((_, exported))) = (namesake, &module.content) {
                    tidy_module(
                        original,
                        exported,
                        is_test_code || is_for_tests(&module.attrs),
                        edits,
                    );
                }
            }
            _ => {}
        }
    }
}

fn tidied(
    import: &ItemUse,
    before: &Mentions,
    after: &Mentions,
    is_test_code: bool,
) -> Option<(Range<usize>, String)> {
    let is_allowed =
        |attribute: &syn::Attribute| attribute.to_token_stream().to_string().contains("unused");
    if matches!(import.vis, Visibility::Public(_)) || import.attrs.iter().any(is_allowed) {
        return None;
    }
    let is_private = matches!(import.vis, Visibility::Inherited) && !after.has_outer_modules;
    // What other builds compile too cannot have been imported for the conditions alone.
    let is_unmentioned = |tree: &UseTree| match bound_name(tree) {
        Some(name) => {
            !after.words.contains(&name) && (is_test_code || before.words.contains(&name))
        }
        None => is_test_code || is_for_tests(&import.attrs),
    };
    let is_removed = |tree: &UseTree| {
        bound_name(tree).is_some_and(|name| {
            let may_be_trait =
                name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
            is_private
                && before.words.contains(&name)
                && !after.words.contains(&name)
                && !may_be_trait
        })
    };
    let is_doubtful =
        (leaves(&import.tree).into_iter()).any(|leaf| is_unmentioned(leaf) && !is_removed(leaf));
    let bytes = import.span().byte_range();
    let allowance = if is_doubtful {
        "#[allow(unused_imports)]\n"
    } else {
        ""
    };
    match without(import, &is_removed) {
        Some(rest) => Some((bytes, format!("{allowance}{rest}"))),
        None => is_doubtful.then(|| (bytes.start..bytes.start, allowance.to_owned())),
    }
}

/// The words of a module and of those within it, but for the names that its own imports bind.
#[derive(Default)]
struct Mentions {
    words: HashSet<String>,
    /// Whether a module in another file may use its imports.
    has_outer_modules: bool,
}

impl Mentions {
    fn of(items: &[Item]) -> Self {
        let mut mentions = Self::default();
        for item in items {
            match item {
                Item::Use(import) => mentions.add_roots(&import.tree),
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

fn leaves(tree: &UseTree) -> Vec<&UseTree> {
    match tree {
        UseTree::Path(path) => leaves(&path.tree),
        UseTree::Group(group) => group.items.iter().flat_map(leaves).collect(),
        leaf => vec![leaf],
    }
}

/// `None` for a glob, and for `self` or `_`, which are treated alike.
fn bound_name(leaf: &UseTree) -> Option<String> {
    let name = match leaf {
        UseTree::Name(name) => &name.ident,
        UseTree::Rename(name) => &name.rename,
        _ => return None,
    };
    (name != "self" && name != "_").then(|| unraw(name))
}

/// The text of what is left of an import. `None` if that is all of it.
fn without(import: &ItemUse, is_removed: &dyn Fn(&UseTree) -> bool) -> Option<String> {
    let Some(tree) = pruned(&import.tree, is_removed) else {
        return Some(String::new());
    };
    let rest = ItemUse {
        tree,
        ..import.clone()
    };
    let rest = rest.to_token_stream().to_string();
    (rest != import.to_token_stream().to_string()).then_some(rest)
}

fn pruned(tree: &UseTree, is_removed: &dyn Fn(&UseTree) -> bool) -> Option<UseTree> {
    let mut tree = Some(tree).filter(|tree| !is_removed(tree))?.clone();
    match &mut tree {
        UseTree::Path(path) => *path.tree = pruned(&path.tree, is_removed)?,
        UseTree::Group(group) => {
            let kept: Vec<UseTree> = group
                .items
                .iter()
                .filter_map(|it| pruned(it, is_removed))
                .collect();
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
