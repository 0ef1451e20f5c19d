//! Just beyond CFL number 1, `split` and `dugks` grow.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::gas_outside(bytes));
