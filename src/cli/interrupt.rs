//! Ctrl-C and SIGTERM. A process has one handler, so every command goes through here.

use std::sync::{Mutex, PoisonError};

/// The exit code of a process that an interrupt ended.
pub(super) const INTERRUPTED: i32 = 130;

static BUSY: Mutex<()> = Mutex::new(());

/// Calls `action` on an interrupt, unless an action is set already.
pub(super) fn on_interrupt(action: fn()) {
    // Where no handler can be set, an interrupt ends the process as usual.
    let _ = ctrlc::set_handler(move || uninterrupted(action));
}

/// Runs `work` to its end, and only then lets an interrupt take effect.
pub(super) fn deferring_interrupts<T>(work: impl FnOnce() -> T) -> T {
    on_interrupt(|| std::process::exit(INTERRUPTED));
    uninterrupted(work)
}

fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _busy = BUSY.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}
