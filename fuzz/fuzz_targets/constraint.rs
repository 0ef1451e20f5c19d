//! Every part keeps u = Σ Δc f.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::constraint(bytes));
