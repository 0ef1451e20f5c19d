//! Progress on standard error, shown on a terminal only.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar of `steps` steps that clears itself when dropped.
pub(super) fn bar(steps: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:32} {percent:>3}%  {elapsed}  {msg}");
    ProgressBar::new(steps)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

/// A running clock, for work of unknown length, that clears itself when dropped.
pub(super) fn timer() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed}  {msg}");
    let timer = ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    timer.enable_steady_tick(std::time::Duration::from_millis(100));
    timer.with_finish(ProgressFinish::AndClear)
}

/// Does some work under a bar, which the work tells the share that is done.
pub(super) fn showing<T>(work: impl FnOnce(&(dyn Fn(f64) + Sync)) -> T) -> T {
    const TICKS: u64 = 1000;
    let bar = bar(TICKS);
    bar.enable_steady_tick(std::time::Duration::from_millis(250));
    work(&|done| bar.set_position((done * TICKS as f64) as u64))
}
