//! Ctrl-C, SIGTERM and SIGHUP. A process has one handler, so every command goes through here.
//!
//! The handler is set only once there is something to clean up. Until then the signal itself ends
//! the process, which also stops a shell's loop around it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, Once, OnceLock, PoisonError};

use crate::files;

/// The exit code of a process that an interrupt ended.
pub(super) const INTERRUPTED: i32 = 130;

/// Held by work that an interrupt must wait for.
static BUSY: Mutex<()> = Mutex::new(());
static LAST_ACTION: OnceLock<fn()> = OnceLock::new();
static ONLY_NOTED: AtomicBool = AtomicBool::new(false);
static ARRIVED: AtomicBool = AtomicBool::new(false);

/// Sees to it that no interrupt leaves the draft of a file behind. Call it before any thread starts.
pub(super) fn prepare() {
    #[cfg(target_os = "linux")]
    keep_ignoring_hangups();
    files::BEFORE_DRAFT.get_or_init(|| watch);
}

/// Calls `action` on an interrupt, just before the process ends.
pub(super) fn on_interrupt(action: fn()) {
    LAST_ACTION.get_or_init(|| action);
    watch();
}

/// From now on an interrupt does not end the process, and the command asks whether one [`has_arrived`].
pub(super) fn only_note() {
    ONLY_NOTED.store(true, Ordering::SeqCst);
    watch();
}

pub(super) fn has_arrived() -> bool {
    ARRIVED.load(Ordering::Relaxed)
}

/// Runs `work` to its end, and only then lets an interrupt take effect.
pub(super) fn deferring_interrupts<T>(work: impl FnOnce() -> T) -> T {
    watch();
    let _busy = BUSY.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

fn watch() {
    static HANDLER: Once = Once::new();
    // Where no handler can be set, an interrupt ends the process as usual.
    HANDLER.call_once(|| drop(ctrlc::set_handler(handle)));
}

fn handle() {
    ARRIVED.store(true, Ordering::Relaxed);
    if ONLY_NOTED.load(Ordering::SeqCst) {
        return;
    }
    let _busy = BUSY.lock().unwrap_or_else(PoisonError::into_inner);
    let _no_new_drafts = files::discard_drafts();
    LAST_ACTION.get().inspect(|action| action());
    std::process::exit(INTERRUPTED);
}

/// Under `nohup` SIGHUP is ignored, and a handler would undo that. Blocking it in this thread, and
/// so in all that start from it, keeps a long run alive.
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
