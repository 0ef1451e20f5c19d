//! What a search has seen so far.

use super::outcome::Cause;
use super::reading::{Decision, Reading};
use super::summits::TIE;
use super::waves::WaveVector;

/// The worst decision and the largest size seen so far, and where.
pub(super) struct Tally {
    pub decision: Decision,
    culprit: (WaveVector, f64),
    pub top: WaveVector,
    pub size: f64,
}

impl Tally {
    pub const NONE: Self = Self {
        decision: Decision::Stable,
        culprit: (WaveVector::ZERO, f64::NAN),
        top: WaveVector::ZERO,
        size: f64::NAN,
    };

    /// The first of several sizes that agree to rounding stands for them.
    pub fn offer(&mut self, xi: WaveVector, reading: &Reading) {
        let size = reading.size();
        let beats = |other: f64| size > other * (1.0 + TIE) || (other.is_nan() && !size.is_nan());
        if reading.decision > self.decision || (reading.decision == self.decision && beats(self.culprit.1)) {
            (self.decision, self.culprit) = (reading.decision, (xi, size));
        }
        if beats(self.size) {
            (self.top, self.size) = (xi, size);
        }
    }

    pub fn cause(&self) -> Option<Cause> {
        (self.decision != Decision::Stable).then(|| Cause::Wave(self.culprit.0.folded()))
    }
}
