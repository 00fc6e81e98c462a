//! Replaces the full paths that a draft is verified with by short names and `use` lines.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use itertools::Itertools;
use proc_macro2::{Spacing, TokenStream, TokenTree};

/// Names that the file has a use for, beside its helpers and the prelude's traits.
const TAKEN: &str = "Option Some None Result Ok Err String Vec Box Debug";

/// The traits in the prelude of every edition.
const PRELUDE: &str = "Default From Into Iterator DoubleEndedIterator ExactSizeIterator IntoIterator \
    Extend Clone PartialEq PartialOrd Eq Ord AsRef AsMut ToString ToOwned";

/// A type without the modules in its paths, for a message.
pub fn shortened(written: &str) -> String {
    let pieces = written.split_inclusive(|it: char| !it.is_alphanumeric() && !"_:".contains(it));
    pieces
        .map(|it| it.rsplit("::").next().unwrap_or_default())
        .collect()
}

/// Gives the `use` lines and the text. `importable` has the paths of the user's items.
pub fn imported(text: &str, importable: &BTreeSet<String>) -> (String, String) {
    let (mut paths, mut bare) = (Vec::new(), BTreeSet::new());
    scan(
        text.parse().unwrap_or_default(),
        text,
        &mut paths,
        &mut bare,
    );
    let item_of = |path: &str| {
        let ends = path.match_indices("::").map(|it| it.0).chain([path.len()]);
        let is_standard =
            |it: &str| it.starts_with("::std::") && last(it).starts_with(char::is_uppercase);
        ends.map(|end| &path[..end])
            .find(|it| importable.contains(*it) || is_standard(it))
            .map(str::to_owned)
    };
    let is_in_prelude = |path: &str| {
        path.starts_with("::std::") && PRELUDE.split_whitespace().any(|it| it == last(path))
    };
    let items: BTreeSet<String> = paths
        .iter()
        .filter_map(|it| item_of(&text[it.clone()]))
        .collect();
    let is_free = |item: &String| {
        let is_known = TAKEN
            .split(' ')
            .chain(PRELUDE.split_whitespace())
            .chain(super::helpers::NAMES)
            .any(|it| it == last(item));
        is_in_prelude(item)
            || !is_known
                && !bare.contains(last(item))
                && items.iter().filter(|it| last(it) == last(item)).count() == 1
    };
    let (mut shortened, mut position) = (String::new(), 0);
    for range in &paths {
        let skipped = match item_of(&text[range.clone()]).filter(is_free) {
            Some(item) => item.len() - last(&item).len(),
            None if text[range.clone()].starts_with("::") => 2,
            None => 0,
        };
        shortened += &text[position..range.start];
        position = range.start + skipped;
    }
    let mut by_module: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for item in items.iter().filter(|it| is_free(it) && !is_in_prelude(it)) {
        let (module, name) = item
            .trim_start_matches("::")
            .rsplit_once("::")
            .unwrap_or_default();
        by_module.entry(module).or_default().push(name);
    }
    let line = |(module, names): (&&str, &Vec<&str>)| match names[..] {
        [only] => format!("use {module}::{only};\n"),
        _ => format!("use {module}::{{{}}};\n", names.join(", ")),
    };
    (
        by_module.iter().map(line).join(""),
        shortened + &text[position..],
    )
}

fn last(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or_default()
}

/// Finds the paths that start with `::` or `crate::`, and the words that are in none.
fn scan(
    tokens: TokenStream,
    text: &str,
    paths: &mut Vec<Range<usize>>,
    bare: &mut BTreeSet<String>,
) {
    for token in tokens {
        let start = token.span().byte_range().start;
        if paths.last().is_some_and(|it| start < it.end) {
            continue;
        }
        let is_start = match &token {
            TokenTree::Group(group) => {
                scan(group.stream(), text, paths, bare);
                false
            }
            TokenTree::Ident(word) => {
                bare.insert(word.to_string());
                word == "crate"
            }
            TokenTree::Punct(punct) => {
                let continues =
                    text[..start].ends_with(|it: char| it.is_alphanumeric() || "_>:".contains(it));
                punct.as_char() == ':' && punct.spacing() == Spacing::Joint && !continues
            }
            TokenTree::Literal(_) => false,
        };
        if is_start {
            let length =
                text[start..].find(|it: char| !it.is_alphanumeric() && !"_:#".contains(it));
            paths.push(start..start + length.unwrap_or(text.len() - start));
        }
    }
}
