use cp_runtime::cp_test;

#[cp_test(pairwise)]
// The documentation promises no overflow up to 67.
#[assume(n <= 67)]
#[category(n { #[single] zero: n == 0, #[base] small: (1..=20).contains(&n), large: _ })]
#[category(k {
    zero: k == 0,
    #[base] lower_half: k > 0 && k <= n / 2,
    upper_half: k > n / 2 && k < n,
    all: k > 0 && k == n,
    beyond: k > n,
})]
fn counts(n: u64, k: u64) {
    harness::crates::num_integer_binomial(n, k);
}
