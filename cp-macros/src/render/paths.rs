//! Keeps the meaning of the user's tokens where the expansion puts them.

use std::collections::BTreeSet;

use cp_lang::tokens::unraw;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::Expr;

/// `tokens` as they must be written one module further down.
pub(super) fn from_child(tokens: &TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let mut rewritten = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                rewritten.extend([regrouped(group, from_child(&group.stream()))]);
            }
            TokenTree::Ident(word) if starts_path(&tokens, index) && word == "self" => {
                rewritten.extend([TokenTree::from(Ident::new("super", word.span()))]);
            }
            TokenTree::Ident(word) if starts_path(&tokens, index) && word == "super" => {
                rewritten.extend(quote_spanned!(word.span()=> super::#word));
            }
            _ => rewritten.extend([token.clone()]),
        }
    }
    rewritten
}

/// The place of `span`, as part of the expansion. Errors and editors find the user's token there,
/// but lints pass over it. An `allow` would not do: under `forbid` it is an error.
pub(super) fn generated(span: Span) -> Span {
    Span::call_site().located_at(span)
}

pub(super) fn generated_ident(ident: &Ident) -> Ident {
    let mut ident = match ident.to_string().as_str() {
        "$crate" => return ident.clone(),
        // A keyword in this crate's edition, which the token is about to get.
        "gen" => Ident::new_raw("gen", ident.span()),
        _ => ident.clone(),
    };
    ident.set_span(generated(ident.span()));
    ident
}

/// `tokens` with [`generated`] spans. Variables then match by name alone, as they do for the
/// solver, whichever `macro_rules!` wrote them.
pub(super) fn generated_tokens(tokens: &TokenStream) -> TokenStream {
    let convert = |mut token: TokenTree| {
        match &token {
            TokenTree::Ident(ident) => return generated_ident(ident).into(),
            TokenTree::Group(group) => token = regrouped(group, generated_tokens(&group.stream())),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
        token.set_span(generated(token.span()));
        token
    };
    tokens.clone().into_iter().map(convert).collect()
}

/// The compiler ignores invisible brackets that a procedural macro made, so `$sum * 2` needs real ones.
pub(super) fn regrouped(group: &Group, tokens: TokenStream) -> TokenTree {
    let is_loose = || match syn::parse2(tokens.clone()) {
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_)) => true,
        Ok(Expr::Unary(unary)) => !matches!(*unary.expr, Expr::Lit(_)),
        _ => false,
    };
    let (delimiter, span) = match group.delimiter() {
        Delimiter::None if is_loose() => (Delimiter::Parenthesis, generated(group.span())),
        delimiter => (delimiter, group.span()),
    };
    let mut regrouped = Group::new(delimiter, tokens);
    regrouped.set_span(span);
    regrouped.into()
}

/// Whether `tokens` call a macro, or have an attribute, which may be one.
pub(super) fn has_macro(tokens: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    tokens.iter().enumerate().any(|(index, token)| {
        let TokenTree::Group(group) = token else {
            return false;
        };
        let before = index.wrapping_sub(1);
        let is_call = is_punct(&tokens, before, '!')
            && matches!(tokens.get(index.wrapping_sub(2)), Some(TokenTree::Ident(_)));
        is_call || is_punct(&tokens, before, '#') || has_macro(&group.stream())
    })
}

/// Every identifier in `tokens`.
pub(super) fn words(tokens: TokenStream) -> BTreeSet<String> {
    let (mut words, mut pending) = (BTreeSet::new(), vec![tokens]);
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) => words.extend([unraw(&word)]),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }
    words
}

/// Whether the token at `index` is the first of several segments.
pub(super) fn starts_path(tokens: &[TokenTree], index: usize) -> bool {
    is_separator(tokens, index + 1)
        && !is_punct(tokens, index + 3, '<')
        && !is_separator(tokens, index.wrapping_sub(2))
}

pub(super) fn is_punct(tokens: &[TokenTree], index: usize, symbol: char) -> bool {
    matches!(tokens.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == symbol)
}

pub(super) fn is_separator(tokens: &[TokenTree], index: usize) -> bool {
    is_punct(tokens, index, ':') && is_punct(tokens, index.wrapping_add(1), ':')
}
