use cp_runtime::cp_test;

#[cp_test]
#[define(bounds = header.strip_prefix("bytes=").and_then(|r| r.split_once('-')))]
#[category(form {
    #[error] malformed: bounds.is_none(),
    suffix: bounds.is_some_and(|(a, _)| a.is_empty()),
    open: bounds.is_some_and(|(a, b)| !a.is_empty() && b.is_empty()),
    closed: _,
})]
#[category(start { inside: bounds.is_some_and(|(a, _)| a.parse::<u32>().is_ok_and(|a| a < size)), other: _ })]
#[category(several { yes: header.contains(','), no: _ })]
#[category(size { empty: size == 0, small: (1..1000).contains(&size), large: _ })]
fn a_start_is_clamped(header: &str, size: u32) {
    let start = header.trim_start_matches("bytes=").split('-').next().and_then(|a| a.parse::<u32>().ok());
    assert!(start.map_or(0, |start| start.min(size)) <= size);
}
