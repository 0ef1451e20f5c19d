//! Windows of time steps that are narrower than the samples.

use super::compass_search::ceiling;
use super::judge::{Judge, Sample, Signals};
use super::line::{Point, descend};
use crate::Result;
use crate::numeric::order::sort_by_number;

/// The most suspected windows that are followed up.
const MAX_WINDOWS: usize = 8;

/// A signal that turns towards 0 at a sample.
struct Suspect {
    /// The most that it may reach, with the sign that makes the turn a maximum.
    ceiling: f64,
    index: usize,
    sign: f64,
    start: Point,
    range: [f64; 2],
}

/// The time steps at which a signal turns towards 0 and crosses it between two samples. A maximum
/// below 0 may hide a window of growth, and a trough above 0 a stable one.
pub(super) fn hidden_windows(
    judge: &mut dyn Judge,
    samples: &[Sample],
    signals: &[Signals],
    tolerance: f64,
) -> Result<Vec<f64>> {
    let mut suspects = suspects(samples, signals);
    sort_by_number(&mut suspects, |suspect| -suspect.ceiling);
    let mut found = Vec::new();
    for Suspect { index, sign, start, range: [low, high], .. } in suspects.into_iter().take(MAX_WINDOWS) {
        let mut failure = None;
        let depth = |dt: f64| {
            let signal = if failure.is_none() { judge.signal(dt, index) } else { Ok(f64::NAN) };
            signal.map_err(|error| failure = Some(error)).map_or(f64::NAN, |signal| -sign * signal)
        };
        let width = (100.0 * tolerance * (high - low)).max(16.0 * f64::EPSILON * high);
        let turn = descend(depth, [low, high], start, width);
        failure.map_or(Ok(()), Err)?;
        if turn.value < 0.0 {
            found.push(turn.x);
        }
    }
    Ok(found)
}

fn suspects(samples: &[Sample], signals: &[Signals]) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for middle in 1..samples.len() {
        let beside = [middle - 1, (middle + 1).min(samples.len() - 1)];
        let sign = if samples[middle].outcome.is_stable() { 1.0 } else { -1.0 };
        for index in 0..signals[middle].values.len() {
            let height_at = |place: usize| signals[place].values.get(index).map_or(f64::NAN, |value| sign * value);
            let (height, sides) = (height_at(middle), beside.map(height_at));
            let ceiling = ceiling(height, sides[0].min(sides[1]));
            if height <= 0.0 && sides.iter().all(|&side| side <= height) && ceiling > signals[middle].noise {
                let start = Point { x: samples[middle].dt, value: -height };
                suspects.push(Suspect { ceiling, index, sign, start, range: beside.map(|place| samples[place].dt) });
            }
        }
    }
    suspects
}
