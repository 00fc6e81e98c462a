use cp_examples::pack_hex::{PackError, pack};
use cp_runtime::cp_test;

use crate::oracle;

#[cp_test(pairwise)]
#[define(digits = text.bytes().take(length as usize).filter(|b| b.is_ascii_hexdigit()).count())]
#[category(length {
    #[single] zero: length == 0,
    #[base] #[when(text.not_empty)] #[property(reads_text)]
    within: length > 0 && (length as usize) < text.len(),
    #[error] negative: length < 0,
    #[error] #[when(text.not_empty)] over: length > 0 && length as usize > text.len(),
    #[when(text.not_empty)] #[property(reads_text)]
    whole: length >= 0 && length as usize == text.len(),
})]
#[category(odd_digit {
    #[single] too_low: odd_digit < -1,
    none: odd_digit == -1,
    /// The ASCII code of a hexadecimal digit.
    #[base] hex: matches!(odd_digit, 48..=57 | 65..=70 | 97..=102),
    #[single] not_hex: _,
})]
#[category(text {
    #[single] empty: text.is_empty(),
    #[base] not_empty: !text.is_empty(),
})]
#[category(#[when(text.not_empty && reads_text)] characters {
    #[base] all_hex: digits == length as usize,
    #[single] no_hex: digits == 0,
    mixed: digits > 0 && digits < length as usize,
})]
#[category(#[when(text.not_empty && reads_text)] parity {
    #[base] #[when(!characters.no_hex)] odd: digits % 2 == 1,
    even: digits % 2 == 0,
})]
fn packs_digits(length: i32, odd_digit: i32, text: &str, #[frame] frame: _) {
    oracle::pack_hex::check(length, odd_digit, text);
    let refused = pack(length, odd_digit, text) == Err(PackError::Length);
    assert_eq!(refused, frame.is_error());
}
