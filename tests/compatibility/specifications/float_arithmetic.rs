use cp_runtime::cp_test;

#[cp_test]
#[category(price { #[error] invalid: !price.is_finite() || price < 0.0, whole: price.fract() == 0.0 && price >= 0.0, with_cents: _ })]
#[category(total { small: price * f64::from(count) < 100.0, large: _ })]
fn totals(price: f64, count: u8) {}
