//! The table reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::table(bytes));
