//! A step that only decides, made to give values too.
//!
//! Just past a limit the growing waves can fit between two samples. Decisions alone give no hint of
//! them, but the values on either side rise towards 1, and a search can maximise those.

use crate::numeric::thresholds::engine::VALUES_SECONDS;
use num_complex::Complex64;

use super::amplification::{Amplification, Criterion, Decision, Estimate};
use super::dense::Matrix;
use super::step::Step;
use super::waves::{WaveVector, Waves};

/// About how many decisions it takes to find one value.
const DECISIONS_FOR_A_VALUE: f64 = 30.0;

pub(super) struct Measured<'a>(&'a dyn Step);

impl<'a> Measured<'a> {
    /// `step` with values, if it has waves between its `samples` and that is affordable.
    pub fn of(step: &'a dyn Step, samples: usize) -> Option<Self> {
        let measured = Self(step);
        (!step.waves().lines().is_empty() && samples as f64 * measured.cost() <= VALUES_SECONDS).then_some(measured)
    }
}

impl Step for Measured<'_> {
    fn waves(&self) -> Waves {
        self.0.waves()
    }

    fn components(&self) -> usize {
        self.0.components()
    }

    fn error(&self, criterion: Criterion) -> f64 {
        self.0.error(criterion)
    }

    fn symbol(&self, criterion: Criterion, xi: WaveVector) -> Matrix {
        self.0.symbol(criterion, xi)
    }

    fn cost(&self) -> f64 {
        DECISIONS_FOR_A_VALUE * self.0.cost()
    }

    /// The value only guides the search. Wherever it leaves room for growth, the step itself decides.
    fn read(&self, criterion: Criterion, xi: WaveVector, growth: f64) -> Amplification {
        let size = self.0.measure(criterion, xi);
        let is_clearly_stable = size.value + size.uncertainty < 1.0 + growth;
        let decision = if is_clearly_stable { Decision::Stable } else { self.0.read(criterion, xi, growth).decision };
        Amplification { decision, sizes: vec![size.value], collision_distance: None }
    }

    fn measure(&self, criterion: Criterion, xi: WaveVector) -> Estimate {
        self.0.measure(criterion, xi)
    }

    fn mode(&self, criterion: Criterion, xi: WaveVector) -> Option<Vec<Complex64>> {
        self.0.mode(criterion, xi)
    }
}
