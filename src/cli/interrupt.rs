//! Ctrl-C, SIGTERM and SIGHUP. A process has one handler, so every command goes through here.

use std::sync::{Mutex, PoisonError};

/// The exit code of a process that an interrupt ended.
pub(super) const INTERRUPTED: i32 = 130;

static BUSY: Mutex<()> = Mutex::new(());

/// Calls `action` on an interrupt, unless an action is set already.
pub(super) fn on_interrupt(action: fn()) {
    #[cfg(target_os = "linux")]
    keep_ignoring_hangups();
    // Where no handler can be set, an interrupt ends the process as usual.
    let _ = ctrlc::set_handler(move || uninterrupted(action));
}

/// Under `nohup` SIGHUP is ignored, and a handler would undo that. Blocking it in this thread, and
/// so in all that start from it, keeps a long audit alive.
#[cfg(target_os = "linux")]
fn keep_ignoring_hangups() {
    use nix::sys::signal::{SigSet, Signal};

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0);
    // The lowest bit stands for signal 1, which is SIGHUP.
    if ignored & 1 == 1 {
        let _ = SigSet::from(Signal::SIGHUP).thread_block();
    }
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
