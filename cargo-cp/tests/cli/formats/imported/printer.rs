use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[exclude(paper_size.letter && größe.minus_1)]
#[exclude(!paper_size.letter && r#type.r#fn && duplex.r#false)]
#[exclude(größe._10 && version._1_10)]
fn printer(
    #[values(
        #[weight(5)] "A4",
        /// Also: US Letter
        "Letter",
        #[error(combined)] "\"none\"",
    )]
    paper_size: &str,
    #[values("self", "fn", "{x}\\y")] r#type: &str,
    #[values(-1, 0, 10)] größe: i64,
    #[values(0.5, _1 = 1.0, 2.25)] scale: f64,
    #[values("1.10", "1.9")] version: &str,
    #[values(true, false)] duplex: bool,
    #[frame] frame: _,
) {
    // Call the code under test here, and check its result.
    let _ = (paper_size, r#type, größe, scale, version, duplex, frame);
}
