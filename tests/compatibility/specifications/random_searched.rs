use std::collections::BTreeSet;

use cp_runtime::cp_test;

#[cp_test(inputs = random(2))]
#[category(relation { subset: a.is_subset(&b), other: _ })]
fn sets(a: BTreeSet<u8>, b: BTreeSet<u8>) {}

#[cp_test(inputs = random(2))]
#[category(area { small: width * height < 10.0, other: _ })]
fn float_arithmetic(width: f32, height: f32) {}
