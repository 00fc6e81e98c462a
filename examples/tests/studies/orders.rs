//! Each choice of `size` states its outcome, so the body is one comparison.

use cp_examples::orders::{BULK, Coupon, Order};
use cp_runtime::cp_test;

#[cp_test(thorough)]
#[category(#[ordered] size {
    #[error] none: order.count == 0 => 0,
    #[base] few: order.count < BULK => 0,
    bulk: _ => 5,
})]
#[category(coupon {
    #[base] none: order.coupon.is_none(),
    #[error] absurd: matches!(order.coupon, Some(Coupon::Percent(101..))),
    valid: _,
})]
#[category(age { stale: order.is_stale(), #[base] fresh: _ })]
fn rebate(order: Order, #[expected(size)] percent: u8) {
    assert_eq!(order.bulk_rebate(), percent);
}
