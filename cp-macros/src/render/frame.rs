//! The type of the `#[frame]` parameter: a field for each category, with a `bool` for each choice.

use std::collections::HashSet;

use cp_lang::declaration::{Category, Name};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Renderer;

impl Renderer<'_> {
    pub(super) fn frame_type(&self) -> TokenStream {
        let module = self.module_name();
        quote!(#module::__CpFrame)
    }

    /// The types, and `__cp_frame(case)`, if the function asks for the frame.
    pub(super) fn frame(&self) -> Option<TokenStream> {
        self.function.frame?;
        let is_field = self.frame_fields();
        let categories = self.declaration.categories.iter().enumerate();
        let categories: Vec<_> = categories.filter(|&(column, _)| is_field[column]).collect();
        if categories.is_empty() {
            return Some(quote! {
                pub(crate) type __CpFrame = __cp::Case;
                fn __cp_frame(__cp_index: __cp::Index) -> __CpFrame { __CP_SUITE.case(__cp_index) }
            });
        }
        let types = self.types_of(&categories);
        let fields = categories.iter().map(|&(column, category)| {
            let (name, ty) = (self.ident(&category.name), category_type(column));
            let column = Literal::usize_unsuffixed(column);
            let choices = (category.choices.iter()).map(|choice| self.ident(&choice.name));
            let positions = (0..category.choices.len()).map(Literal::usize_unsuffixed);
            quote!(#name: {
                let __cp_held = __cp_case.position(#column);
                #ty { #(#choices: __cp_held == #positions),* }
            })
        });
        Some(quote! {
            #types
            fn __cp_frame(__cp_index: __cp::Index) -> __CpFrame {
                let __cp_case = __CP_SUITE.case(__cp_index);
                __CpFrame { __cp_case, #(#fields),* }
            }
        })
    }

    pub(super) fn frame_types(&self) -> TokenStream {
        self.types_of(&Vec::from_iter(
            self.declaration.categories.iter().enumerate(),
        ))
    }

    fn types_of(&self, categories: &[(usize, &Category)]) -> TokenStream {
        let flag = format_ident!("__CpBool");
        let category_types = categories.iter().map(|&(column, category)| {
            let mut seen = HashSet::new();
            let fields = category.choices.iter().filter_map(|choice| {
                self.field(&choice.name, &choice.marks.description, &flag, &mut seen)
            });
            copy_struct(&category_type(column), &quote!(#(#fields),*))
        });
        let mut seen = HashSet::new();
        let fields = categories.iter().filter_map(|&(column, category)| {
            let ty = category_type(column);
            self.field(&category.name, &category.description, &ty, &mut seen)
        });
        let fields = quote!(__cp_case: __cp::Case, #(#fields),*);
        let frame = copy_struct(&format_ident!("__CpFrame"), &fields);
        let formats = [quote!(Display), quote!(Debug)];
        quote! {
            use __cp::std::primitive::bool as #flag;
            #(#category_types)*

            /// The choices of the running case.
            #frame

            impl __CpFrame {
                /// Whether the frame holds an `#[error]` choice.
                pub(crate) fn is_error(&self) -> #flag { self.__cp_case.is_error() }

                /// The name of the test.
                pub(crate) fn name(&self) -> &'static __cp::std::primitive::str { self.__cp_case.name() }
            }

            #(impl __cp::fmt::#formats for __CpFrame {
                fn fmt(&self, __cp_output: &mut __cp::fmt::Formatter<'_>) -> __cp::fmt::Result {
                    __cp::fmt::Display::fmt(&self.__cp_case, __cp_output)
                }
            })*
        }
    }

    /// Skips a duplicate name, which has been reported already.
    fn field(
        &self,
        name: &Name,
        description: &str,
        ty: &Ident,
        seen: &mut HashSet<String>,
    ) -> Option<TokenStream> {
        let ident = self.ident(name);
        let doc = (!description.is_empty()).then(|| quote!(#[doc = #description]));
        seen.insert(name.text.clone())
            .then(|| quote!(#doc pub(crate) #ident: #ty))
    }
}

/// A derive would expand to several times as much.
fn copy_struct(name: &Ident, fields: &TokenStream) -> TokenStream {
    quote! {
        pub(crate) struct #name { #fields }
        #[automatically_derived]
        impl __cp::Clone for #name { fn clone(&self) -> Self { *self } }
        impl __cp::Copy for #name {}
    }
}

fn category_type(column: usize) -> Ident {
    format_ident!("__CpCategory{column}")
}
