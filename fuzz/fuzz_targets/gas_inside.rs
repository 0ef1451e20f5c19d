//! Up to CFL number 1, `split` and `dugks` do not grow. `UGKS_FUZZ=beyond` claims that for a millionth more.

#![no_main]

use std::sync::LazyLock;

static IS_BEYOND: LazyLock<bool> = LazyLock::new(|| std::env::var("UGKS_FUZZ").as_deref() == Ok("beyond"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match *IS_BEYOND {
    true => ugks_verify_fuzz::gas_inside_of(bytes, 1.000_001),
    false => ugks_verify_fuzz::gas_inside(bytes),
});
