use cp_runtime::cp_test;

#[cp_test]
#[define(shared = a.bytes().zip(b.bytes()).take_while(|(x, y)| x == y).count())]
#[category(shared { none: shared == 0, all: shared > 0 && shared == a.len().min(b.len()), some: _ })]
#[category(order { less: a < b, equal: a == b, greater: _ })]
#[category(size { same: a.len() == b.len(), differs: _ })]
#[category(text { ascii: a.is_ascii() && b.is_ascii(), wide: _ })]
fn bytes_order_like_text(a: &str, b: &str) {
    assert_eq!(a.cmp(b), a.as_bytes().cmp(b.as_bytes()));
}
