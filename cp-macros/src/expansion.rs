//! The steps of one expansion. Whatever fails, the user's function is still emitted.

use std::panic::{AssertUnwindSafe, catch_unwind};

use cp_engine::Outcome;
use cp_lang::Definitions;
use cp_lang::syntax::{self, Parsed};
use cp_source::{Reader, Site};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use crate::own_code::OwnCode;
use crate::render::Renderer;
use crate::{cache, diagnostics, locked, wrapped};

pub(crate) fn deferral(arguments: TokenStream) -> TokenStream {
    let private = private_path(&arguments);
    quote!(#[cfg(test)] #[#private::expand(#arguments)])
}

pub(crate) fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    expand_with(arguments, item, outcome)
}

fn expand_with(
    arguments: TokenStream,
    item: TokenStream,
    outcome: fn(&mut Parsed) -> (Outcome, OwnCode),
) -> TokenStream {
    let private = private_path(&arguments);
    let parse = || syntax::parse_in(arguments, item.clone(), &|name| around(name, &item));
    let mut parsed = match catch_unwind(AssertUnwindSafe(parse)) {
        Ok(parsed) => parsed,
        Err(panic) => {
            return with_bare_item(diagnostics::panicked(&*panic, Span::call_site()), item);
        }
    };
    let Some(function) = parsed.function.take() else {
        return with_bare_item(
            diagnostics::errors(&parsed.findings, &parsed.declaration.sites)
                .into_iter()
                .collect(),
            item,
        );
    };
    if let Some(error) = wrapped::lost_parameters(&function.signature) {
        // The body would add an error for each use of a parameter.
        return diagnostics::compile_error(&error);
    }
    let attempt = catch_unwind(AssertUnwindSafe(|| {
        let (outcome, own_code) = outcome(&mut parsed);
        let renderer = Renderer::new(&parsed, &function, &private);
        let errors = |findings| diagnostics::errors(findings, &parsed.declaration.sites);
        match &outcome.suite {
            _ if parsed.declaration.definitions.is_provisional() && parsed.findings.is_empty() => {
                renderer.sketch(parsed.is_whole)
            }
            Some(suite) => renderer.suite(suite, &outcome.findings, &own_code),
            None => renderer.failure(&errors(&outcome.findings), parsed.is_whole),
        }
    }));
    attempt.unwrap_or_else(|panic| {
        let error = diagnostics::panicked(&*panic, function.signature.ident.span());
        Renderer::new(&parsed, &function, &private).failure(&[error], false)
    })
}

/// The code around the function that is being expanded. Nothing is read yet.
fn around(name: &Ident, item: &TokenStream) -> Definitions {
    if !proc_macro::is_available() {
        return Definitions::default();
    }
    let span = name.span().unwrap();
    let file = span.local_file();
    Definitions::new(Reader::in_macro(Site {
        tokens: file
            .as_ref()
            .map_or_else(|| item.to_string(), |_| String::new()),
        file,
        line: span.line(),
        column: span.column(),
        function: name.unraw().to_string(),
    }))
}

fn outcome(parsed: &mut Parsed) -> (Outcome, OwnCode) {
    let declaration = &mut parsed.declaration;
    let outcome = match &parsed.settings.locked {
        _ if !parsed.is_whole => Outcome {
            suite: None,
            findings: parsed.findings.clone(),
        },
        Some(settings) => locked::replay(declaration, settings),
        None => return cache::generate(declaration, parsed.settings.snapshot.is_some()),
    };
    let own_code = OwnCode::of(declaration, outcome.suite.as_ref());
    (outcome, own_code)
}

fn private_path(arguments: &TokenStream) -> TokenStream {
    let runtime = syntax::runtime_path(arguments).unwrap_or_else(|| quote!(::cp_runtime));
    quote!(#runtime::__private)
}

/// An item that could not be read, without our attributes, which would each be another error.
fn with_bare_item(mut errors: TokenStream, item: TokenStream) -> TokenStream {
    errors.extend(syntax::without_specification(item));
    errors
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_the_engine_is_an_error_beside_the_function() {
        let item = quote!(fn survives(#[values(1, 2)] n: u8) { not Rust at all });
        let expansion = expand_with(quote!(), item, |_| panic!("lost {}", 1)).to_string();
        let function = quote!(fn survives(n: u8) { not Rust at all }).to_string();
        assert!(expansion.starts_with(&function), "{expansion}");
        assert_eq!(expansion.matches("compile_error").count(), 1);
        assert!(expansion.contains("internal error: lost 1"), "{expansion}");
    }
}
