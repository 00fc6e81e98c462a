use cp_runtime::cp_test;

#[cp_test(pairwise, inputs = random(3))]
#[assume(net >= 0.0 && net <= 1e6 && rate >= 0.0 && rate <= 0.3)]
#[assume(discount >= 0.0 && discount <= 1.0)]
#[category(rate { zero: rate == 0.0, reduced: rate > 0.0 && rate < 0.15, #[base] standard: _ })]
#[category(discount { #[base] none: discount == 0.0, some: discount > 0.0 && discount < 0.5, large: _ })]
#[category(gross {
    small: net * (1.0 - discount) * (1.0 + rate) < 10.0,
    #[base] usual: net * (1.0 - discount) * (1.0 + rate) >= 10.0 && net * (1.0 - discount) * (1.0 + rate) < 1000.0,
    large: _,
})]
#[category(tax { negligible: (net * rate * 100.0).round() < 1.0, #[base] due: _ })]
fn adds_vat(net: f64, rate: f64, discount: f64) {
    assert!(net * (1.0 - discount) * (1.0 + rate) >= 0.0);
}
