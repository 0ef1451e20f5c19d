//! What a curve of ‖Gⁿ‖ against n says, for an amplification matrix or for the Jacobian of a whole grid.

use crate::numeric::largest;
use crate::numeric::thresholds::engine::STILL_RISING;

/// The largest norm within so many steps.
pub(super) fn peak_within(curve: &[(u64, f64)], steps: u64) -> f64 {
    largest(curve.iter().filter(|point| point.0 <= steps).map(|point| point.1))
}

/// Whether the norm has not yet stopped growing when the curve ends.
pub(super) fn still_rise(curve: &[(u64, f64)]) -> bool {
    let steps = curve.last().map_or(0, |point| point.0);
    let peak = peak_within(curve, steps);
    !peak.is_finite() || peak > STILL_RISING * peak_within(curve, steps / 4).max(1.0)
}
