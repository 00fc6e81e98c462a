//! Enums by the user's own tokens. The engine has only their text, which cannot spell `$crate`.

use cp_engine::suite::{Enum, Suite};
use cp_ir::value::Type;
use cp_lang::tokens::unraw;
use cp_lang::value::read_type;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericArgument, PathArguments};

use super::{Renderer, paths};
use crate::diagnostics;

const PLACEHOLDER: &str = "__CpEnum";

/// The enums in a parameter's type: the engine's name for each, and its tokens.
#[derive(Default)]
pub(super) struct EnumPaths(Vec<(String, TokenStream)>);

impl EnumPaths {
    pub(super) fn of(ty: &syn::Type) -> Self {
        let mut enums = Self::default();
        enums.collect(ty);
        enums
    }

    fn collect(&mut self, ty: &syn::Type) {
        match ty {
            syn::Type::Group(group) => self.collect(&group.elem),
            syn::Type::Paren(paren) => self.collect(&paren.elem),
            syn::Type::Reference(reference) => self.collect(&reference.elem),
            syn::Type::Slice(slice) => self.collect(&slice.elem),
            syn::Type::Array(array) => self.collect(&array.elem),
            syn::Type::Tuple(tuple) => tuple.elems.iter().for_each(|field| self.collect(field)),
            syn::Type::Path(path) => {
                if let Ok(Type::Enum(name)) = read_type(ty) {
                    let tokens = paths::generated_tokens(&ty.to_token_stream());
                    self.0.push((name, tokens));
                } else if let Some(last) = path.path.segments.last()
                    && let PathArguments::AngleBracketed(list) = &last.arguments
                    && let Some(GenericArgument::Type(element)) = list.args.first()
                {
                    self.collect(element);
                }
            }
            _ => {}
        }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|(known, _)| known == name)
    }

    pub(super) fn with_placeholders(&self, mut ty: Type) -> Type {
        let mut pending = vec![&mut ty];
        while let Some(ty) = pending.pop() {
            match ty {
                Type::Enum(name) => {
                    if let Some(position) = self.position(name) {
                        *name = format!("{PLACEHOLDER}{position}");
                    }
                }
                Type::Slice(inner)
                | Type::Vec(inner)
                | Type::Array(inner, _)
                | Type::Option(inner)
                | Type::Reference { to: inner, .. } => pending.push(inner),
                Type::Tuple(fields) => pending.extend(fields),
                _ => {}
            }
        }
        ty
    }

    /// Puts the user's tokens in place of each placeholder.
    pub(super) fn restore(&self, tokens: TokenStream, renderer: &Renderer<'_>) -> TokenStream {
        if self.0.is_empty() {
            return tokens;
        }
        let original = |token: Option<&TokenTree>| {
            let TokenTree::Ident(word) = token? else {
                return None;
            };
            let position: usize = word.to_string().strip_prefix(PLACEHOLDER)?.parse().ok()?;
            self.0.get(position)
        };
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let (mut rest, mut restored) = (&tokens[..], TokenStream::new());
        while let [token, after @ ..] = rest {
            // `<Placeholder>::Variant`
            if let [_, _, _, _, TokenTree::Ident(variant), after @ ..] = after
                && paths::is_punct(rest, 0, '<')
                && !paths::is_punct(&tokens, (tokens.len() - rest.len()).wrapping_sub(1), ':')
                && paths::is_separator(rest, 3)
                && let Some((_, ty)) = original(rest.get(1))
            {
                restored.extend(renderer.variant(ty, &unraw(variant)));
                rest = after;
                continue;
            }
            restored.extend(match (token, original(Some(token))) {
                (_, Some((_, path))) => path.clone(),
                (TokenTree::Group(group), _) => {
                    paths::regrouped(group, self.restore(group.stream(), renderer)).into()
                }
                _ => token.to_token_stream(),
            });
            rest = after;
        }
        restored
    }
}

/// The first whole path in `tokens` that is spelt as `wanted`.
fn mention(tokens: TokenStream, wanted: &[String]) -> Option<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_wanted = |(token, text): (&TokenTree, &String)| {
        !matches!(token, TokenTree::Group(_)) && token.to_string() == *text
    };
    (0..tokens.len()).find_map(|index| {
        if let TokenTree::Group(group) = &tokens[index] {
            return mention(group.stream(), wanted);
        }
        let path = tokens.get(index..index + wanted.len())?;
        let is_whole = !paths::is_separator(&tokens, index.wrapping_sub(2));
        (is_whole && path.iter().zip(wanted).all(is_wanted)).then(|| path.iter().cloned().collect())
    })
}

impl Renderer<'_> {
    /// A variant's path, by a condition's own tokens if they spell the type as the signature does.
    /// If the enum has no such variant, the errors for all its uses are equal, and one is shown.
    fn variant(&self, ty: &TokenStream, name: &str) -> TokenStream {
        let spelling = ty.clone().into_iter().map(|token| token.to_string());
        let wanted: Vec<String> = spelling.chain([":", ":", name].map(String::from)).collect();
        let defines = self.declaration.defines.iter().map(|(_, code)| code);
        let mentioned = (self.conditions(|_| true).chain(defines))
            .filter(|code| code.text.contains(name))
            .find_map(|code| mention(code.tokens.clone(), &wanted));
        let variant = Ident::new_raw(name, Span::call_site());
        mentioned.map_or_else(
            || quote!(<#ty>::#variant),
            |path| paths::generated_tokens(&path),
        )
    }

    /// Makes the compiler report a variant that no condition mentions. Its message quotes the
    /// missing pattern, so the wrapper's name is where the remedy can be said.
    pub(super) fn exhaustive_matches(&self, suite: &Suite) -> TokenStream {
        let exhaustive = |closed: &Enum| {
            let parameter = &self.declaration.parameters[closed.parameter];
            let span = diagnostics::span(&self.declaration.sites, parameter.name.site);
            let span = paths::generated(span);
            let enums = EnumPaths::of(&syn::parse2(parameter.ty.tokens.clone()).ok()?);
            let ty = &enums.0[enums.position(&closed.path)?].1;
            let variants = (closed.variants.iter())
                .map(|variant| self.variant(ty, variant.trim_start_matches("r#")));
            let wrapper = Ident::new("MentionInAConditionOrMarkTheCategoryPartial", span);
            // With arms of two origins, the compiler does not offer to write one into the signature.
            let idle_arm = quote_spanned!(Span::mixed_site()=> _ if false => {});
            Some(quote_spanned! {span=>
                let _ = |__cp_value: #ty| match __cp::#wrapper(__cp_value) {
                    #idle_arm
                    __cp::#wrapper(#(#variants)|*) => {}
                };
            })
        };
        suite.enums.iter().filter_map(exhaustive).collect()
    }
}
