use cp_runtime::cp_test;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Zone {
    Home,
    Abroad,
}

#[cp_test(pairwise)]
#[category(
    /// Weight of the parcel
    grams {
        #[error] not_positive: grams <= 0,
        /// Light (up to 2 kg)
        #[base] light_up_to_2_kg: grams > 0 && grams <= 2 * 1000,
        #[single] heavy: grams > 2000,
    }
)]
#[category(zone {
    home: zone == Zone::Home,
    #[base] #[property(crosses_border)] abroad: zone == Zone::Abroad,
})]
#[category(
    /// Insurance
    insured {
        #[base] #[when(crosses_border)] insured: insured,
        #[when(crosses_border)] not_insured: !insured,
    }
)]
fn parcel(
    grams: i32,
    zone: Zone,
    #[env] insured: bool,
    #[frame] frame: _,
) {
    // Call the code under test here, and check its result.
    let _ = (grams, zone, insured, frame);
}
