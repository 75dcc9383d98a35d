#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> libfuzzer_sys::Corpus {
    bayespell_fuzz::read_recording(bytes, &["GDF"])
});
