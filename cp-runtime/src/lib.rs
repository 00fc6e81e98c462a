//! Category-partition testing as an attribute macro.
//!
//! Say what matters about a function's inputs. [`cp_test`] proves that description consistent, picks
//! the fewest combinations that cover it, solves for inputs, and expands to one `#[test]` for each.
//!
//! ```
//! use cp_runtime::cp_test;
//!
//! #[cp_test(pairwise)]
//! #[category(dividend { negative: a < 0, zero: a == 0, #[base] positive: _ })]
//! #[category(divisor { #[error] zero: b == 0, negative: b < 0, #[base] positive: _ })]
//! fn divides(a: i32, b: i32, #[frame] frame: _) {
//!     assert_eq!(a.checked_div(b).is_none(), frame.is_error());
//! }
//! ```

mod case;
#[cfg(feature = "regex")]
mod pattern;
mod recheck;
mod snapshot;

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

    /// Surrounds an enum's variants in a `match`, so that the error for a missing one has its remedy.
    pub struct MentionInAConditionOrMarkTheCategoryPartial<T>(pub T);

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
