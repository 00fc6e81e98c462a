//! Turns a page of the manual into rustdoc. Only `cargo doc` and doctests of cp-runtime use this.

use std::path::PathBuf;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// `path` is a string literal, relative to the package that is being documented.
pub(crate) fn page(path: TokenStream) -> TokenStream {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let path = match syn::parse2::<syn::LitStr>(path) {
        Ok(path) => package.join(path.value()),
        Err(error) => return error.into_compile_error(),
    };
    match fs::read_to_string(&path) {
        Ok(markdown) => for_rustdoc(&markdown).into_token_stream(),
        Err(error) => {
            let message = format!("cannot read {}: {error}", path.display());
            quote!(::core::compile_error!(#message))
        }
    }
}

fn for_rustdoc(markdown: &str) -> String {
    let mut is_code = false;
    let mut convert = |line: &str| {
        is_code ^= line.starts_with("```");
        match line {
            // Otherwise a doctest is built without `cfg(test)`, where `cp_test` expands to nothing.
            "```rust" => "```rust,test_harness".to_owned(),
            _ if is_code => line.to_owned(),
            _ => with_rustdoc_links(line),
        }
    };
    let lines: Vec<String> = markdown.lines().map(&mut convert).collect();
    lines.join("\n")
}

/// `[text](a-page.md#part)` leads to that page's module. A link to any other file of the
/// repository keeps only its text.
fn with_rustdoc_links(line: &str) -> String {
    let link = || {
        let (before, rest) = line.split_once("](")?;
        Some((before.rsplit_once('[')?, rest.split_once(')')?))
    };
    let Some(((before, text), (target, after))) = link() else {
        return line.to_owned();
    };
    let link = match target.split_once(".md") {
        _ if target.starts_with('#') || target.contains("://") => format!("[{text}]({target})"),
        Some((page, part)) if !page.contains('/') => {
            format!("[{text}](crate::manual::{}{part})", page.replace('-', "_"))
        }
        _ => text.to_owned(),
    };
    let before = before.strip_suffix('!').unwrap_or(before);
    format!("{before}{link}{}", with_rustdoc_links(after))
}
