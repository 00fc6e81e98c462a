//! Edges of conditions whose loops and recursions are written out.

use cp_ir::value::Value;

use super::{cases, integer, value};

#[test]
fn the_edges_of_a_loop_are_reached() {
    let source =
        "fn total(v: &[u16]) -> u32 { let mut sum = 0; for x in v { sum += *x as u32 } sum }
        #[category(sum { big: total(&v) > 7000, small: _ })]
        #[category(length { long: v.len() > 10, short: _ })] fn t(v: Vec<u16>) {}";
    let (mut sums, mut lengths) = (Vec::new(), Vec::new());
    for case in cases("thorough", source) {
        let Value::List(items) = value(&case, 0) else {
            panic!("{case:?}")
        };
        sums.push(items.iter().map(integer).sum::<i128>());
        lengths.push(items.len());
    }
    assert!(
        [6999, 7000, 7001].iter().all(|it| sums.contains(it)),
        "{sums:?}"
    );
    assert!(
        [0, 10, 11].iter().all(|it| lengths.contains(it)),
        "{lengths:?}"
    );
}

#[test]
fn an_edge_that_is_too_hard_for_the_solver_does_not_end_the_build() {
    let gcd = "fn gcd(a: u32, b: u32) -> u32 { if b == 0 { a } else { gcd(b, a % b) } }
        #[category(k { coprime: gcd(a, b) == 1, other: _ })] fn t(a: u32, b: u32) {}";
    assert_eq!(cases("thorough, budget = 20", gcd).len(), 20);
    let product =
        "#[category(k { twelve: v.iter().product::<i32>() == 12, other: _ })] fn t(v: Vec<i32>) {}";
    assert_eq!(cases("thorough", product).len(), 256);
}
