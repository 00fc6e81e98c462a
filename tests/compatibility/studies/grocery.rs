use cp_examples::grocery::{Item, ring_up};
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[category(item {
    #[property(counted)] ordinary: item == Item::Ordinary,
    #[base] weighed: item == Item::Weighed,
    #[property(counted)] health: item == Item::Health,
    #[single] coupon: item == Item::Coupon,
})]
#[category(quantity {
    #[error] #[when(counted)] illegal: quantity < 0,
    #[when(counted)] small: (1..6).contains(&quantity),
    #[single] #[when(counted)] large: quantity >= 6,
    #[base] #[when(item.weighed)] ignored: quantity == 0,
})]
// The published choices are over real numbers, so they leave out NaN.
#[category(#[partial] weight {
    #[error] #[when(item.weighed)] illegal: kilograms < 0.0,
    #[base] #[when(item.weighed)] expected: kilograms > 0.0 && kilograms <= 10.0,
    #[single] #[when(item.weighed)] suspicious: kilograms > 10.0,
    #[when(counted || item.coupon)] ignored: kilograms == 0.0,
})]
fn rings_up(item: Item, quantity: i32, kilograms: f64, #[frame] frame: _) {
    oracle::grocery::check(item, quantity, kilograms);
    if frame.is_error() {
        assert!(ring_up(item, quantity, kilograms).is_err());
    }
}
