//! Just outside the true limit the worst data grow.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::outside(bytes));
