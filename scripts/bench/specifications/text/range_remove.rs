use cp_runtime::cp_test;

#[derive(Clone, Copy, Debug)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    fn overlaps(&self, other: &Span) -> bool {
        self.start < other.end && other.start < self.end
    }
}

#[cp_test]
#[assume(cut.start < cut.end && spans.iter().all(|s| s.start < s.end))]
#[assume(spans.windows(2).all(|w| w[0].end <= w[1].start))]
#[category(size { empty: spans.is_empty(), one: spans.len() == 1, many: _ })]
#[category(touched { none: !spans.iter().any(|s| s.overlaps(&cut)), all: !spans.is_empty() && spans.iter().all(|s| s.overlaps(&cut)), some: _ })]
#[category(splits { yes: spans.iter().any(|s| s.start < cut.start && cut.end < s.end), no: _ })]
#[category(swallows { yes: spans.iter().any(|s| cut.start <= s.start && s.end <= cut.end), no: _ })]
#[category(side { left: spans.first().is_some_and(|s| cut.end <= s.start), right: spans.last().is_some_and(|s| s.end <= cut.start), among: _ })]
fn overlap_is_mutual(spans: Vec<Span>, cut: Span) {
    assert!(spans.iter().all(|span| span.overlaps(&cut) == cut.overlaps(span)));
}
