//! The figures that an audit gives beside its findings.

use serde::Serialize;

/// The amplification of one step at a point of a curve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// The wave number ξ, or the time step.
    pub at: f64,
    /// The norm.
    pub norm: f64,
    /// The spectral radius.
    pub spectral_radius: f64,
}

/// The amplification of one step on a square grid of wave vectors.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Plane {
    /// The values of ξ along either axis, evenly spaced from −π to π.
    pub xi: Vec<f64>,
    /// In three dimensions, the third component of all the wave vectors: that of the worst one.
    pub xi_z: Option<f64>,
    /// The norm at (`xi[i]`, `xi[j]`) is `norm[i][j]`.
    pub norm: Vec<Vec<f64>>,
    /// The spectral radius, likewise.
    pub spectral_radius: Vec<Vec<f64>>,
}

/// How long waves of one conserved quantity move and spread.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Wave {
    /// The effective speed.
    pub speed: f64,
    /// How far noise may have moved the speed.
    pub speed_uncertainty: f64,
    /// The effective diffusion coefficient. If it is negative, long waves grow.
    pub diffusion: f64,
    /// How far noise may have moved the diffusion coefficient.
    pub diffusion_uncertainty: f64,
}

/// The data that the step amplifies most: on a periodic grid, a single wave.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WorstData {
    /// The cells of its grid.
    pub cells: usize,
    /// The cells along each axis.
    pub shape: Vec<usize>,
    /// Its wave number: the length of its wave vector, or 0 if the data are no wave.
    pub xi: f64,
    /// Its wave vector, or nothing if the data are no wave.
    pub wave_vector: Vec<f64>,
    /// The factor by which the recovered stencil multiplies its norm.
    pub predicted: f64,
    /// The factor by which the solver did, if there is a solver to run.
    pub observed: Option<f64>,
    /// Whether the solver's whole output was the one predicted.
    pub confirmed: Option<bool>,
    /// The state as the solver got it, cell by cell.
    #[serde(skip)]
    pub state: Vec<f64>,
}

impl WorstData {
    /// Data that are no single wave.
    pub(crate) fn of_state(
        state: Vec<f64>,
        shape: &[usize],
        predicted: f64,
        observed: Option<f64>,
        confirmed: Option<bool>,
    ) -> Self {
        let cells = shape.iter().product();
        let shape = shape.to_vec();
        Self { cells, shape, xi: 0.0, wave_vector: Vec::new(), predicted, observed, confirmed, state }
    }
}

/// The built-in scheme nearest to the solver, and the coefficient in which they differ most.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The scheme and its reading of erf, such as `printed-erf`.
    pub scheme: String,
    /// The coefficient takes this cell, counted along the first axis from the one updated, …
    pub offset: isize,
    /// … and this velocity k (for a gas, this component, counted from 1), …
    pub from_k: isize,
    /// … to this one.
    pub to_k: isize,
    /// Its value in the solver.
    pub theirs: f64,
    /// Its value in the scheme.
    pub ours: f64,
}
