#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cp_fuzz::read(cp_formats::Format::Acts, bytes));
