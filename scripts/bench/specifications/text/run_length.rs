use cp_runtime::cp_test;

#[cp_test]
#[category(size { #[single] empty: data.is_empty(), one: data.len() == 1, over_a_byte: data.len() > 255, usual: _ })]
#[category(runs { single: data.windows(2).all(|w| w[0] == w[1]), several: _ })]
#[category(repeats { some: data.windows(2).any(|w| w[0] == w[1]), none: _ })]
#[category(marker { some: data.contains(&0xff), none: _ })]
#[category(ends { same: data.first() == data.last(), differ: _ })]
fn runs_cover_the_data(data: &[u8]) {
    assert_eq!(data.chunk_by(|a, b| a == b).map(<[u8]>::len).sum::<usize>(), data.len());
}
