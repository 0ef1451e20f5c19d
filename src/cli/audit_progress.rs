//! One progress bar for the runs of a program and for the searches that follow them.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar};

use super::progress;

/// The steps of the bar.
const LENGTH: u64 = 1000;

/// A search that has taken less than this says too little about the time that it will take.
const WARM_UP: Duration = Duration::from_secs(1);

pub(super) struct AuditProgress {
    bar: ProgressBar,
    /// The search in progress, and when it began.
    search: Mutex<Option<(String, Instant)>>,
}

impl AuditProgress {
    pub fn new() -> Self {
        Self { bar: progress::bar(LENGTH), search: Mutex::new(None) }
    }

    /// Shows that the program is about to make its run number `run`, of about `expected`.
    pub fn running(&self, run: u64, expected: u64) {
        // A search that runs the program has the better estimate.
        if self.search.lock().unwrap_or_else(PoisonError::into_inner).is_none() {
            self.bar.set_position(LENGTH * run / expected.max(run + 1));
            self.bar.set_message(format!("run {run}"));
        }
    }

    /// Shows that `share` of the search for `name` is done, and how long the rest should take.
    pub fn searching(&self, name: &str, share: f64) {
        let mut search = self.search.lock().unwrap_or_else(PoisonError::into_inner);
        let began = search.as_ref().filter(|(before, _)| before == name).map_or_else(Instant::now, |(_, began)| *began);
        *search = (share < 1.0).then(|| (name.to_owned(), began));
        self.bar.set_position((share * LENGTH as f64) as u64);
        self.bar.set_message(match time_left(began.elapsed(), share) {
            Some(left) => format!("{name}: about {} left", HumanDuration(left)),
            None => name.to_owned(),
        });
    }
}

fn time_left(elapsed: Duration, share: f64) -> Option<Duration> {
    let seconds = elapsed.as_secs_f64() * (1.0 - share) / share;
    Duration::try_from_secs_f64(seconds).ok().filter(|_| elapsed >= WARM_UP)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_is_extrapolated_once_there_is_something_to_go_by() {
        assert_eq!(time_left(Duration::from_secs(10), 0.25), Some(Duration::from_secs(30)));
        assert_eq!(time_left(Duration::from_secs(10), 0.0), None);
        assert_eq!(time_left(Duration::from_millis(10), 0.25), None);
    }
}
