//! Wave vectors as lists, and the waves that fit a periodic box.

use std::f64::consts::TAU;

use crate::stability::amplification::{Amplification, Criterion, Estimate};
use crate::stability::dense::Matrix;
use crate::stability::step::Step;
use crate::stability::waves::{WaveVector, Waves};
use crate::{Error, Result};

/// The most cells of a box whose waves are searched.
const MAX_BOX_CELLS: usize = 1 << 18;

pub(crate) fn wave_vector(xi: &[f64]) -> WaveVector {
    WaveVector(std::array::from_fn(|axis| xi.get(axis).copied().unwrap_or(0.0)))
}

/// The components of `xi` along the axes that `step` has.
pub(super) fn components(step: &dyn Step, xi: WaveVector) -> Vec<f64> {
    xi.0[..step.waves().dimension].to_vec()
}

/// Refuses a box that does not have `dim` sides, or has no cell or too many.
pub(crate) fn require_box(cells: &[usize], dim: usize) -> Result<()> {
    let count = cells.iter().fold(1_usize, |count, &side| count.saturating_mul(side));
    if cells.len() == dim && (1..=MAX_BOX_CELLS).contains(&count) {
        return Ok(());
    }
    Err(Error::parameter("cells", format!("must give a {dim}-D box of 1 to {MAX_BOX_CELLS} cells, not {count}")))
}

/// The periods along each axis, and the wave vector, of the wave of a box that is nearest to `xi`.
pub(crate) fn nearest_wave(xi: &[f64], cells: &[usize]) -> (Vec<usize>, Vec<f64>) {
    let along = |(xi, &side): (&f64, &usize)| {
        let periods = (xi.rem_euclid(TAU) / TAU * side as f64).round() as usize % side;
        (periods, wave_number(periods, side))
    };
    xi.iter().zip(cells).map(along).unzip()
}

/// The wave number, between −π and π, of so many periods on so many cells.
pub(super) fn wave_number(periods: usize, cells: usize) -> f64 {
    let signed = if 2 * periods > cells { periods as f64 - cells as f64 } else { periods as f64 };
    TAU * (signed / cells as f64)
}

/// A step that acts only on the waves of a periodic box.
pub(super) struct InBox<'a> {
    step: &'a dyn Step,
    waves: Waves,
}

impl<'a> InBox<'a> {
    pub fn new(step: &'a dyn Step, cells: &[usize]) -> Result<Self> {
        let mut waves = step.waves();
        require_box(cells, waves.dimension)?;
        waves.ring = std::array::from_fn(|axis| cells.get(axis).copied());
        Ok(Self { step, waves })
    }
}

impl Step for InBox<'_> {
    fn waves(&self) -> Waves {
        self.waves
    }

    fn components(&self) -> usize {
        self.step.components()
    }

    fn error(&self, criterion: Criterion) -> f64 {
        self.step.error(criterion)
    }

    fn symbol(&self, criterion: Criterion, xi: WaveVector) -> Matrix {
        self.step.symbol(criterion, xi)
    }

    fn cost(&self) -> f64 {
        self.step.cost()
    }

    fn read(&self, criterion: Criterion, xi: WaveVector, growth: f64) -> Amplification {
        self.step.read(criterion, xi, growth)
    }

    fn measure(&self, criterion: Criterion, xi: WaveVector) -> Estimate {
        self.step.measure(criterion, xi)
    }
}
