//! The schemes for a gas turn unstable at their closed-form limits.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::gas_limits(bytes));
