//! Which categories a function reads from its frame. A type for each of the others would be most of
//! what an expansion adds to a rebuild.

use cp_lang::declaration::Category;
use cp_lang::tokens::unraw;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::{FnArg, Pat};

use super::{Renderer, paths};
use crate::solving::is_compiler;

impl Renderer<'_> {
    /// For each category, whether the frame needs a field for it.
    pub(super) fn frame_fields(&self) -> Vec<bool> {
        // Any host but cargo's compiler may be an editor, which offers every field for completion.
        let read = is_compiler().then(|| self.categories_read()).flatten();
        read.unwrap_or_else(|| vec![true; self.declaration.categories.len()])
    }

    fn categories_read(&self) -> Option<Vec<bool>> {
        let inputs = &self.function.signature.inputs;
        let FnArg::Typed(parameter) = inputs.iter().nth(self.function.frame?)? else {
            return None;
        };
        let (attributes, body) = (&self.attributes.function, &self.function.body);
        match &*parameter.pat {
            Pat::Ident(binding) if binding.subpat.is_none() => read_in(
                quote!(#(#attributes)* #body),
                &unraw(&binding.ident),
                &self.declaration.categories,
            ),
            _ => None,
        }
    }
}

/// `None` unless every mention of `frame` is `frame.category` or a call of one of its methods.
fn read_in(tokens: TokenStream, frame: &str, categories: &[Category]) -> Option<Vec<bool>> {
    let (mut read, mut pending) = (vec![false; categories.len()], vec![tokens]);
    let field_access = format!("{frame}.");
    while let Some(tokens) = pending.pop() {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                // Some macros take code from a string or a file.
                TokenTree::Literal(text) if text.to_string().contains(&field_access) => {
                    return None;
                }
                TokenTree::Ident(word) => match unraw(word).as_str() {
                    "include" => return None,
                    word if word == frame => match member(&tokens[index + 1..])? {
                        (name, true) if name == "is_error" || name == "name" => {}
                        (name, _) => {
                            let is_named = |category: &Category| category.name.text == name;
                            read[categories.iter().position(is_named)?] = true;
                        }
                    },
                    _ => {}
                },
                TokenTree::Literal(_) | TokenTree::Punct(_) => {}
            }
        }
    }
    Some(read)
}

/// The name in `.name`, and whether it is called.
fn member(tokens: &[TokenTree]) -> Option<(String, bool)> {
    let [_, TokenTree::Ident(name), rest @ ..] = tokens else {
        return None;
    };
    let is_call = matches!(rest, [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Parenthesis);
    paths::is_punct(tokens, 0, '.').then(|| (unraw(name), is_call))
}

#[cfg(test)]
mod tests {
    use cp_lang::declaration::Name;

    use super::*;

    fn read(body: &str) -> Option<Vec<bool>> {
        let categories = ["size", "name", "type"].map(|name| Category {
            name: Name::new(name, Default::default()),
            ..Category::default()
        });
        read_in(body.parse().unwrap(), "f", &categories)
    }

    #[test]
    fn only_fields_that_are_named_are_read() {
        for (body, expected) in [
            ("f.is_error(); f.name(); print!(\"{f}\")", [false; 3]),
            ("assert!([f.size.small][0])", [true, false, false]),
            ("f.name.long && r#f.r#type.a", [false, true, true]),
        ] {
            assert_eq!(read(body), Some(expected.into()), "{body}");
        }
    }

    #[test]
    fn any_other_use_needs_every_field() {
        for body in [
            "let copy = f; copy.size",
            "check!(f, size)",
            "(&f).size",
            "f.clone().size",
            "f.sise.small",
            "f.$category",
            "render!(\"{f.size.small}\")",
            "include!(\"body.rs\")",
        ] {
            assert_eq!(read(body), None, "{body}");
        }
    }
}
