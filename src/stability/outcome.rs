//! What a search over all wave vectors finds.

use super::amplification::{Decision, Estimate};
use super::waves::WaveVector;

/// What keeps a step from being stable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The wave with this wave vector.
    Wave(WaveVector),
    /// A negative diffusion along this unit vector: all waves grow that are long enough.
    LongWaves(WaveVector),
}

/// Whether a step grows at any wave vector.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The worst decision at any wave vector.
    pub decision: Decision,
    /// Where it was reached, unless the step is stable.
    pub cause: Option<Cause>,
    /// The largest norm or spectral radius seen on the way, or NaN if the step gave none.
    pub size: f64,
}

impl Outcome {
    /// An outcome that names no wave.
    pub fn new(decision: Decision, size: f64) -> Self {
        Self { decision, cause: None, size }
    }

    pub(crate) fn is_stable(&self) -> bool {
        self.decision == Decision::Stable
    }
}

/// The largest norm or spectral radius over all wave vectors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Peak {
    /// Where it lies. Of values that agree to rounding, those at 0 and at π win.
    pub xi: WaveVector,
    /// Its value and error bar.
    pub size: Estimate,
    /// The worst decision at any wave vector, long waves included.
    pub decision: Decision,
    /// Where that was reached, unless the step is stable.
    pub cause: Option<Cause>,
    /// The sampled wave vectors in ascending order, each with its value, or NaN if the step gave none.
    pub samples: Vec<(WaveVector, f64)>,
}
