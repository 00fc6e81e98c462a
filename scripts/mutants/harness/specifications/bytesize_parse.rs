use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[category(whole { #[error] missing: whole.is_none(), zero: whole == Some(0), #[base] positive: _ })]
#[category(fraction { #[base] none: fraction.is_none(), some: _ })]
#[category(gap { #[base] none: spaces == 0, one: spaces == 1, several: _ })]
#[assume(spaces <= 4)]
fn parses(
    whole: Option<u32>,
    fraction: Option<u16>,
    spaces: u8,
    #[values(
        "KiB", none = "", "B", "K", "KB", "Ki", "M", "MB", "Mi", "MiB", "G", "GB", "Gi", "GiB",
        "T", "TB", "Ti", "TiB", "P", "PB", "Pi", "PiB", #[error] "XB", #[error] "KB 1",
    )]
    unit: &str,
    #[auto] lower_case: bool,
) {
    harness::crates::bytesize_parse(whole, fraction, spaces, unit, lower_case);
}
