//! Reads `(arguments) item` as the macro does, up to where the solver would start.
#![no_main]

use cp_engine::{resolve};
use cp_lang::{syntax};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

fn read(tokens: TokenStream) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let (arguments, item) = match &tokens[..] {
        [TokenTree::Group(first), item @ ..] if first.delimiter() == Delimiter::Parenthesis => {
            (first.stream(), item)
        }
        item => (TokenStream::new(), item),
    };
    let item: TokenStream = item.iter().cloned().collect();
    syntax::runtime_path(&arguments);
    syntax::without_specification(item.clone());
    let mut parsed = syntax::parse(arguments, item);
    let mut findings = parsed.findings;
    assert!(parsed.function.is_some() || !findings.is_empty());

    // Each name becomes a field of the frame, even beside an error.
    for category in &parsed.declaration.categories {
        let choices = category.choices.iter().map(|choice| &choice.name);
        for name in choices.chain([&category.name]) {
            proc_macro2::Ident::new_raw(&name.text, proc_macro2::Span::call_site());
        }
    }
    if findings.is_empty() {
        parsed.declaration.fingerprint();
        if let Err(errors) = resolve::resolve(&mut parsed.declaration) {
            assert!(!errors.is_empty());
            findings = errors;
        }
    }
    for finding in findings {
        let site = parsed.declaration.sites.get(finding.site);
        assert!(site.is_some(), "{finding:?} has no place");
        assert!(!finding.message.contains("internal error"), "{finding:?}");
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(tokens) = text.parse() {
        read(tokens);
    }
    // Spans are kept until they are given up, which would look like a leak.
    proc_macro2::extra::invalidate_current_thread_spans();
});
