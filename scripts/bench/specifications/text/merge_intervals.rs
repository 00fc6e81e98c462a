use cp_runtime::cp_test;

#[cp_test]
#[assume(spans.iter().all(|s| s.0 <= s.1))]
#[category(size { none: spans.is_empty(), one: spans.len() == 1, two: spans.len() == 2, more: _ })]
#[category(order { sorted: spans.windows(2).all(|w| w[0].0 <= w[1].0), unsorted: _ })]
#[category(overlap { some: spans.windows(2).any(|w| w[0].1 > w[1].0 && w[1].1 > w[0].0), none: _ })]
#[category(points { some: spans.iter().any(|s| s.0 == s.1), none: _ })]
#[category(nested { some: spans.windows(2).any(|w| w[0].0 < w[1].0 && w[1].1 < w[0].1), none: _ })]
fn the_hull_is_a_span(spans: Vec<(i32, i32)>) {
    assert!(spans.iter().map(|s| s.0).min() <= spans.iter().map(|s| s.1).max());
}
