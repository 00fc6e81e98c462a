use cp_runtime::cp_test;

#[cp_test(pairwise)]
#[exclude((replicas._2 && nodes._1) || (replicas._3 && !nodes._4))]
#[exclude(storage.memory && encrypted.r#true)]
#[combine(nodes, replicas, encrypted)]
fn cluster(
    #[values(1, 2, 3, 4)] nodes: i64,
    #[values(#[base] 1, 2, 3, #[error(combined)] 0)] replicas: i64,
    #[values("disk", #[base] "memory", 云 = "云")] storage: &str,
    #[values(true, false)] encrypted: bool,
    #[frame] frame: _,
) {
    // Call the code under test here, and check its result.
    let _ = (nodes, replicas, storage, encrypted, frame);
}
