//! Stencil files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ugks_verify_fuzz::stencil(bytes));
