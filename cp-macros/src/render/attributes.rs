//! Decides where each of the user's other attributes goes.

use cp_lang::Error;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Meta, Signature};

use super::paths;

/// The first segments of the compiler's and its tools' attributes that describe the body.
const OF_THE_BODY: [&str; 14] = [
    "doc",
    "inline",
    "cold",
    "must_use",
    "track_caller",
    "deprecated",
    "coverage",
    "no_mangle",
    "unsafe",
    "rustfmt",
    "clippy",
    "diagnostic",
    "rust_analyzer",
    "mutants",
];

/// The last segments of attributes that wrap a test but do not make one.
const WRAPPERS: [&str; 9] = [
    "serial",
    "parallel",
    "file_serial",
    "file_parallel",
    "traced_test",
    "instrument",
    "timeout",
    "named",
    "retry",
];

#[derive(Default)]
pub(super) struct Attributes<'a> {
    pub(super) function: Vec<&'a Attribute>,
    /// For the items beside the function.
    pub(super) lints: Vec<TokenStream>,
    /// Attribute macros, in the user's order.
    each_test: Vec<&'a Attribute>,
    pub(super) should_panic: Option<&'a Attribute>,
    pub(super) ignore: Option<&'a Attribute>,
}

impl<'a> Attributes<'a> {
    pub(super) fn sort(all: &'a [Attribute]) -> Self {
        let mut sorted = Self::default();
        for attribute in all {
            let first = attribute.path().segments.first();
            let first = first.map(|segment| segment.ident.to_string());
            match (first.as_deref().unwrap_or_default(), &attribute.meta) {
                ("should_panic", _) => sorted.should_panic = Some(attribute),
                ("ignore", _) => sorted.ignore = Some(attribute),
                ("cfg" | "allow" | "warn" | "deny" | "forbid", _) => {
                    sorted.function.push(attribute);
                    sorted.lints.push(attribute.to_token_stream());
                }
                // The lint need not fire in both places.
                ("expect", Meta::List(list)) => {
                    let lints = &list.tokens;
                    sorted.function.push(attribute);
                    sorted.lints.push(quote!(#[allow(#lints)]));
                }
                (first, _) if OF_THE_BODY.contains(&first) => sorted.function.push(attribute),
                _ => sorted.each_test.push(attribute),
            }
        }
        sorted
    }

    /// The attribute that we trust to make each case a test. A macro cannot see what another will
    /// do, and a second `#[test]` would silently run each case twice, so any unknown one counts.
    fn test_attribute(&self) -> Option<&'a Attribute> {
        let is_wrapper = |attribute| WRAPPERS.contains(&last_segment(attribute).as_str());
        let mut attributes = self.each_test.iter().copied();
        attributes.find(|attribute| !is_wrapper(attribute))
    }

    pub(super) fn of_each_test(&self) -> TokenStream {
        let theirs = self.each_test.iter();
        let theirs = theirs.map(|attribute| paths::from_child(&attribute.to_token_stream()));
        let ours = (self.test_attribute().is_none()).then(|| quote!(#[::core::prelude::v1::test]));
        quote!(#(#theirs)* #ours)
    }

    /// Makes it an error that the cases would never run: nothing calls what is no test.
    pub(super) fn guard(&self) -> Option<TokenStream> {
        let name = last_segment(self.test_attribute()?);
        let reason = format!("`#[{name}]` did not make the cases tests: add `#[test]` below it");
        Some(quote!(#[deny(dead_code, reason = #reason)]))
    }

    /// Whether `#[test]` is written, which may be an imported macro of that name.
    pub(super) fn has_plain_test(&self) -> bool {
        let is_plain = |attribute: &&Attribute| attribute.path().is_ident("test");
        self.each_test.iter().any(is_plain)
    }

    pub(super) fn check(&self, signature: &Signature) -> Result<(), Error> {
        if let Some(attribute) = self.each_test.iter().find(|test| is_generated_test(test)) {
            return Err(Error::new(
                attribute,
                "this test attribute stands above `#[cp_test]`",
                "move it below, where it applies to each case",
            ));
        }
        let mut tests = (self.each_test.iter()).filter(|test| last_segment(test) == "test");
        if let (Some(first), Some(second)) = (tests.next(), tests.next())
            && (first.path().segments.iter().map(|segment| &segment.ident)).eq(second
                .path()
                .segments
                .iter()
                .map(|segment| &segment.ident))
        {
            return Err(Error::new(
                second,
                "this second test attribute would run each case twice",
                "remove it",
            ));
        }
        match signature.asyncness {
            Some(keyword) if self.test_attribute().is_none() => Err(Error::at(
                keyword.span,
                "an `async` test needs a runtime",
                "put its test attribute, such as `#[tokio::test]`, below `#[cp_test]`",
            )),
            _ => Ok(()),
        }
    }
}

fn last_segment(attribute: &Attribute) -> String {
    let last = attribute.path().segments.last();
    last.map(|segment| segment.ident.to_string())
        .unwrap_or_default()
}

/// Whether this is the `#[test]` that an attribute above ours has left. Its source text is then
/// that attribute, unless one macro wrote ours too.
fn is_generated_test(attribute: &Attribute) -> bool {
    let last = attribute.path().segments.last();
    let source =
        (last.filter(|last| last.ident == "test")).and_then(|last| last.ident.span().source_text());
    source
        .is_some_and(|text| text.starts_with('#') && Span::call_site().source_text() != Some(text))
}
