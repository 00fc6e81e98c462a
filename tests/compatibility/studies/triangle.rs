//! As published. The selector on `c_and_a.equal` forbids the real triangle `a == c != b`.

use cp_examples::triangle::classify;
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[category(a {
    #[base] positive: a > 0,
    #[error] not_positive: a <= 0,
})]
#[category(a_to_others {
    #[base] shorter: a < b + c,
    #[single]
    #[when(!b_to_others.too_long && c.positive && !c_to_others.too_long && b.positive
        && (!a_and_b.equal || !c.positive) && (!c_and_a.equal || !b.positive))]
    too_long: a >= b + c,
})]
#[category(a_and_b {
    equal: a == b,
    #[base] different: a != b,
})]
#[category(b {
    #[base] positive: b > 0,
    #[error] not_positive: b <= 0,
})]
#[category(b_and_c {
    equal: b == c,
    #[base] different: b != c,
})]
#[category(b_to_others {
    #[base] shorter: b < a + c,
    #[single]
    #[when(!a_to_others.too_long && c.positive && !c_to_others.too_long && a.positive
        && (!a_and_b.equal || !c.positive) && (!b_and_c.equal || !a.positive))]
    too_long: b >= a + c,
})]
#[category(c_and_a {
    #[when(!(a_and_b.equal && b_and_c.different) && !(a_and_b.different && b_and_c.different)
        && !(a_and_b.different && b_and_c.equal))]
    equal: c == a,
    #[base] #[when(!(a_and_b.equal && b_and_c.equal))] different: c != a,
})]
#[category(c_to_others {
    #[base] shorter: c < a + b,
    #[single]
    #[when(!b_to_others.too_long && a.positive && !a_to_others.too_long && b.positive
        && (!c_and_a.equal || !b.positive) && (!b_and_c.equal || !a.positive))]
    too_long: c >= a + b,
})]
#[category(c {
    #[error] not_positive: c <= 0,
    #[base] positive: c > 0,
})]
fn classifies(a: i32, b: i32, c: i32, #[frame] frame: _) {
    oracle::triangle::check(a, b, c);
    assert_eq!(classify(a, b, c).is_err(), frame.is_error());
}
