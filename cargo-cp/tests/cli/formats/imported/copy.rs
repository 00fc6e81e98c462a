use cp_runtime::cp_test;

#[cp_test(all_combinations)]
fn copy(
    #[values(#[error] "missing", #[property(is_file)] "a file", "a folder")] source: &str,
    #[values(
        #[when(is_file)] "0",
        #[when(is_file)] block_size_minus_1 = "block size - 1",
        #[when(is_file)] #[property(large)] block_size_plus_1 = "block size + 1",
        #[single] #[when(is_file)] gt_4_gi_b = "> 4 GiB",
    )]
    size_in_bytes: &str,
    #[values(
        "plenty",
        #[when(!large)] "one block",
        #[error] #[when(large)] one_block_2 = "one block",
    )]
    #[env] free_space: &str,
    #[frame] frame: _,
) {
    // Call the code under test here, and check its result.
    let _ = (source, size_in_bytes, free_space, frame);
}
