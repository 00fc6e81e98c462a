//! An empty set is a subset of any other, which the published selectors on `inclusion` rule out.
//! So neither `empty` fits a complete frame: `#[partial]` accepts that.

use std::collections::BTreeSet;

use cp_examples::set_difference::difference;
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[category(#[partial] left {
    #[single] empty: left.is_empty(),
    small: (1..=10).contains(&left.len()),
    #[base] large: left.len() > 10,
})]
#[category(larger {
    #[base] #[when(!left.empty && left.large && !right.large)] left: left.len() > right.len(),
    #[when(!right.empty && right.large && !left.large)] right: left.len() < right.len(),
    #[when((left.small && right.small) || (left.large && right.large))]
    neither: left.len() == right.len(),
})]
#[category(intersection {
    empty: left.is_disjoint(&right),
    #[base] #[when(!left.empty && !right.empty)] not_empty: !left.is_disjoint(&right),
})]
#[category(inclusion {
    #[when(!left.empty && larger.left && !intersection.empty)] superset: left.is_superset(&right),
    #[when(!right.empty && larger.right && !intersection.empty)] subset: left.is_subset(&right),
    #[base] none: _,
})]
#[category(#[partial] right {
    #[single] empty: right.is_empty(),
    #[base] small: (1..=10).contains(&right.len()),
    large: right.len() > 10,
})]
fn subtracts(left: BTreeSet<i32>, right: BTreeSet<i32>, #[frame] frame: _) {
    oracle::set_difference::check(&left, &right);
    if frame.inclusion.subset {
        assert!(difference(&left, &right).is_empty());
    }
}
