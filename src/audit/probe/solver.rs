//! The solver under audit, seen as a map from disturbances to responses.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::numeric::largest;
use crate::{Error, Result};

/// One step of a state, given cell by cell, on a grid with so many cells along each axis, by a time step.
pub(crate) type StepFn<'a> = &'a mut dyn FnMut(&[f64], &[usize], f64) -> Result<Vec<f64>>;

/// An output beyond this counts as an overflow.
const MAX_VALUE: f64 = 1e100;

pub(crate) struct Solver<'a> {
    step: StepFn<'a>,
    pub components: usize,
    pub runs: usize,
    /// The natural size of each component. Probes are of this size, and errors are relative to it.
    pub scales: Vec<f64>,
    pub about: Option<Linearisation>,
    rng: ChaCha8Rng,
}

/// A state at which the step is differentiated, and how well that works.
#[derive(Clone)]
pub(crate) struct Linearisation {
    /// One cell of a uniform state, or a whole grid.
    pub base: Vec<f64>,
    /// Data are multiplied by this before they are added to the state.
    pub amplitude: f64,
    /// The relative error of a response, from noise and from nonlinear terms.
    pub defect: f64,
    /// Whether the step has a derivative here.
    pub smooth: bool,
    /// An amplitude at which it is far from linear all the same, if that is a small one.
    pub nonlinear_from: Option<f64>,
}

impl<'a> Solver<'a> {
    pub fn new(step: StepFn<'a>, components: usize, seed: u64) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Self { step, components, runs: 0, scales: vec![1.0; components], about: None, rng }
    }

    /// Fresh data between −1 and 1.
    pub fn random(&mut self, cells: usize) -> Vec<f64> {
        (0..cells * self.components).map(|_| self.rng.random_range(-1.0..1.0)).collect()
    }

    /// `data` with each component multiplied by its scale.
    pub fn sized(&self, data: &[f64]) -> Vec<f64> {
        data.iter().zip(self.scales.iter().cycle()).map(|(value, scale)| value * scale).collect()
    }

    /// The step of `data`; about a state, its derivative in that direction.
    pub fn respond(&mut self, data: &[f64], shape: &[usize], dt: f64) -> Result<Vec<f64>> {
        let Some(amplitude) = self.about.as_ref().map(|about| about.amplitude) else {
            return self.run(data, shape, dt);
        };
        let above = self.run(&self.state(data, 1.0), shape, dt)?;
        let below = self.run(&self.state(data, -1.0), shape, dt)?;
        Ok(above.iter().zip(below).map(|(above, below)| (above - below) / (2.0 * amplitude)).collect())
    }

    /// The state that the solver gets for `share` times `data`.
    pub fn state(&self, data: &[f64], share: f64) -> Vec<f64> {
        match &self.about {
            Some(about) => disturbed(&about.base, share * about.amplitude, data),
            None => data.to_vec(),
        }
    }

    /// One step of `state` as it stands.
    pub fn run(&mut self, state: &[f64], shape: &[usize], dt: f64) -> Result<Vec<f64>> {
        self.runs += 1;
        let next = (self.step)(state, shape, dt)?;
        if next.len() != state.len() {
            let problem = format!("the step returned {} values for a state of {}", next.len(), state.len());
            return Err(Error::Failed(problem));
        }
        let Some(at) = next.iter().position(|value| value.is_nan() || value.abs() > MAX_VALUE) else {
            return Ok(next);
        };
        let cell = at / self.components + 1;
        let component = at % self.components + 1;
        let value = next[at];
        Err(Error::Failed(format!("the step returned {value:e} in cell {cell}, component {component}, at Δt = {dt}")))
    }
}

/// `base`, repeated as often as needed, plus `amplitude` times `data`.
pub(crate) fn disturbed(base: &[f64], amplitude: f64, data: &[f64]) -> Vec<f64> {
    data.iter().zip(base.iter().cycle()).map(|(value, base)| base + amplitude * value).collect()
}

/// The largest difference between two states.
pub(crate) fn distance(left: &[f64], right: &[f64]) -> f64 {
    largest(left.iter().zip(right).map(|(left, right)| (left - right).abs()))
}
