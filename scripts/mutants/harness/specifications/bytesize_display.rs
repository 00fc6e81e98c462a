use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[define(unit = if si { 1000_u64 } else { 1024 })]
#[category(system { #[base] iec: !si, si: si })]
#[category(size {
    #[single] zero: bytes == 0,
    bytes: bytes > 0 && bytes < unit,
    #[base] kilo: bytes >= unit && bytes < unit * unit,
    mega: bytes >= unit * unit && bytes < unit * unit * unit,
    giga: bytes >= unit * unit * unit && bytes < unit * unit * unit * unit,
    more: _,
})]
fn displays(bytes: u64, si: bool, #[auto] short: bool, #[values(0, 12)] width: usize) {
    harness::crates::bytesize_display(bytes, si, short, width);
}
