//! The least λ at which some wave number grows.

use std::f64::consts::PI;

use super::operator::Kinetics;
use crate::scheme::Part;
use crate::stability::line::{Point, boundary, least_over_waves, wave_numbers};

/// Past this Courant number, the largest that a step may have, a limit counts as infinite.
const LARGEST_COURANT: f64 = 1e30;

/// Below this Δt/τ collisions move no limit by as much as rounding, even where they are divided by a.
pub(super) const COLLISIONLESS: f64 = 1e-100;

/// A wave number whose own limit is this many times the lowest so far is not solved for.
const NEARBY: f64 = 1.05;

/// Where growth sets in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Onset {
    pub lambda: f64,
    pub xi: f64,
}

impl Onset {
    pub const NEVER: Self = Self { lambda: f64::INFINITY, xi: f64::NAN };
}

impl Kinetics {
    pub fn largest_lambda(&self) -> f64 {
        LARGEST_COURANT / self.fastest()
    }

    /// The norm limit with Δt/τ held at `ratio`. G is then affine in λ, so the stable λ of each wave
    /// number are one interval.
    pub fn norm_onset(&self, ratio: f64) -> Onset {
        if ratio < COLLISIONLESS {
            return Onset { lambda: 1.0 / self.fastest(), xi: PI };
        }
        let weights = self.weights(Part::Step, ratio);
        // Beyond this λ a checkerboard of equilibria grows.
        let ceiling = 1.0 / self.at(&weights, 0.0, PI).upwinding();
        if ceiling == f64::INFINITY {
            return Onset::NEVER;
        }
        let headroom = |lambda, xi| self.at(&weights, lambda, xi).norm_headroom();
        // Collisions set the longest scale in ξ: below it the expansion about 0 holds.
        let waves = wave_numbers((0.01 * weights.relaxed).max(1e-9));
        lowest_onset(headroom, &waves, ceiling.min(self.largest_lambda()), 1e-13)
    }
}

/// The least λ, to a relative `tolerance`, at which `headroom`(λ, ξ) stops being positive for some ξ,
/// if that happens up to `ceiling`. `waves` are the samples of ξ.
pub(super) fn lowest_onset(headroom: impl Fn(f64, f64) -> f64, waves: &[f64], ceiling: f64, tolerance: f64) -> Onset {
    let mut lowest = ceiling;
    let mut limit = |xi: f64| {
        let found = limit_near(|lambda| headroom(lambda, xi), lowest, tolerance);
        lowest = lowest.min(found);
        found
    };
    // The two ends are the likeliest to bind, and a low bound spares work on the others.
    let [checkerboard, long] = [PI, 0.0].map(|xi| Point::of(&mut limit, xi));
    let inner = waves[1..waves.len() - 1].iter().map(|&xi| Point::of(&mut limit, xi));
    let samples: Vec<Point> = [long].into_iter().chain(inner).chain([checkerboard]).collect();
    let least = least_over_waves(limit, &samples, 16.0 * tolerance);
    if least.value.is_finite() { Onset { lambda: least.value, xi: least.x } } else { Onset::NEVER }
}

/// The zero of `headroom` below `guess` or [nearby](NEARBY) above it, or else infinity.
fn limit_near(headroom: impl Fn(f64) -> f64, guess: f64, tolerance: f64) -> f64 {
    let mut high = Point::of(&headroom, guess);
    if high.holds() {
        let above = Point::of(&headroom, NEARBY * guess);
        return if above.holds() { f64::INFINITY } else { boundary(headroom, [high, above], tolerance) };
    }
    // The factor is squared each time, and spans 170 decades in all.
    let mut factor = NEARBY;
    for _ in 0..13 {
        let low = Point::of(&headroom, high.x / factor);
        if low.holds() {
            return boundary(headroom, [low, high], tolerance);
        }
        (high, factor) = (low, factor * factor);
    }
    0.0
}
