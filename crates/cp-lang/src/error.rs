//! A mistake in the user's tokens, with its remedy.

use std::fmt::{self, Display};

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug)]
pub struct Error {
    pub message: String,
    /// What to do next.
    pub help: Option<String>,
    /// The first and last token, as stable Rust cannot join spans.
    pub ends: (Span, Span),
    /// Whether the message says where in a called function it arose.
    pub(crate) is_traced: bool,
}

impl Error {
    /// An error that underlines all of `tokens`.
    pub fn new(tokens: &dyn ToTokens, message: impl Display, help: impl Display) -> Self {
        Self {
            ends: ends(&tokens.to_token_stream()),
            ..Self::at(Span::call_site(), message, help)
        }
    }

    pub fn at(span: Span, message: impl Display, help: impl Display) -> Self {
        Self {
            message: message.to_string(),
            help: Some(help.to_string()),
            ends: (span, span),
            is_traced: false,
        }
    }
}

impl From<syn::Error> for Error {
    fn from(error: syn::Error) -> Self {
        // Only its tokens tell where a `syn::Error` ends.
        Self {
            message: error.to_string(),
            help: None,
            ends: ends(&error.to_compile_error()),
            is_traced: false,
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.help {
            Some(help) => write!(f, "{}\nhelp: {help}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// The spans of the first and last token.
pub(crate) fn ends(tokens: &TokenStream) -> (Span, Span) {
    let mut spans = tokens.clone().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

/// Runs a parser that fails with our errors on all of `tokens`.
pub(crate) fn parse_tokens<T>(
    tokens: TokenStream,
    parser: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Result<T> {
    let mut ours = None;
    let result = for_syn(parser, &mut ours).parse2(tokens);
    result.map_err(|error| ours.unwrap_or_else(|| error.into()))
}

/// Like [`parse_tokens`], for what stands in an attribute's brackets.
pub(crate) fn parse_list<T>(
    list: &syn::MetaList,
    parser: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Result<T> {
    let mut ours = None;
    let result = list.parse_args_with(for_syn(parser, &mut ours));
    result.map_err(|error| ours.unwrap_or_else(|| error.into()))
}

/// syn passes on only its own errors, so ours is put aside in `failure`.
fn for_syn<T>(
    parser: impl FnOnce(ParseStream<'_>) -> Result<T>,
    failure: &mut Option<Error>,
) -> impl FnOnce(ParseStream<'_>) -> syn::Result<T> {
    |input| {
        parser(input).map_err(|error| {
            let error = failure.insert(error);
            syn::Error::new(error.ends.0, &error.message)
        })
    }
}
