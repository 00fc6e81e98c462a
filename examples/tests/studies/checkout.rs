//! Conditions read the shop's own fields, variants, constants and methods.

use cp_examples::checkout::{Coupon, FREE_SHIPPING_FROM, Order, SHIPPING};
use cp_runtime::cp_test;

#[cp_test(pairwise, inputs = boundaries)]
#[category(coupon {
    #[base] none: order.coupon.is_none(),
    percent: matches!(order.coupon, Some(Coupon::Percent(_))),
    voucher: matches!(order.coupon, Some(Coupon::Voucher { .. })),
    free_shipping: order.coupon == Some(Coupon::FreeShipping),
})]
#[category(size {
    #[base] small: order.goods < FREE_SHIPPING_FROM,
    large: order.goods - order.discount() >= FREE_SHIPPING_FROM,
    /// Large, until the discount is taken off.
    reduced: _,
})]
#[category(place { #[base] mainland: !order.to.is_island(), island: _ })]
fn bills(order: &Order, #[frame] frame: _) {
    let bill = order.bill();
    assert!(bill.goods <= order.goods);
    if frame.coupon.none || frame.coupon.free_shipping {
        assert_eq!(bill.goods, order.goods);
    }
    let is_free = frame.size.large || frame.coupon.free_shipping;
    let fees = u32::from(!is_free) + u32::from(frame.place.island);
    assert_eq!(bill.shipping, fees * SHIPPING);
}
