//! How far the norm can rise over many steps when it exceeds the spectral radius.

use super::amplification::{Criterion, Decision};
use super::compass_search::CompassSearch;
use super::dense;
use super::outcome::Peak;
use super::powers;
use super::sampling::{Effort, Sampling};
use super::step::Step;
use super::waves::WaveVector;
use crate::numeric::thresholds::engine::{ACCUMULATED_ERROR, MULTIPLE_EIGENVALUE};
use crate::numeric::{largest, parallel};

/// Steps are followed up to 2 to this power.
const MAX_DOUBLINGS: u32 = 20;

/// The largest ‖Gⁿ‖ over the wave vectors, in the step's norm.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transient {
    /// n and that norm, for n = 1, 2, 3, 4, 6, 8, 12, …
    pub curve: Vec<(u64, f64)>,
    /// The highest value of the curve.
    pub peak: f64,
    /// The first n at which the curve is within a thousandth of it.
    pub reached: u64,
    /// The last n.
    pub steps: u64,
    /// Whether the curve has risen by half since a quarter of the steps.
    pub still_rising: bool,
}

impl Transient {
    /// Follows `step`, whose spectral `radius` is known and whose norm is largest at `worst_xi`.
    ///
    /// A stable step is followed only while its error cannot add up to a tenth, and an unstable one
    /// until it has grown by e⁸.
    pub fn of(step: &dyn Step, radius: &Peak, worst_xi: WaveVector) -> Self {
        let rate = (radius.size.value - 1.0).min(1.0).max(step.error(Criterion::Norm));
        // The excess of a double eigenvalue is rounding, which does not add up like growth.
        let rate = if radius.decision == Decision::Stable { rate.min(radius.size.uncertainty) } else { rate };
        let horizon = if radius.decision == Decision::Unstable { 8.0 / rate } else { ACCUMULATED_ERROR / rate };
        // At a double eigenvalue the rounding of Gⁿ grows like n³.
        let is_multiple = radius.size.uncertainty > MULTIPLE_EIGENVALUE * step.error(Criterion::Spectrum);
        let horizon = if is_multiple { horizon.min(0.5 * radius.size.uncertainty.powf(-2.0 / 3.0)) } else { horizon };
        let doublings = (horizon.log2() as u32).clamp(4, MAX_DOUBLINGS);
        let curve = curve(step, doublings, [worst_xi, radius.xi]);
        let steps = 1 << doublings;
        let peak = powers::peak_within(&curve, steps);
        let reached = curve.iter().find(|point| point.1 >= 0.999 * peak).map_or(steps, |point| point.0);
        let still_rising = powers::still_rise(&curve);
        Self { curve, peak, reached, steps, still_rising }
    }
}

fn curve(step: &dyn Step, doublings: u32, suspects: [WaveVector; 2]) -> Vec<(u64, f64)> {
    let later = (2..=doublings).flat_map(|doubling| [3 << (doubling - 2), 1 << doubling]);
    let mut curve: Vec<(u64, f64)> = [1, 2].into_iter().chain(later).map(|steps| (steps, 0.0)).collect();
    let mut record = |norms: &[f64]| {
        curve.iter_mut().zip(norms).for_each(|(point, &norm)| point.1 = largest([point.1, norm]));
        largest(norms.iter().copied())
    };
    let waves = step.waves();
    let cost = dense::cost(step.components()) * f64::from(doublings);
    let sampling = Sampling::of(&waves, cost, if cost > 0.01 { Effort::Survey } else { Effort::Thorough });
    let points: Vec<WaveVector> = sampling.points.iter().copied().chain(suspects).collect();
    let samples: Vec<Vec<f64>> = parallel::each(&points, &|&xi| power_norms(step, xi, doublings));
    let heights = points.into_iter().zip(samples.iter().map(|norms| record(norms)));
    if let Some(start) = heights.max_by(|a, b| a.1.total_cmp(&b.1)) {
        let (lines, stride) = (waves.lines(), sampling.stride_at(start.0));
        let finest = stride / f64::from(1 << doublings);
        let ascent = CompassSearch { lines: &lines, stride, finest, bar: start.1, tie: 1e-5 * start.1 };
        ascent.run(start, &mut |xi| record(&power_norms(step, xi, doublings)));
    }
    curve
}

fn power_norms(step: &dyn Step, xi: WaveVector, doublings: u32) -> Vec<f64> {
    let norm = |power: &dense::Matrix| dense::large_singular_values(power).map_or(f64::NAN, largest);
    let mut half = step.symbol(Criterion::Norm, xi);
    let mut power = dense::product(&half, &half);
    let mut norms = vec![norm(&half), norm(&power)];
    // A wave that has died away, or overflowed, has nothing more to show.
    while norms.len() < 2 * doublings as usize && (1e-3..1e50).contains(&norms[norms.len() - 1]) {
        norms.push(norm(&dense::product(&power, &half)));
        (power, half) = (dense::product(&power, &power), power);
        norms.push(norm(&power));
    }
    norms
}
