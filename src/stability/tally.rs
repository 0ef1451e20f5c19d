//! What a search has seen so far.

use super::amplification::{Amplification, Decision};
use super::outcome::Cause;
use super::waves::WaveVector;
use crate::numeric::thresholds::engine::TIE;

/// The worst decision and the largest size seen so far, and where.
pub(super) struct Tally {
    pub decision: Decision,
    worst_wave: (WaveVector, f64),
    pub top: WaveVector,
    pub size: f64,
}

impl Tally {
    pub const NONE: Self = Self {
        decision: Decision::Stable,
        worst_wave: (WaveVector::ZERO, f64::NAN),
        top: WaveVector::ZERO,
        size: f64::NAN,
    };

    /// The first of several sizes that agree to rounding stands for them.
    pub fn offer(&mut self, xi: WaveVector, amplification: &Amplification) {
        let size = amplification.size();
        let beats = |other: f64| size > other * (1.0 + TIE) || (other.is_nan() && !size.is_nan());
        if amplification.decision > self.decision
            || (amplification.decision == self.decision && beats(self.worst_wave.1))
        {
            (self.decision, self.worst_wave) = (amplification.decision, (xi, size));
        }
        if beats(self.size) {
            (self.top, self.size) = (xi, size);
        }
    }

    pub fn cause(&self) -> Option<Cause> {
        (self.decision != Decision::Stable).then(|| Cause::Wave(self.worst_wave.0.folded()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_larger_size_does_not_soften_the_decision() {
        let mut tally = Tally::NONE;
        for (xi, decision, size) in [(1.0, Decision::Unstable, 1.001), (2.0, Decision::Undecided, 1.002)] {
            let amplification = Amplification { decision, sizes: vec![size], collision_distance: None };
            tally.offer(WaveVector::along_x(xi), &amplification);
        }
        assert_eq!((tally.decision, tally.cause()), (Decision::Unstable, Some(Cause::Wave(WaveVector::along_x(1.0)))));
    }
}
