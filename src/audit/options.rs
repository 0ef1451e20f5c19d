//! What is asked of an audit.

use super::Norm;
use crate::files::require_components;
use crate::model::{Model, require_within};
use crate::{Error, Result};

/// The most values in the ring of a program whose cells are fixed.
const MAX_FIXED_VALUES: usize = 1 << 21;

/// The solver's shape, the time steps to judge, and what else is known about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The number of values in a cell.
    pub components: usize,
    /// The time step, or with `scan` the largest one.
    pub dt: f64,
    /// Whether to judge every time step up to `dt`.
    pub scan: bool,
    /// The cell width, for speeds and diffusion. A model's own takes its place.
    pub dx: f64,
    /// A positive w for each component: the norm is then Σ f²/w.
    pub weights: Option<Vec<f64>>,
    /// The kinetic model that the solver is meant for. It gives the paper's norm, the mass, the
    /// equilibrium and the schemes to compare with.
    pub model: Option<Model>,
    /// One cell of a uniform state about which to linearise the solver.
    pub about: Option<Vec<f64>>,
    /// The size of the disturbances of that state; by default chosen from the noise.
    pub amplitude: Option<f64>,
    /// The number of cells, for a solver that takes only one.
    pub cells: Option<usize>,
    /// A relative error to allow in the coefficients, where it is more than the one measured.
    pub noise: f64,
    /// Report what the solver fails to conserve without counting it against it.
    pub stability_only: bool,
    /// The seed of the random data.
    pub seed: u64,
}

impl Options {
    /// Audit the time step `dt`.
    pub fn at(components: usize, dt: f64) -> Self {
        Self {
            components,
            dt,
            scan: false,
            dx: 1.0,
            weights: None,
            model: None,
            about: None,
            amplitude: None,
            cells: None,
            noise: 0.0,
            stability_only: false,
            seed: 0,
        }
    }

    /// Audit every time step up to `dt_max`.
    pub fn up_to(components: usize, dt_max: f64) -> Self {
        Self { scan: true, ..Self::at(components, dt_max) }
    }

    pub(super) fn validate(&self) -> Result<()> {
        let n = self.components;
        require_components(n)?;
        require_within(if self.scan { "dt-max" } else { "dt" }, self.dt, 1e-100, 1e100)?;
        require_within("dx", self.dx, 1e-60, 1e60)?;
        require_within("noise", self.noise, 0.0, 0.1)?;
        self.amplitude.map_or(Ok(()), |size| require_within("amplitude", size, 1e-100, 1e100))?;
        for (name, values, low) in [("weights", &self.weights, 1e-280), ("about", &self.about, -1e100)] {
            let Some(values) = values else { continue };
            if values.len() != n {
                return Err(Error::parameter(
                    name,
                    format!("has {} values, but there are {n} components", values.len()),
                ));
            }
            if let Some(at) = values.iter().position(|value| !(low..=1e100).contains(value)) {
                let problem = format!("must hold values from {low:e} to 1e100, but value {} is {}", at + 1, values[at]);
                return Err(Error::parameter(name, problem));
            }
        }
        if let Some(cells) = self.cells.filter(|cells| !(4..=MAX_FIXED_VALUES / n).contains(cells)) {
            let most = MAX_FIXED_VALUES / n;
            return Err(Error::parameter(
                "cells",
                format!("must be from 4 to {most} with {n} components, not {cells}"),
            ));
        }
        match self.model.as_ref().map(|model| model.grid().k()) {
            Some(k) if 2 * k + 1 != n => {
                Err(Error::parameter("components", format!("is {n}, but --k {k} gives {} velocities", 2 * k + 1)))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn norm(&self) -> Norm {
        match (&self.weights, &self.model) {
            (Some(_), _) => Norm::Weighted,
            (None, Some(_)) => Norm::Paper,
            (None, None) => Norm::Plain,
        }
    }

    /// The size of each component in data of even weight, the largest being 1: the norm is that of f/unit.
    pub(super) fn units(&self) -> Vec<f64> {
        let units: Vec<f64> = match (&self.weights, &self.model) {
            (Some(weights), _) => weights.iter().map(|w| w.sqrt()).collect(),
            (None, Some(model)) => model.grid().norm_scales().iter().map(|scale| scale.recip()).collect(),
            (None, None) => vec![1.0; self.components],
        };
        let top = units.iter().copied().fold(0.0, f64::max);
        units.iter().map(|unit| unit / top).collect()
    }

    /// The growth or loss in a step that a model's inexact quadrature explains: each of its three
    /// moments enters a step once.
    pub(super) fn quadrature_slack(&self) -> f64 {
        let grid = self.model.as_ref().map(Model::grid).filter(|grid| !grid.is_accurate());
        grid.map_or(0.0, |grid| 3.0 * grid.residual())
    }

    pub(super) fn cell_width(&self) -> f64 {
        self.model.as_ref().map_or(self.dx, Model::dx)
    }
}
