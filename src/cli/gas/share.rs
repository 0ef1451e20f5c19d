//! Progress by shares of the work.

use std::time::Duration;

use indicatif::ProgressBar;

use crate::cli::progress;

/// A progress bar that is told the share of the work that is done.
pub(super) struct Progress(ProgressBar);

impl Progress {
    const TICKS: u64 = 1000;

    pub fn new() -> Self {
        let bar = progress::bar(Self::TICKS);
        bar.enable_steady_tick(Duration::from_millis(250));
        Self(bar)
    }

    pub fn show(&self, done: f64) {
        self.0.set_position((done * Self::TICKS as f64) as u64);
    }
}
