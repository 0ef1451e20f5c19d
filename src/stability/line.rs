//! Searches in one variable: a change of sign, and the least value.

use std::f64::consts::PI;

/// An argument and the value there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub x: f64,
    pub value: f64,
}

impl Point {
    pub fn of(mut function: impl FnMut(f64) -> f64, x: f64) -> Self {
        Self { x, value: function(x) }
    }

    /// Whether the value is positive. NaN is not.
    pub fn holds(self) -> bool {
        self.value > 0.0
    }
}

/// Narrows two non-negative arguments, of which exactly one [holds](Point::holds), to a relative
/// `tolerance` by Chandrupatla's method, and gives the one that holds. A function that tells only
/// its sign is bisected.
pub(crate) fn boundary(mut function: impl FnMut(f64) -> f64, ends: [Point; 2], tolerance: f64) -> f64 {
    let [mut newest, mut opposite] = ends;
    let mut fraction = Some(newest.value / (newest.value - opposite.value)).filter(|t| t.is_finite());
    // Bisection alone crosses the whole range of f64 in fewer steps.
    for _ in 0..200 {
        let (low, high) = (newest.x.min(opposite.x), newest.x.max(opposite.x));
        let least = 0.5 * tolerance * high / (high - low);
        if least >= 0.5 || least.is_nan() {
            break;
        }
        let x = match fraction {
            None if low > 0.0 && high > 4.0 * low => low.sqrt() * high.sqrt(),
            _ => newest.x + fraction.unwrap_or(0.5).clamp(least, 1.0 - least) * (opposite.x - newest.x),
        };
        let next = Point::of(&mut function, x);
        let dropped = if next.holds() == newest.holds() { newest } else { std::mem::replace(&mut opposite, newest) };
        newest = next;
        fraction = inverse_quadratic(newest, opposite, dropped);
    }
    if newest.holds() { newest.x } else { opposite.x }
}

/// How far from `a` to `b` the zero lies, if the inverse parabola through the points is monotone.
fn inverse_quadratic(a: Point, b: Point, c: Point) -> Option<f64> {
    let (along, up) = ((a.x - b.x) / (c.x - b.x), (a.value - b.value) / (c.value - b.value));
    (up * up < along && (1.0 - up) * (1.0 - up) < 1.0 - along).then(|| {
        a.value / (b.value - a.value) * (c.value / (b.value - c.value))
            + (c.x - a.x) / (b.x - a.x) * (a.value / (c.value - a.value)) * (b.value / (c.value - b.value))
    })
}

/// Golden-section descent from `best`, which lies in `low..=high`, down to an interval of `width`.
pub(crate) fn descend(
    mut function: impl FnMut(f64) -> f64,
    [mut low, mut high]: [f64; 2],
    mut best: Point,
    width: f64,
) -> Point {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    while high - low > width {
        let far = if high - best.x > best.x - low { high } else { low };
        let mut other = Point::of(&mut function, best.x + GOLDEN * (far - best.x));
        if other.value < best.value {
            std::mem::swap(&mut best, &mut other);
        }
        *(if other.x < best.x { &mut low } else { &mut high }) = other.x;
    }
    best
}

/// Wave numbers from 0 to π, ascending: even steps, and below them halvings down to `longest`.
pub(crate) fn wave_numbers(longest: f64) -> Vec<f64> {
    const STEPS: u32 = 24;
    let step = PI / f64::from(STEPS);
    let halvings = std::iter::successors(Some(0.5 * step), |xi| Some(0.5 * xi)).take_while(|&xi| xi >= longest);
    let mut all: Vec<f64> = (1..STEPS).map(|j| f64::from(j) * step).chain(halvings).chain([0.0, PI]).collect();
    all.sort_by(f64::total_cmp);
    all
}

/// The least value of `function` over 0 ≤ ξ ≤ π, from its `samples` in ascending order. Every local
/// minimum among them is refined. Relative differences below `noise` are ties, which 0 and π win.
pub(crate) fn least_over_waves(mut function: impl FnMut(f64) -> f64, samples: &[Point], noise: f64) -> Point {
    let last = samples.len() - 1;
    let beats = |a: Point, b: Point| a.value + noise * a.value.abs() < b.value || a.value.is_nan();
    let mut least = if beats(samples[last], samples[0]) { samples[last] } else { samples[0] };
    for (k, &sample) in samples.iter().enumerate() {
        let (left, right) = (samples[k.saturating_sub(1)], samples[last.min(k + 1)]);
        let dips = sample.value <= left.value.min(right.value) && (beats(sample, left) || beats(sample, right));
        // The value is stationary at a minimum, so its error is the square of the argument's.
        let width = (right.x - left.x) * noise.sqrt();
        let found = if dips { descend(&mut function, [left.x, right.x], sample, width) } else { sample };
        if beats(found, least) {
            least = found;
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_boundary_is_found_from_signs_alone_across_many_decades() {
        let sign = |x: f64| if x < 3e-40 { 1.0 } else { -1.0 };
        let found = boundary(sign, [1e-90, 1e30].map(|x| Point::of(sign, x)), 1e-12);
        assert!(found < 3e-40 && found > 3e-40 * (1.0 - 1e-12));
    }

    #[test]
    fn a_dip_between_samples_beats_the_lowest_sample() {
        let dips = |xi: f64| (1.0 + xi * xi).min(0.999 + 50.0 * (xi - 2.0) * (xi - 2.0));
        let samples: Vec<Point> = wave_numbers(1e-3).into_iter().map(|xi| Point::of(dips, xi)).collect();
        assert!(samples.iter().all(|sample| sample.value >= 1.0));
        assert!((least_over_waves(dips, &samples, 1e-12).x - 2.0).abs() < 1e-6);
    }
}
