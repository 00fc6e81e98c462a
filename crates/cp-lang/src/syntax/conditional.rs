//! `#[cfg(..)]` and `#[cfg_attr(..)]` on a choice, a value or an example.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{Attribute, Meta, Token};

use super::{Reader, arguments_of, expected, mistake, separated};
use crate::declaration::{Code, Conditional, Effect, Marks};
use crate::error::Result;

impl Reader {
    pub(super) fn cfg(&mut self, mark: &Attribute, marks: &mut Marks) -> Result<()> {
        let predicate = arguments_of(mark, "cfg(unix)", |input| self.predicate(input))?;
        marks.conditionals.push(Conditional {
            predicate,
            effect: Effect::Exists,
        });
        Ok(())
    }

    pub(super) fn cfg_attr(&mut self, mark: &Attribute, marks: &mut Marks) -> Result<()> {
        arguments_of(mark, "cfg_attr(miri, ignore)", |input| {
            let predicate = self.predicate(input)?;
            separated(input, |input| {
                let meta: Meta = input.parse()?;
                let effect = if meta.path().is_ident("ignore") {
                    Effect::Ignore(meta.to_token_stream())
                } else if meta.path().is_ident("should_panic") {
                    Effect::ShouldPanic(meta.to_token_stream())
                } else {
                    let message =
                        "this mark cannot be conditional: the suite would depend on the build";
                    let help = "`cfg_attr` takes `ignore` and `should_panic` here";
                    return Err(mistake(meta, message, help));
                };
                let predicate = predicate.clone();
                marks.conditionals.push(Conditional { predicate, effect });
                Ok(())
            })
        })
    }

    /// Reads past the next comma. The compiler checks the predicate where it is passed on.
    fn predicate(&mut self, input: ParseStream<'_>) -> Result<Code> {
        let mut tokens = TokenStream::new();
        while !input.is_empty() && !input.peek(Token![,]) {
            tokens.extend([input.parse::<TokenTree>()?]);
        }
        if tokens.is_empty() {
            return Err(expected(input, "a predicate", "write one such as `unix`"));
        }
        input.parse::<Option<Token![,]>>()?;
        Ok(self.code(tokens))
    }
}

/// The name of the first attribute within a `cfg_attr` that is one of `wanted`.
pub(super) fn held_in(attribute: &TokenStream, wanted: &[&str]) -> Option<proc_macro2::Ident> {
    let tokens: Vec<TokenTree> = attribute.clone().into_iter().collect();
    let [TokenTree::Ident(name), TokenTree::Group(arguments), ..] = &tokens[..] else {
        return None;
    };
    let arguments: Vec<TokenTree> = arguments.stream().into_iter().collect();
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ',');
    let mut held = arguments
        .split(is_comma)
        .skip(1)
        .filter(|_| name == "cfg_attr");
    held.find_map(|meta| match meta.first()? {
        TokenTree::Ident(word) if wanted.iter().any(|name| word == name) => Some(word.clone()),
        _ => held_in(&meta.iter().cloned().collect(), wanted),
    })
}
