//! The fast step equals the reference step.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::fast_step(bytes));
