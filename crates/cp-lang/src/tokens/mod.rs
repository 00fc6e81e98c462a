//! Questions about raw tokens, answered without parsing them.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream, TokenTree};

mod depth;
mod spacing;

pub(crate) use depth::check_brackets;
pub use depth::check_depth;
pub use spacing::text_of;

/// An identifier's text without `r#`.
pub fn unraw(ident: &Ident) -> String {
    let text = ident.to_string();
    text.strip_prefix("r#").map(str::to_owned).unwrap_or(text)
}

/// The text of an identifier, with `r#` if it is a keyword.
pub(crate) fn escaped(name: &str) -> String {
    // `gen` is a keyword only since edition 2024.
    if name == "gen" || name.is_ascii() && syn::parse_str::<Ident>(name).is_err() {
        format!("r#{name}")
    } else {
        name.to_owned()
    }
}

/// Adds every identifier that could name a variable, so no field, method or path segment.
pub fn collect_variables(tokens: &TokenStream, names: &mut BTreeSet<String>) {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let is = |index: usize, symbol: char| matches!(tokens.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == symbol);
    for (index, token) in tokens.iter().enumerate() {
        let (before, two_before) = (index.wrapping_sub(1), index.wrapping_sub(2));
        let is_member = is(before, '.') && !is(two_before, '.');
        let is_segment =
            is(before, ':') && is(two_before, ':') || is(index + 1, ':') && is(index + 2, ':');
        match token {
            TokenTree::Group(group) => {
                if is(before, '!')
                    && tokens
                        .get(two_before)
                        .is_some_and(|it| it.to_string() == "format")
                {
                    let template = group.stream().into_iter().next();
                    names.extend(captures(
                        &template.map(|it| it.to_string()).unwrap_or_default(),
                    ));
                }
                collect_variables(&group.stream(), names);
            }
            TokenTree::Ident(ident) if !is_member && !is_segment => {
                names.insert(unraw(ident));
            }
            _ => {}
        }
    }
}

/// The words in the holes of a format string, among which are the variables that it captures.
pub fn captures(template: &str) -> impl Iterator<Item = String> {
    let holes = (template.split('{').skip(1)).filter_map(|rest| rest.split_once('}'));
    let words = holes.flat_map(|(hole, _)| hole.split([':', '.', '$', '<', '>', '^']));
    words
        .map(|word| word.trim_start_matches('0').to_owned())
        .filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_and_path_segments_are_no_variables() {
        let mut names = BTreeSet::new();
        let tokens = "(low..r#type).contains(&x.len()) && u8::MAX > y";
        collect_variables(&tokens.parse().unwrap(), &mut names);
        assert_eq!(Vec::from_iter(names), ["low", "type", "x", "y"]);
    }

    #[test]
    fn format_mentions_what_it_captures() {
        let mut names = BTreeSet::new();
        let tokens = r#"format!("{a}!{}", b) == "{c}""#;
        collect_variables(&tokens.parse().unwrap(), &mut names);
        assert_eq!(Vec::from_iter(names), ["a", "b", "format"]);
    }
}
