//! What the compiler and the tests check natively: conditions, givens and definitions.

use std::collections::BTreeMap;

use cp_engine::call::versions;
use cp_engine::suite::{Input, Suite};
use cp_lang::declaration::{Category, Code, Declaration, Meaning};
use cp_lang::tokens::unraw;
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::inputs::Arguments;
use super::{Renderer, paths};
use crate::diagnostics;
use crate::own_code::OwnCode;

impl Renderer<'_> {
    /// `__CpChecks::holds(case, condition)`. The `impl` stands beside the user's function, so that
    /// names in conditions mean what they mean there.
    pub(super) fn checks(
        &self,
        suite: &Suite,
        arguments: &Arguments<'_>,
        own_code: &OwnCode,
    ) -> TokenStream {
        let confirmations = own_code.confirmations.parse::<TokenStream>().ok();
        let (module, private) = (self.module_name(), self.private);
        let (givens, enums) = (self.given_assertions(), self.exhaustive_matches(suite));
        let (holds, lints) = (self.holds(suite, arguments), &self.attributes.lints);
        quote! {
            #(#lints)*
            impl #module::__CpChecks {
                fn holds(
                    __cp_case: ::core::primitive::usize,
                    __cp_number: ::core::primitive::usize,
                ) -> ::core::primitive::bool {
                    use #private as __cp;
                    #confirmations #givens #enums #holds
                }
            }
        }
    }

    /// Builds the inputs anew for each condition, which may consume them.
    fn holds(&self, suite: &Suite, arguments: &Arguments<'_>) -> TokenStream {
        let declaration = self.declaration;
        let conditions: Vec<TokenStream> = (self.conditions(|_| true))
            .map(|code| self.native(code))
            .collect();
        if conditions.is_empty() {
            return quote!(false);
        }
        let mentioned = declaration.mentioned_names();
        let used: Vec<usize> = (0..declaration.parameters.len())
            .filter(|&index| mentioned.contains(&declaration.parameters[index].name.text))
            .collect();
        let parameters = used.iter().map(|&index| {
            let parameter = &declaration.parameters[index];
            let ty = paths::generated_tokens(&parameter.ty.tokens);
            let name = self.ident(&parameter.name);
            quote!(mut #name: #ty)
        });
        let lifetimes = self.function.signature.generics.lifetimes();
        let lifetimes = paths::generated_tokens(&quote!(#(#lifetimes),*));
        let defines = declaration.defines.iter().map(|(name, code)| {
            let name = define_macro(&name.text, Span::call_site());
            let expression = self.native(code);
            quote!(macro_rules! #name { () => { (#expression) } })
        });
        let numbers = (0..conditions.len()).map(Literal::usize_unsuffixed);
        let calls = calls(declaration, suite, arguments, &used);
        let allowance = super::signature::allowance(used.len() + 1);
        // Clippy's `float_cmp` looks into macros, but passes over a function named `.._eq`.
        quote! {
            #allowance
            fn __cp_condition_eq<#lifetimes>(
                __cp_number: ::core::primitive::usize,
                #(#parameters),*
            ) -> ::core::primitive::bool {
                #(#defines)*
                match __cp_number {
                    #(#numbers => (#conditions),)*
                    _ => false,
                }
            }
            match __cp_case {
                #calls
                _ => false,
            }
        }
    }

    /// The assumptions, then the conditions of the `wanted` categories.
    pub(super) fn conditions(&self, wanted: fn(&&Category) -> bool) -> impl Iterator<Item = &Code> {
        let categories = self.declaration.categories.iter().filter(wanted);
        let choices = categories.flat_map(|category| &category.choices);
        let stated = choices.filter_map(|choice| match &choice.meaning {
            Meaning::Condition(code) => Some(code),
            Meaning::Otherwise(_) | Meaning::Value(_) => None,
        });
        self.declaration.assumptions.iter().chain(stated)
    }

    /// No lint applies: conditions keep to a subset of Rust, so its advice may be impossible to follow.
    fn native(&self, code: &Code) -> TokenStream {
        let tokens = paths::generated_tokens(&code.tokens);
        if self.declaration.defines.is_empty() {
            tokens
        } else {
            self.with_defines(tokens)
        }
    }

    /// Turns each use of a define into a macro call, which is typed and evaluated where it stands.
    pub(super) fn with_defines(&self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rewritten = TokenStream::new();
        for (index, token) in tokens.iter().enumerate() {
            let (before, two_before) = (index.wrapping_sub(1), index.wrapping_sub(2));
            let is_member =
                paths::is_punct(&tokens, before, '.') && !paths::is_punct(&tokens, two_before, '.');
            let is_segment =
                paths::is_separator(&tokens, two_before) || paths::is_separator(&tokens, index + 1);
            let is_field = paths::is_punct(&tokens, index + 1, ':');
            let is_macro = paths::is_punct(&tokens, index + 1, '!')
                && !paths::is_punct(&tokens, index + 2, '=');
            let is_define = |word: &Ident| {
                self.declaration
                    .defines
                    .iter()
                    .any(|(name, _)| name.text == unraw(word))
            };
            match token {
                TokenTree::Group(group) => {
                    rewritten.extend([paths::regrouped(group, self.with_defines(group.stream()))])
                }
                TokenTree::Ident(word)
                    if !is_member && !is_segment && !is_field && !is_macro && is_define(word) =>
                {
                    let name = define_macro(&unraw(word), word.span());
                    rewritten.extend(quote_spanned!(word.span()=> #name!()));
                }
                _ => rewritten.extend([token.clone()]),
            }
        }
        rewritten
    }

    fn given_assertions(&self) -> TokenStream {
        let assertion = |(path, value): &(Code, Code)| {
            let message = format!(
                "`{}` is not `{}`: correct its `#[given(..)]`",
                path.text, value.text
            );
            let (constant, stated) = (
                paths::generated_tokens(&path.tokens),
                paths::generated_tokens(&value.tokens),
            );
            // Constants can use `==` on numbers only.
            let agree = match syn::parse2(stated.clone()).map(ungrouped) {
                Ok(syn::Expr::Lit(syn::ExprLit {
                    lit: syn::Lit::Str(_),
                    ..
                })) => quote!(__cp::same_text(#constant, #stated)),
                Ok(
                    syn::Expr::Path(_)
                    | syn::Expr::Array(_)
                    | syn::Expr::Tuple(_)
                    | syn::Expr::Reference(_),
                ) => {
                    quote!(::core::matches!(#constant, #stated))
                }
                _ => quote!(#constant == (#stated)),
            };
            let span = paths::generated(diagnostics::span(&self.declaration.sites, path.site));
            quote_spanned!(span=> const _: () = ::core::assert!(#agree, "{}", #message);)
        };
        self.declaration.givens.iter().map(assertion).collect()
    }
}

/// A match arm for each set of cases that agree on the `used` parameters.
fn calls(
    declaration: &Declaration,
    suite: &Suite,
    arguments: &Arguments<'_>,
    used: &[usize],
) -> TokenStream {
    let mut alike: BTreeMap<Vec<&Input>, Vec<usize>> = BTreeMap::new();
    // An input may name what only some platforms have, so such a case has an arm of its own.
    let mut conditional = Vec::new();
    let has_cfg = declaration.has_conditionals();
    for (index, case) in suite.cases.iter().enumerate() {
        if has_cfg
            && versions(declaration, case)
                .iter()
                .any(|it| it.cfg.is_some())
        {
            conditional.extend(
                versions(declaration, case)
                    .into_iter()
                    .map(|it| (it.cfg, vec![index])),
            );
            continue;
        }
        let inputs = used.iter().map(|&parameter| &case.inputs[parameter]);
        alike.entry(inputs.collect()).or_default().push(index);
    }
    // Ready tokens, as for the tests: there may be as many arms.
    let trees = |tokens: TokenStream| Vec::from_iter(tokens);
    let (call, number) = (
        trees(quote!(=> __cp_condition_eq)),
        trees(quote!(__cp_number)),
    );
    let punct = |symbol| TokenTree::from(Punct::new(symbol, Spacing::Alone));
    let mut arms = Vec::new();
    for (cfg, cases) in alike
        .into_values()
        .map(|cases| (None, cases))
        .chain(conditional)
    {
        arms.extend(cfg.into_iter().flatten());
        let all: Vec<_> = arguments.of(&suite.cases[cases[0]]).collect();
        let mut inputs = number.clone();
        for &parameter in used {
            inputs.push(punct(','));
            inputs.extend_from_slice(&all[parameter].tokens);
        }
        for case in cases {
            arms.push(Literal::usize_unsuffixed(case).into());
            arms.push(punct('|'));
        }
        arms.pop();
        arms.extend_from_slice(&call);
        arms.push(Group::new(Delimiter::Parenthesis, inputs.into_iter().collect()).into());
        arms.push(punct(','));
    }
    arms.into_iter().collect()
}

pub(super) fn define_macro(name: &str, span: Span) -> Ident {
    format_ident!("__cp_define_{name}", span = span)
}

fn ungrouped(expression: syn::Expr) -> syn::Expr {
    match expression {
        syn::Expr::Group(group) => ungrouped(*group.expr),
        other => other,
    }
}
