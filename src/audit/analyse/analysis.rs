//! What the three ways of finding growth have in common.

use std::sync::Arc;

use super::stencil::step::LinearStep;
use crate::Result;
use crate::audit::confirm::Prediction;
use crate::audit::result::Audit;
use crate::audit::solver::Solver;
use crate::stability::intervals::{Intervals, Scan};
use crate::stability::step::Step;

/// A way of finding out whether anything grows.
pub(in crate::audit) trait Analysis {
    /// Records what kind of step this is.
    fn describe(&self, audit: &mut Audit, solver: &Solver);

    /// The step at `dt`, as the searches take it.
    fn step(&mut self, solver: &mut Solver, dt: f64) -> Result<Arc<dyn Step>>;

    /// Gets ready for a scan up to the time step of the options.
    fn plan(&mut self, solver: &mut Solver) -> Result<Plan>;

    /// Carries out one scan over time steps.
    fn scan(&mut self, solver: &mut Solver, scan: &Scan) -> Result<Intervals> {
        scan.run_shared(&mut |dt| self.step(solver, dt))
    }

    /// Records all that it shows at the time step of `audit`.
    fn examine(&mut self, audit: &mut Audit, solver: &mut Solver) -> Result<Evidence>;
}

/// How finely time steps can be scanned.
pub(in crate::audit) struct Plan {
    pub time_steps: Vec<f64>,
    /// The relative width to which a limit is narrowed.
    pub tolerance: f64,
    /// Whether the most that a step multiplies the norm by is known.
    pub has_norm: bool,
    /// Such as "interpolating the stencil".
    pub method: &'static str,
}

/// What an analysis hands on to the later stages.
pub(in crate::audit) struct Evidence {
    pub predictions: Vec<Prediction>,
    pub stencil: Option<Arc<LinearStep>>,
    /// The error of a response, relative to the data.
    pub error: f64,
}
