//! The user's function, and what its signature allows the tests to write.

use cp_lang::Error;
use cp_lang::syntax::Function;
use cp_lang::tokens::unraw;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{FnArg, GenericParam, PatType};

use super::{Renderer, paths};

impl<'a> Renderer<'a> {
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

    /// The parameters that are inputs, as the declaration has them.
    pub(super) fn parameters(&self) -> impl Iterator<Item = &'a PatType> {
        let frame = self.function.frame;
        let inputs = self.function.signature.inputs.iter().enumerate();
        inputs.filter_map(move |(position, input)| match input {
            FnArg::Typed(parameter) if Some(position) != frame => Some(parameter),
            _ => None,
        })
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

    /// The tests' module hides a crate or a glob-imported module of the function's name.
    pub(super) fn check_hidden_module(&self) -> Result<(), Error> {
        let name = &self.function.signature.ident;
        let text = unraw(name);
        // A path that starts with a primitive type's name falls back on that type.
        let is_primitive = cp_ir::value::IntType::from_name(&text).is_some()
            || ["bool", "char", "str", "f32", "f64"].contains(&text.as_str());
        match first_path_from(name, self.function.body.stream()) {
            Some(start) if !is_primitive => Err(Error::at(
                start.span(),
                format!("`{text}` here is the module of this function's tests"),
                "rename the function, or start this path with `::`, `crate::` or `super::`",
            )),
            _ => Ok(()),
        }
    }
}

/// Many parameters are what a covering suite is for, but clippy counts them even in an expansion.
/// An `allow` clashes with `forbid`, so there is none up to clippy's default threshold.
pub(super) fn allowance(parameters: usize) -> Option<TokenStream> {
    (parameters > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]))
}

/// The start of the first path `name::..` in `body`, unless the body may declare `name` itself.
fn first_path_from(name: &Ident, body: TokenStream) -> Option<Ident> {
    let (mut found, mut pending) = (None, vec![body]);
    let name = name.to_string();
    while let Some(tokens) = pending.pop() {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) => match word.to_string().as_str() {
                    "use" | "mod" | "extern" => return None,
                    text if text == name && paths::starts_path(&tokens, index) => {
                        found.get_or_insert_with(|| word.clone());
                    }
                    _ => {}
                },
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }
    found
}
