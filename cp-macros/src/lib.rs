//! The attribute macro of `cp-runtime`. Depend on that crate instead.

use proc_macro::TokenStream;

mod cache;
mod diagnostics;
mod expansion;
mod locked;
mod render;
mod solving;

/// Turns a category-partition specification into one `#[test]` per case.
///
/// ```ignore
/// #[cp_test(pairwise)]
/// #[category(length { empty: s.is_empty(), #[base] some: _ })]
/// fn round_trips(s: &str, #[values(1, 8)] width: usize, #[frame] frame: _) { /* .. */ }
/// ```
///
/// | where | what |
/// |---|---|
/// | `cp_test(..)` | `each_choice`, `base_choice`, `pairwise`, `three_way`, `strength = N`, `all_combinations`; `generator`, `effort`, `seed`, `inputs`, `budget`, `locked`, `snapshot`, `max_cases`, `timeout`, `crate` |
/// | function | `#[category(name { choice: condition, .. })]`, `#[assume(..)]`, `#[exclude(..)]`, `#[define(..)]`, `#[given(..)]`, `#[combine(..)]` |
/// | category | `#[when(selector)]`, `#[partial]` |
/// | choice | `#[base]`, `#[single]`, `#[error]`, `#[error(combined)]`, `#[when(selector)]`, `#[property(..)]`, `#[weight(N)]`, `#[should_panic]`, `#[ignore]` |
/// | parameter | `#[values(..)]`, `#[auto]`, `#[env]`, `#[frame]` |
///
/// `docs/reference.md` in the repository describes each.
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
