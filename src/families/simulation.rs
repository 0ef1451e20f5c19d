//! What `run` asks of a simulation, whichever its model.

use std::path::Path;

use crate::{Error, Result};

/// The cells along an axis of a preset, in one, two and three dimensions.
pub(super) const DEFAULT_CELLS: [usize; 3] = [64, 16, 8];

/// What does not change in a run.
pub(crate) struct Setup {
    pub scheme: String,
    pub cells: usize,
    pub velocities: usize,
    pub dt: f64,
    pub dt_cfl: f64,
}

/// A state that is stepped in time.
pub(crate) trait Stepper {
    fn setup(&self) -> Setup;
    /// Takes one step, and gives the factor on the norm unless the state was zero.
    fn step(&mut self) -> Option<f64>;
    fn norm(&self) -> f64;
    fn log10_norm(&self) -> f64;
    fn mass(&self) -> f64;
    fn mass_drift(&self) -> f64;
    fn save(self: Box<Self>, path: &Path) -> Result<()>;
}

pub(super) fn unwritten(path: &Path, cause: &Error) -> Error {
    Error::Failed(format!("{} was not written: {cause}", path.display()))
}
