//! An edge must not bring an error into a frame that leaves the error's category out.

#[cp_runtime::cp_test(thorough, budget = 60)]
#[category(length {
    #[single] zero: length == 0,
    #[base] #[when(text.not_empty)] positive: length > 0,
    #[error] negative: length < 0,
})]
#[category(text { #[single] empty: text.is_empty(), #[base] not_empty: _ })]
fn only_an_error_frame_has_a_negative_length(length: i32, text: &str, #[frame] frame: _) {
    assert_eq!(length < 0, frame.is_error(), "{text:?}");
}

#[cp_runtime::cp_test(inputs = boundaries)]
#[category(length {
    #[single] zero: length == 0,
    #[base] #[when(text.not_empty)] positive: length > 0,
    #[error] negative: length < 0,
})]
#[category(text { #[single] empty: text.is_empty(), #[base] not_empty: _ })]
fn nor_does_a_boundary_bring_one(length: i32, text: &str, #[frame] frame: _) {
    assert_eq!(length < 0, frame.is_error(), "{text:?}");
}
