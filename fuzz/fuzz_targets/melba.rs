#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cp_fuzz::read(cargo_cp::formats::Format::Melba, bytes));
