#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| auditlens_fuzz::query(input));
