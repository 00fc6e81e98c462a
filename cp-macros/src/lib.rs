//! The attribute macro of `cp-runtime`. Depend on that crate instead.

use proc_macro::TokenStream;

mod cache;
mod diagnostics;
mod expansion;
mod locked;
mod manual;
mod own_code;
mod render;
mod solving;
mod wrapped;

// cp-runtime documents this where it exports it.
#[proc_macro_attribute]
pub fn cp_test(arguments: TokenStream, item: TokenStream) -> TokenStream {
    // A macro cannot see `cfg(test)`, so a second one does the work, behind that condition.
    let mut deferred = TokenStream::from(expansion::deferral(arguments.into()));
    deferred.extend([item]);
    deferred
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    expansion::expand(arguments.into(), item.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn manual_page(path: TokenStream) -> TokenStream {
    manual::page(path.into()).into()
}
