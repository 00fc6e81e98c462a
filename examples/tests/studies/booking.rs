//! Each `Time` comes from `Time::new` and each `Slot` from `Slot::between`, so none is invalid.

use cp_examples::booking::Slot;
use cp_runtime::cp_test;

#[cp_test]
#[make(Slot = Slot::between)]
#[assume(first.start() <= second.start())]
#[category(second {
    apart: second.start() > first.end(),
    adjoining: second.start() == first.end(),
    inside: second.end() <= first.end(),
    overlapping: _,
})]
#[category(first { brief: first.minutes() < 60, long: _ })]
fn joins(first: Slot, second: Slot, #[frame] frame: _) {
    let joined = first.join(&second);
    assert_eq!(joined, second.join(&first));
    assert_eq!(joined.is_none(), frame.second.apart);
    if let Some(joined) = joined {
        let sum = first.minutes() + second.minutes();
        assert_eq!(joined.minutes() == sum, frame.second.adjoining);
        assert_eq!(joined == first, frame.second.inside);
    }
}
