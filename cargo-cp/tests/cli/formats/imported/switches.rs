use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[exclude(p0._0 && p1._0)]
#[exclude(p0._0 && p2._0 && p3._1)]
fn switches(
    #[values(0, 1)] p0: i64,
    #[values(0, 1, 2)] p1: i64,
    #[values(0, 1)] p2: i64,
    #[values(0, 1)] p3: i64,
) {
    // Call the code under test here, and check its result.
    let _ = (p0, p1, p2, p3);
}
