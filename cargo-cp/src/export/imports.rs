//! The imports of an exported file: none of this project, and none that only specifications used.

use std::ops::Range;

use cp_lang::tokens::unraw;
use proc_macro2::Ident;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Item, ItemUse, UseTree, Visibility};

use super::attributes::is_for_tests;
use super::mentions::Mentions;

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
    let is_for_tests = is_test_code || is_for_tests(&import.attrs);
    let is_lost = |name: &String| !after.words.contains(name) && !before.imported.contains(name);
    let is_unmentioned = |tree: &UseTree| match bound_name(tree) {
        Some(name) => {
            !after.words.contains(&name) && (is_for_tests || before.words.contains(&name))
        }
        None if matches!(tree, UseTree::Glob(_)) => {
            is_for_tests && before.items.iter().any(is_lost)
        }
        None => is_for_tests,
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

pub fn leaves(tree: &UseTree) -> Vec<&UseTree> {
    match tree {
        UseTree::Path(path) => leaves(&path.tree),
        UseTree::Group(group) => group.items.iter().flat_map(leaves).collect(),
        leaf => vec![leaf],
    }
}

/// `None` for a glob, and for `self` or `_`, which are treated alike.
pub fn bound_name(leaf: &UseTree) -> Option<String> {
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
