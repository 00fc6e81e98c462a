//! The solver works out which choices go together, and so also tests `a == c != b`.

use cp_examples::triangle::{Shape, classify};
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[category(a { #[base] positive: a > 0, #[error] not_positive: a <= 0 })]
#[category(a_to_others { #[base] shorter: a < b + c, #[single] too_long: a >= b + c })]
#[category(a_and_b { equal: a == b, #[base] different: a != b })]
#[category(b { #[base] positive: b > 0, #[error] not_positive: b <= 0 })]
#[category(b_and_c { equal: b == c, #[base] different: b != c })]
#[category(b_to_others { #[base] shorter: b < a + c, #[single] too_long: b >= a + c })]
#[category(c_and_a { equal: c == a, #[base] different: c != a })]
#[category(c_to_others { #[base] shorter: c < a + b, #[single] too_long: c >= a + b })]
#[category(c { #[error] not_positive: c <= 0, #[base] positive: c > 0 })]
fn classifies_without_selectors(a: i32, b: i32, c: i32, #[frame] frame: _) {
    oracle::triangle::check(a, b, c);
    if frame.a_and_b.equal && frame.b_and_c.equal && !frame.is_error() {
        assert_eq!(classify(a, b, c), Ok(Shape::Equilateral));
    }
}
