//! The CFL condition, and the time step that it gives.

use super::{Coefficients, Scheme};
use crate::Result;
use crate::model::{Model, Params, Settings, require_within};
use crate::numeric::{Relaxation, largest};

/// The speeds in a CFL condition: it holds when λ times each is at most 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CflSpeeds<T> {
    /// The term that protects free transport: c_max.
    pub transport: T,
    /// The term that protects the interface collisions, if there is one: s/E in the paper.
    pub interface: Option<T>,
}

impl CflSpeeds<f64> {
    /// The speeds of `scheme` on `model`.
    pub fn of(scheme: &impl Scheme, model: &Model) -> Self {
        scheme.cfl_speeds(&Coefficients::at(model, 0.0, Relaxation::new(0.0)))
    }

    /// The speed that binds.
    pub fn binding(&self) -> f64 {
        largest([self.transport, self.interface.unwrap_or(0.0)])
    }
}

impl Model {
    /// The time step at CFL number 1 for the model's built-in scheme.
    pub fn dt_cfl(&self) -> f64 {
        self.dx() / CflSpeeds::of(&self.scheme(), self).binding()
    }
}

impl Settings {
    /// The parameters of a step, with defaults for what is left out.
    ///
    /// # Errors
    /// A parameter is invalid, or two that exclude each other are given.
    pub fn params(&self) -> Result<Params> {
        let model = self.model()?;
        let cfl = self.cfl.unwrap_or(1.0);
        require_within("cfl", cfl, 1e-30, 1e29)?;
        model.with_dt(self.dt.unwrap_or_else(|| cfl * model.dt_cfl()))
    }
}
