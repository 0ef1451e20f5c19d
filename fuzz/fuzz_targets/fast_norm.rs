//! The fast norm equals the dense one.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::fast_norm(bytes));
