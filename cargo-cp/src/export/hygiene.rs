//! Keeps the meaning of the user's names inside the module of a function's tests.

use std::collections::HashSet;

use cp_lang::tokens::text_of;
use proc_macro2::{Group, Spacing, TokenStream, TokenTree};
use quote::quote;

pub struct Hygiene {
    /// Every word of the function, and the names that have been handed out.
    taken: HashSet<String>,
    tests: HashSet<String>,
}

impl Hygiene {
    pub fn new(source: &str, tests: HashSet<String>) -> Self {
        let words = source.split(|c: char| !unicode_ident::is_xid_continue(c));
        let taken = words.map(str::to_owned).collect();
        Self { taken, tests }
    }

    /// A name that hides none of the user's.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{number}");
        }
        name
    }

    /// `tokens`, as they must be written inside the module.
    pub fn spell(&self, tokens: &TokenStream) -> String {
        text_of(&self.lowered(tokens.clone()))
    }

    fn lowered(&self, tokens: TokenStream) -> TokenStream {
        let tokens = Vec::from_iter(tokens);
        let is_joint_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ':' && p.spacing() == Spacing::Joint);
        let lower = |(index, token): (usize, &TokenTree)| {
            let next = tokens.get(index + 1);
            let is_inside_path = index >= 2 && is_joint_colon(&tokens[index - 2]);
            let is_member = index >= 1 && tokens[index - 1].to_string() == ".";
            let (has_path, is_call) = (
                next.is_some_and(is_joint_colon),
                matches!(next, Some(TokenTree::Group(_))),
            );
            match token {
                TokenTree::Group(group) => {
                    TokenTree::from(Group::new(group.delimiter(), self.lowered(group.stream())))
                        .into()
                }
                TokenTree::Ident(word) if !is_inside_path => match word.to_string().as_str() {
                    "self" if has_path => quote!(super),
                    "super" if has_path => quote!(super::super),
                    name if is_call && !is_member && self.tests.contains(name) => {
                        quote!(super::#word)
                    }
                    _ => quote!(#word),
                },
                _ => quote!(#token),
            }
        };
        tokens.iter().enumerate().flat_map(lower).collect()
    }
}
