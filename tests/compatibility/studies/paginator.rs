use cp_examples::paginator::{MAX_PAGE_SIZE, page};
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[given(MAX_PAGE_SIZE = 100)]
#[define(skipped = (number - 1) * size)]
#[category(size {
    #[error] zero: size == 0,
    one: size == 1,
    #[base] usual: _,
    largest: size == MAX_PAGE_SIZE,
    #[error] too_large: size > MAX_PAGE_SIZE,
})]
#[category(number {
    #[error] zero: number == 0,
    first: number == 1,
    #[base] later: _,
})]
#[category(#[when(!number.zero && !size.zero)] items_left {
    #[single] empty_list: total == 0 && number == 1,
    #[error] none: total <= skipped && number > 1,
    part_of_a_page: total > skipped && total - skipped < size,
    one_page: total > skipped && total - skipped == size,
    #[base] more: total > skipped && total - skipped > size,
})]
fn paginates(total: u32, size: u32, number: u32, #[frame] frame: _) {
    oracle::paginator::check(total, size, number);
    match page(total, size, number) {
        Ok(page) => assert_eq!(page.next.is_some(), frame.items_left.more),
        Err(_) => assert!(frame.is_error()),
    }
}
