//! Removes attributes from an item's tokens without parsing the item.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::{PARAMETER_MARKS, STATEMENTS};
use crate::tokens;

/// `item` without the attributes that make up a specification.
pub fn without_specification(item: TokenStream) -> TokenStream {
    retain_attributes(item, &mut |attribute| {
        let name = first_word(attribute);
        !STATEMENTS.contains(&name.as_str()) && !PARAMETER_MARKS.contains(&name.as_str())
    })
}

/// Keeps each attribute of the item or of a parameter for whose content `keep` holds.
pub(super) fn retain_attributes(
    item: TokenStream,
    keep: &mut dyn FnMut(&TokenStream) -> bool,
) -> TokenStream {
    let outer = retain_at_top(item, keep).into_iter();
    let in_parameters = |token: TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
            let kept = retain_at_top(group.stream(), keep).into_iter().collect();
            let mut parameters = Group::new(Delimiter::Parenthesis, kept);
            parameters.set_span(group.span());
            parameters.into()
        }
        other => other,
    };
    outer.map(in_parameters).collect()
}

fn retain_at_top(
    tokens: TokenStream,
    keep: &mut dyn FnMut(&TokenStream) -> bool,
) -> Vec<TokenTree> {
    let mut kept = Vec::new();
    for token in tokens {
        match (kept.last(), &token) {
            (Some(TokenTree::Punct(hash)), TokenTree::Group(attribute))
                if hash.as_char() == '#' && !keep(&attribute.stream()) =>
            {
                kept.pop();
            }
            _ => kept.push(token),
        }
    }
    kept
}

/// An attribute's name, which `macro_rules!` may have wrapped in invisible brackets.
pub(super) fn first_word(attribute: &TokenStream) -> String {
    let mut first = attribute.clone().into_iter().next();
    while let Some(TokenTree::Group(group)) = &first {
        first = group.stream().into_iter().next();
    }
    match first {
        Some(TokenTree::Ident(word)) => tokens::unraw(&word),
        _ => String::new(),
    }
}
