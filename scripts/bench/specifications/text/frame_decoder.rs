use cp_runtime::cp_test;

#[cp_test]
#[define(declared = packet.first().map(|&n| n as usize))]
#[category(body { #[error] no_header: declared.is_none(), short: declared.is_some_and(|n| packet.len() - 1 < n), exact: declared.is_some_and(|n| packet.len() - 1 == n), extra: _ })]
#[category(declared { zero: declared == Some(0), large: declared.is_some_and(|n| n > 127), small: _ })]
#[category(content { text: packet.iter().skip(1).all(|b| b.is_ascii_graphic()), binary: _ })]
#[category(terminator { crlf: packet.ends_with(b"\r\n"), nul: packet.last() == Some(&0), none: _ })]
fn the_header_is_one_byte(packet: &[u8]) {
    assert_eq!(packet.split_first().map_or(0, |(_, body)| body.len() + 1), packet.len());
}
