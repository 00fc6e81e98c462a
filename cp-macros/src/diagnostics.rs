//! Findings as compiler diagnostics, on the user's own tokens.

use std::any::Any;

use cp_lang::Error;
use cp_lang::finding::{Finding, Level, Location, Site, Sites};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

pub(crate) const REPORT_FAULT: &str =
    "this is a fault in cp-runtime: please report it with this specification";

/// A `compile_error!` for each error.
pub(crate) fn errors(findings: &[Finding], sites: &Sites) -> Vec<TokenStream> {
    let render = |finding: &Finding| error(ends(sites, finding.site), &text(finding));
    findings
        .iter()
        .filter(|finding| finding.is_error())
        .map(render)
        .collect()
}

/// Stable Rust lets a macro warn only by using a deprecated item.
pub(crate) fn warnings(findings: &[Finding], sites: &Sites) -> TokenStream {
    let render = |finding: &Finding| {
        let note = text(finding);
        let usage = quote_spanned!(span(sites, finding.site)=> __cp_warning);
        quote! {
            const _: () = {
                #[deprecated(note = #note)]
                const __cp_warning: () = ();
                #usage
            };
        }
    };
    findings
        .iter()
        .filter(|finding| finding.level == Level::Warning)
        .map(render)
        .collect()
}

pub(crate) fn panicked(panic: &(dyn Any + Send), span: Span) -> TokenStream {
    let cause = (panic.downcast_ref::<String>().map(String::as_str))
        .or_else(|| panic.downcast_ref::<&str>().copied())
        .unwrap_or("a panic");
    compile_error(&Error::at(
        span,
        format!("internal error: {cause}"),
        REPORT_FAULT,
    ))
}

pub(crate) fn compile_error(mistake: &Error) -> TokenStream {
    error(mistake.ends, &mistake.to_string())
}

/// Underlines from the first span to the second.
fn error((first, last): (Span, Span), message: &str) -> TokenStream {
    let name = quote_spanned!(first=> ::core::compile_error!);
    let call = quote_spanned!(last=> { #message });
    quote!(#name #call)
}

pub(crate) fn span(sites: &Sites, site: Site) -> Span {
    ends(sites, site).0
}

fn ends(sites: &Sites, site: Site) -> (Span, Span) {
    match sites.get(site) {
        Some(&Location::Tokens(first, last)) => (first, last),
        _ => (Span::call_site(), Span::call_site()),
    }
}

fn text(finding: &Finding) -> String {
    match &finding.help {
        Some(help) => format!("{}\nhelp: {help}", finding.message),
        None => finding.message.clone(),
    }
}
