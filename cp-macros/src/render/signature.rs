//! The user's function, and what its signature allows the tests to write.

use cp_lang::syntax::Function;
use cp_lang::tokens::unraw;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{FnArg, GenericParam};

use super::{Renderer, paths};

impl Renderer<'_> {
    pub(super) fn user_function(&self, frame_type: &TokenStream) -> TokenStream {
        let Function {
            visibility, frame, ..
        } = self.function;
        let mut signature = self.function.signature.clone();
        for (position, input) in signature.inputs.iter_mut().enumerate() {
            // Any other `_` has been reported, and the compiler would do so again.
            if let FnArg::Typed(parameter) = input
                && (Some(position) == *frame || matches!(*parameter.ty, syn::Type::Infer(_)))
            {
                *parameter.ty = syn::Type::Verbatim(frame_type.clone());
            }
        }
        // Lints on the signature, such as for passing by value, would blame the user for our design.
        signature.fn_token.span = paths::generated(signature.fn_token.span);
        if let Some(keyword) = &mut signature.asyncness {
            keyword.span = paths::generated(keyword.span);
        }
        let (attributes, body) = (&self.attributes.function, self.body_for_host());
        let allowance = allowance(signature.inputs.len());
        quote!(#allowance #(#attributes)* #visibility #signature #body)
    }

    /// Whether `ty` has `impl`, or one of the function's type or constant parameters.
    pub(super) fn is_generic(&self, ty: &TokenStream) -> bool {
        let words = paths::words(ty.clone());
        let is_mentioned = |parameter: &GenericParam| match parameter {
            GenericParam::Type(parameter) => words.contains(&unraw(&parameter.ident)),
            GenericParam::Const(parameter) => words.contains(&unraw(&parameter.ident)),
            GenericParam::Lifetime(_) => false,
        };
        let generics = &self.function.signature.generics;
        words.contains("impl") || generics.params.iter().any(is_mentioned)
    }

    /// Whether `ty` is generic or may borrow from a parameter.
    pub(super) fn depends_on_signature(&self, ty: &TokenStream) -> bool {
        let text = cp_lang::tokens::text_of(ty);
        let text = text.replace("&'static", "").replace("'static", "");
        text.contains(['&', '\'']) || self.is_generic(ty)
    }
}

/// Many parameters are what a covering suite is for, but clippy counts them even in an expansion.
/// An `allow` clashes with `forbid`, so there is none up to clippy's default threshold.
pub(super) fn allowance(parameters: usize) -> Option<TokenStream> {
    (parameters > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]))
}
