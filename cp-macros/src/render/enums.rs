//! Enums by the user's own tokens. The engine has only their text, which cannot spell `$crate`.

use cp_engine::suite::{Enum, Suite};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::{Renderer, paths};
use crate::diagnostics;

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
    pub(super) fn variant(&self, ty: &TokenStream, name: &str) -> TokenStream {
        let name = name.trim_start_matches("r#");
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
            let ty = &paths::generated_tokens(
                parameter
                    .resolved
                    .as_ref()
                    .ok()?
                    .enum_tokens(&closed.path)?,
            );
            let variants = (closed.variants.iter()).map(|variant| self.variant(ty, variant));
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
