//! What the benchmarks share.

use std::time::{Duration, Instant};

use criterion::Criterion;

/// How often the two sides of a ratio run in alternation.
pub const ROUNDS: usize = 41;

/// Repeats some work so many times, and returns the time it took.
pub type Work<'a> = &'a mut dyn FnMut(u64) -> Duration;

pub fn timed(mut work: impl FnMut()) -> impl FnMut(u64) -> Duration {
    move |repeats| {
        let start = Instant::now();
        (0..repeats).for_each(|_| work());
        start.elapsed()
    }
}

/// The lower quartile, the median and the upper quartile.
pub fn quartiles(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut sorted: Vec<f64> = values.collect();
    sorted.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| sorted[quarter * (sorted.len() - 1) / 4])
}

pub fn verdict(figure: f64, most: f64) -> String {
    format!("; target at most {most}: {}", if figure <= most { "met" } else { "MISSED" })
}

/// Criterion with short runs, or `None` under `cargo test --benches`, which has no use for timings.
pub fn criterion() -> Option<Criterion> {
    let quick = Criterion::default().warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    std::env::args().any(|argument| argument == "--bench").then(|| quick.configure_from_args())
}
