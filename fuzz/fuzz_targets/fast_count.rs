//! The fast count equals that of dense eigenvalues.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::fast_count(bytes));
