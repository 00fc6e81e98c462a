#![no_main]

// Nearly every change to the frame of the XML would send the input to the text form's reader.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let document = [b"<System>", bytes, b"</System>"].concat();
    cp_fuzz::read(cp_formats::Format::Acts, &document)
});
