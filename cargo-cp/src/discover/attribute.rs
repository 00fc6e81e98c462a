//! Attributes as raw tokens, and the `cfg_attr` expansion that the compiler does before a macro runs.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote_spanned;

#[derive(Clone)]
pub struct Attribute {
    /// What stands between the square brackets.
    pub meta: Vec<TokenTree>,
    pub span: Span,
}

impl Attribute {
    /// Reads the outer attributes that `tokens` start with, and returns the rest.
    pub fn leading(mut tokens: &[TokenTree]) -> (Vec<Self>, &[TokenTree]) {
        let mut attributes = Vec::new();
        while let [pound, TokenTree::Group(group), rest @ ..] = tokens
            && is_punct(pound, '#')
            && group.delimiter() == Delimiter::Bracket
        {
            let span = pound.span().join(group.span()).unwrap_or(group.span());
            attributes.push(Self {
                meta: contents(group),
                span,
            });
            tokens = rest;
        }
        (attributes, tokens)
    }

    /// The segments of its path.
    pub fn path(&self) -> Vec<String> {
        let path = self
            .meta
            .iter()
            .take_while(|token| matches!(token, TokenTree::Ident(_)) || is_punct(token, ':'));
        path.filter_map(word).collect()
    }

    pub fn is(&self, name: &str) -> bool {
        self.path() == [name]
    }

    pub fn arguments(&self) -> TokenStream {
        match self.meta.last() {
            Some(TokenTree::Group(group)) => group.stream(),
            _ => TokenStream::new(),
        }
    }

    pub fn tokens(&self) -> TokenStream {
        let meta = &self.meta;
        quote_spanned!(self.span=> #[#(#meta)*])
    }
}

/// An attribute, and the predicates of the `cfg_attr`s around it.
pub struct Conditional {
    pub attribute: Attribute,
    pub predicates: Vec<Vec<TokenTree>>,
}

/// Takes attributes out of their `cfg_attr`s.
pub fn unwrap(attributes: &[Attribute]) -> Vec<Conditional> {
    let mut unwrapped = Vec::new();
    for attribute in attributes {
        if !attribute.is("cfg_attr") {
            unwrapped.push(Conditional {
                attribute: attribute.clone(),
                predicates: Vec::new(),
            });
        } else if let [predicate, metas @ ..] = &split(attribute.arguments())[..] {
            let inner = |meta: &Vec<TokenTree>| Attribute {
                meta: meta.clone(),
                span: attribute.span,
            };
            for mut conditional in unwrap(&metas.iter().map(inner).collect::<Vec<_>>()) {
                conditional.predicates.push(predicate.clone());
                unwrapped.push(conditional);
            }
        }
    }
    unwrapped
}

/// Whether a predicate holds in a plain `cargo test` on this machine.
pub fn holds(predicate: &[TokenTree], features: &BTreeSet<String>) -> bool {
    let predicate: TokenStream = predicate.iter().cloned().collect();
    cp_source::holds_in_tests(&predicate.to_string(), features)
}

fn split(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let parts = tokens.split(|token| is_punct(token, ','));
    parts
        .filter(|part| !part.is_empty())
        .map(<[_]>::to_vec)
        .collect()
}

pub fn contents(group: &Group) -> Vec<TokenTree> {
    group.stream().into_iter().collect()
}

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

pub fn is_word(token: &TokenTree, expected: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == expected)
}

/// An identifier without `r#`.
fn word(token: &TokenTree) -> Option<String> {
    match token {
        TokenTree::Ident(ident) => Some(cp_lang::tokens::unraw(ident)),
        _ => None,
    }
}
