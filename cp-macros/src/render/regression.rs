//! What `locked` and `snapshot` add to an expansion.

use cp_engine::locked::{FOLDER, snapshot_heading, snapshot_name};
use cp_engine::suite::Case;
use cp_lang::Error;
use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{ReturnType, Type};

use super::{Renderer, paths};
use crate::diagnostics;

impl Renderer<'_> {
    pub(super) fn regression_items(&self) -> TokenStream {
        let (tracker, recorder) = (self.tracker(), self.recorder());
        quote!(#tracker #recorder)
    }

    /// Including the locked file is what makes Cargo rebuild when it changes.
    fn tracker(&self) -> Option<TokenStream> {
        let name = self.settings.locked.as_ref()?.name.as_ref();
        let file = format!(
            "/{FOLDER}/{}.json",
            name.unwrap_or(&self.declaration.name.text)
        );
        Some(quote! {
            const _: &[__cp::std::primitive::u8] = __cp::std::include_bytes!(
                __cp::std::concat!(__cp::std::env!("CARGO_MANIFEST_DIR"), #file)
            );
        })
    }

    /// Insta finds the folder and the prefix of a snapshot from where its macro is expanded.
    fn recorder(&self) -> Option<TokenStream> {
        let span = self.settings.snapshot?;
        let returns_nothing = match &self.function.signature.output {
            ReturnType::Default => true,
            ReturnType::Type(_, ty) => matches!(&**ty, Type::Tuple(unit) if unit.elems.is_empty()),
        };
        let mistake = returns_nothing.then(|| {
            diagnostics::compile_error(&Error::at(
                span,
                "`snapshot` records what the function returns, and it returns nothing",
                "return the result, of any type with `Debug`",
            ))
        });
        let function = &self.declaration.name.text;
        Some(quote!(#mistake __cp::recorder!(#function);))
    }

    /// `call`, with its result compared to the recorded one.
    pub(super) fn recorded(&self, case: &Case, call: &[TokenTree], is_beside: bool) -> TokenStream {
        let name = snapshot_name(&case.name);
        let heading = snapshot_heading(self.declaration, case);
        // A missing `Debug` is then reported once, on the return type.
        let span = paths::generated(self.function.signature.output.span());
        let result = quote_spanned!(span=> &(#(#call)*));
        let module = is_beside.then(|| self.module_name()).into_iter();
        quote!(#(#module::)* __cp_record(#name, #heading, #result))
    }
}
