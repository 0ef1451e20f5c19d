//! Inside a limit nothing grows. `UGKS_FUZZ=printed` points this at the paper's theorem as printed.

#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("UGKS_FUZZ").as_deref() {
    Ok("printed") => ugks_verify_fuzz::printed_theorem,
    Ok(other) => panic!("UGKS_FUZZ must be `printed` or unset, not {other:?}"),
    Err(_) => ugks_verify_fuzz::inside,
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| TARGET(bytes));
