//! The worst data of a whole grid, and running the solver on them.

use num_complex::Complex64;

use super::location::Location;
use super::recovery::Prober;
use crate::Result;
use crate::audit::figures::WorstData;
use crate::audit::probe::sizes::relative;
use crate::audit::probe::solver::distance;
use crate::numeric::{euclidean_norm, largest};
use crate::stability::dense;
use crate::stability::whole_grid::powers::{Powers, most_stretched};
use crate::stability::whole_grid::step::GridStep;

/// The most steps for which the solver is run on data that swell.
const MAX_STEPS: u64 = 256;

/// Beyond this order the worst data of the norm come from the power method, and nearly attain it.
const MAX_EXACT_ORDER: usize = 600;

/// How many times the error of the matrix a response may miss its prediction by.
const MARGIN: f64 = 8.0;

/// Data in balanced coordinates, and how to measure their growth.
pub(super) struct Witness {
    /// One state, or the real and the imaginary part of an eigenvector. They are measured together.
    parts: Vec<Vec<f64>>,
    pub steps: u64,
    /// The norm is that of value/unit.
    units: Vec<f64>,
}

impl Witness {
    /// The eigenvector of the largest eigenvalue.
    pub fn eigenvector(step: &GridStep) -> Option<Self> {
        let (real, imaginary) = parts_of(&dense::eigenvector(&step.balanced.dense(), step.top_eigenvalue())?);
        Some(Self { parts: vec![real, imaginary], steps: 1, units: vec![1.0] })
    }

    /// The data whose norm one step multiplies most.
    pub fn of_norm(step: &GridStep) -> Self {
        let matrix = step.normed().dense();
        let exact = (matrix.nrows() <= MAX_EXACT_ORDER).then(|| dense::top_singular_vector(&matrix)).flatten();
        let normed = exact.map_or_else(|| most_stretched(&matrix).1, |vector| parts_of(&vector).0);
        let data = normed.iter().zip(step.units.iter().cycle()).map(|(value, unit)| value * unit).collect();
        Self { parts: vec![data], steps: 1, units: step.units.clone() }
    }

    /// The data that grow most within `horizon` steps, if any grow by more than is allowed.
    pub fn of_powers(step: &GridStep, growth: f64, horizon: f64) -> Option<Self> {
        let Powers { worst_data, reached, .. } = Powers::of(&step.balanced, growth, horizon);
        (reached > 0).then(|| Self { parts: vec![worst_data], steps: reached.min(MAX_STEPS), units: vec![1.0] })
    }

    /// Where the data are after their steps.
    pub fn location(&self, step: &GridStep) -> Location {
        let mut magnitudes = vec![0.0_f64; self.parts[0].len()];
        for part in &self.parts {
            let later = (1..self.steps).fold(part.clone(), |state, _| step.balanced.apply(&state));
            magnitudes.iter_mut().zip(later).for_each(|(magnitude, value)| *magnitude = magnitude.hypot(value));
        }
        Location::of(step.balanced.grid, &magnitudes)
    }

    /// Runs the solver on the data, step after step, beside the matrix.
    pub fn confirm(&self, prober: &mut Prober, step: &GridStep, dt: f64) -> Result<WorstData> {
        let norm = |parts: &[Vec<f64>]| euclidean_norm(relative(parts.iter().flatten().copied(), &self.units));
        let mut parts = normalised(self.parts.clone());
        let state = prober.solver.state(&prober.solver.sized(&parts[0]), 1.0);
        let (mut predicted, mut observed, mut confirmed) = (1.0, 1.0, true);
        for _ in 0..self.steps {
            let predictions: Vec<_> = parts.iter().map(|part| step.balanced.apply(part)).collect();
            let responses = parts.iter().map(|part| prober.respond(part, dt)).collect::<Result<Vec<_>>>()?;
            confirmed &= distance(&responses.concat(), &predictions.concat()) <= MARGIN * step.error;
            predicted *= norm(&predictions) / norm(&parts);
            observed *= norm(&responses) / norm(&parts);
            parts = normalised(responses);
        }
        Ok(WorstData::of_state(state, prober.grid.shape(), predicted, Some(observed), Some(confirmed)))
    }
}

/// The real and the imaginary part, in the phase that makes a multiple of a real vector real.
fn parts_of(vector: &[Complex64]) -> (Vec<f64>, Vec<f64>) {
    let top = vector.iter().copied().max_by(|x, y| x.norm().total_cmp(&y.norm())).unwrap_or(Complex64::ONE);
    vector.iter().map(|z| z / top).map(|z| (z.re, z.im)).unzip()
}

fn normalised(mut parts: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let size = largest(parts.iter().flatten().map(|value| value.abs())).max(f64::MIN_POSITIVE);
    parts.iter_mut().flatten().for_each(|value| *value /= size);
    parts
}
