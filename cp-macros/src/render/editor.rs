//! A copy of the conditions that only rust-analyzer gets.
//!
//! It renames a token only if its span is the user's own, which in a build would draw lints. And
//! it completes a token only if the expansion up to there stays the same while that is typed.

use std::env;

use cp_lang::tokens::check_depth;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use super::Renderer;
use super::checks::define_macro;

/// `cfg(rust_analyzer)` would be an unexpected condition to the compiler.
fn is_editor() -> bool {
    let is_server = |name: &std::ffi::OsStr| name.to_string_lossy().starts_with("rust-analyzer");
    env::current_exe().is_ok_and(|program| program.file_name().is_some_and(is_server))
}

impl Renderer<'_> {
    /// The function, its frame and one test to run, for a specification that rests on saved files.
    /// Findings, inputs and checks could each be wrong for the text being edited, so there are none.
    pub(crate) fn sketch(&self, is_whole: bool) -> TokenStream {
        // An editor reports no use of a type that it cannot find.
        let types = is_whole.then(|| self.frame_types());
        let module = self.module(&quote!(#types #[::core::prelude::v1::test] fn cases() {}));
        let function = self.user_function(&self.frame_type());
        quote!(#function #module)
    }

    /// The user's body. For an editor, the conditions and outcomes stand before it and share its parameters.
    pub(super) fn body_for_host(&self) -> TokenStream {
        let body = &self.function.body;
        if !is_editor() {
            return body.to_token_stream();
        }
        let defines = self.declaration.defines.iter().map(|(name, code)| {
            let name = define_macro(&name.text, Span::call_site());
            let expression = self.with_defines(code.tokens.clone());
            quote!(macro_rules! #name { () => { (#expression) } })
        });
        let conditions = (self.conditions(|category| !category.automatic))
            .filter(|code| check_depth(&code.tokens).is_ok())
            .map(|code| self.with_defines(code.tokens.clone()));
        let choices = self
            .declaration
            .categories
            .iter()
            .flat_map(|it| &it.choices);
        let outcomes = choices.filter_map(|choice| choice.marks.outcome.as_ref());
        let conditions =
            conditions.chain(outcomes.map(|code| self.with_defines(code.tokens.clone())));
        quote!({
            if false {
                #(#defines)*
                #(let _ = (#conditions);)*
            }
            #body
        })
    }
}
