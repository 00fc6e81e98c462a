//! Category-partition testing as an attribute macro.
//!
//! Say what matters about a function's inputs. [`cp_test`] proves that description consistent, picks
//! the fewest combinations that cover it, solves for inputs, and expands to one `#[test]` for each.
//!
//! ```test_harness
//! use cp_runtime::cp_test;
//!
//! #[cp_test(pairwise)]
//! #[category(dividend { negative: a < 0, zero: a == 0, #[base] positive: _ })]
//! #[category(divisor { #[error] zero: b == 0, negative: b < 0, #[base] positive: _ })]
//! fn divides(a: i32, b: i32, #[frame] frame: _) {
//!     assert_eq!(a.checked_div(b).is_none(), frame.is_error());
//! }
//! ```
//!
//! Choices that overlap are a compile error, which gives an input that both take:
//!
//! ```compile_fail,test_harness
//! #[cp_runtime::cp_test]
//! #[category(size { small: n <= 10, large: n >= 10 })]
//! fn overlaps(n: u32) {}
//! ```
//!
//! Start with the [guide](manual::guide). The [reference](manual::reference) has every attribute,
//! option and feature, and [conditions](manual::conditions) the Rust that can be solved.

mod case;
#[cfg(any(doc, doctest))]
pub mod manual;
#[cfg(feature = "regex")]
mod pattern;
mod recheck;
mod snapshot;

/// Turns a category-partition specification into one `#[test]` per case.
///
/// | where | what |
/// |---|---|
/// | [`cp_test(..)`](manual::reference#cp_test) | the criterion, how inputs are picked, `locked` and `snapshot` |
/// | [function](manual::reference#other-attributes-of-the-function) | `#[category(name { choice: condition, .. })]`, `#[assume(..)]`, `#[exclude(..)]`, `#[define(..)]`, `#[given(..)]`, `#[make(..)]`, `#[combine(..)]`, `#[example(label { parameter: value, .. })]` |
/// | [category](manual::reference#categories) | `#[when(selector)]`, `#[partial]`, `#[ordered]` |
/// | [choice](manual::reference#categories) | `#[base]`, `#[single]`, `#[error]`, `#[error(combined)]`, `#[when(selector)]`, `#[property(..)]`, `#[weight(N)]`, `#[should_panic]`, `#[ignore]`, `#[cfg(..)]`, `#[cfg_attr(..)]`, `=> outcome` |
/// | [parameter](manual::reference#parameters) | `#[values(..)]`, `#[auto]`, `#[env]`, `#[frame]`, `#[expected(category)]` |
///
/// This test fails, as the solver finds a name that fits exactly:
///
/// ```should_panic,test_harness
/// #[cp_runtime::cp_test]
/// #[category(fit { short: name.len() < width, exact: name.len() == width, long: _ })]
/// fn fits(name: &str, #[values(4, 80)] width: usize, #[frame] frame: _) {
///     let is_cut = name.len() >= width;
///     assert_eq!(is_cut, frame.fit.long);
/// }
/// ```
pub use cp_macros::cp_test;
#[cfg(feature = "regex")]
pub use pattern::is_match;

/// What generated tests use. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use cp_macros::expand;
    #[cfg(feature = "snapshot")]
    pub use insta;
    pub use std;
    pub use std::{clone::Clone, fmt, marker::Copy, primitive::usize as Index};

    pub use crate::__cp_recorder as recorder;

    pub use crate::case::{Case, Suite};
    pub use crate::snapshot::snapshots_of;

    /// Surrounds an enum's variants in a `match`, so that the error for a missing one has its remedy.
    pub struct MentionInAConditionOrMarkTheCategoryPartial<T>(pub T);

    /// The same, for the variants that were read from source.
    pub struct NotInTheSourceThatCpTestRead<T>(pub T);

    #[diagnostic::on_unimplemented(
        message = "`#[cp_test]` read a field or an alias as `{Read}`, but the compiler has `{Self}`",
        label = "this specification rests on that definition",
        note = "a macro may have changed it: list the parameter's values with `#[values(..)]`, or build it with `#[make(..)]`"
    )]
    pub trait WasReadAs<Read: ?Sized> {}

    impl<T: ?Sized> WasReadAs<T> for T {}

    /// Compiles only if the type that was read is the real one.
    pub fn has_type<Read: ?Sized, Real: ?Sized + WasReadAs<Read>>(_: *const Real) {}

    /// `==` on strings, which a constant cannot use.
    #[must_use]
    pub const fn same_text(a: &str, b: &str) -> bool {
        let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
        while let ([x, after_x @ ..], [y, after_y @ ..]) = (a, b) {
            if *x != *y {
                return false;
            }
            (a, b) = (after_x, after_y);
        }
        a.is_empty() && b.is_empty()
    }
}
