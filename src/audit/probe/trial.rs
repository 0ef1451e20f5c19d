//! Running the solver on random data, to test a stencil and to measure its error.

use super::grid::three_axes;
use super::sizes::{difference, relative, relative_distance};
use super::solver::Solver;
use crate::Result;
use crate::numeric::euclidean_norm;
use crate::stability::blocks::Blocks;

/// Scaling data by this redraws their rounding errors, but hardly changes a nonlinear term.
const NUDGE: f64 = 1.001_37;

/// Random data, and the solver's response. Every distance is relative to the scales of the data.
pub(super) struct Trial {
    pub shape: Vec<usize>,
    pub dt: f64,
    pub scales: Vec<f64>,
    pub data: Vec<f64>,
    pub response: Vec<f64>,
}

/// How far a prediction is from the solver's response.
#[derive(Clone, Copy)]
pub(super) struct Miss {
    /// The largest error of one value.
    pub largest: f64,
    /// A bound on the norm of the symbol's error.
    pub symbol: f64,
}

impl Trial {
    pub fn run(solver: &mut Solver, shape: &[usize], scales: &[f64], dt: f64) -> Result<Self> {
        let random = solver.random(shape.iter().product());
        let data: Vec<f64> = random.iter().zip(scales.iter().cycle()).map(|(value, scale)| value * scale).collect();
        let response = solver.respond(&data, shape, dt)?;
        Ok(Self { shape: shape.to_vec(), dt, scales: scales.to_vec(), data, response })
    }

    /// On random data the mean square miss is that of all coefficients together, which bounds the
    /// symbol's error by Cauchy–Schwarz over the offsets. It is doubled, being an estimate.
    pub fn miss(&self, blocks: &Blocks) -> Miss {
        let predicted = blocks.apply(&self.data, three_axes(&self.shape));
        let miss = euclidean_norm(relative(difference(&self.response, &predicted), &self.scales));
        let size = euclidean_norm(relative(self.data.iter().copied(), &self.scales));
        let terms = (blocks.iter().count() * self.scales.len()) as f64;
        Miss { largest: self.distance(&self.response, &predicted), symbol: 2.0 * terms.sqrt() * miss / size }
    }

    /// The largest change of an output that scaling the data a little does not explain.
    pub fn noise(&self, solver: &mut Solver) -> Result<f64> {
        self.inhomogeneity(solver, NUDGE)
    }

    /// How far the response to `factor` times the data is from `factor` times the response, over `factor`.
    pub fn inhomogeneity(&self, solver: &mut Solver, factor: f64) -> Result<f64> {
        let scaled = |values: &[f64]| values.iter().map(|value| factor * value).collect::<Vec<_>>();
        let response = self.respond(solver, &scaled(&self.data))?;
        Ok(self.distance(&response, &scaled(&self.response)) / factor)
    }

    /// The response to other data, on the same grid and at the same time step.
    pub fn respond(&self, solver: &mut Solver, data: &[f64]) -> Result<Vec<f64>> {
        solver.respond(data, &self.shape, self.dt)
    }

    pub fn distance(&self, left: &[f64], right: &[f64]) -> f64 {
        relative_distance(left, right, &self.scales)
    }
}
