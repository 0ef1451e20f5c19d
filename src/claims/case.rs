//! One input to a checker.

use crate::model::{Params, State};
use crate::numeric::significant;
use crate::{Error, Result};

/// Parameters, and a state that fits their grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub(super) params: Params,
    pub(super) state: State,
}

impl Case {
    /// Pairs a state with its parameters.
    ///
    /// # Errors
    /// The state does not have one column for each velocity.
    pub fn new(params: Params, state: State) -> Result<Self> {
        let (has, needs) = (state.velocities(), params.grid().velocities().len());
        if has != needs {
            return Err(Error::Failed(format!("the state has {has} velocities, but the grid has 2K + 1 = {needs}")));
        }
        Ok(Self { params, state })
    }

    /// The parameters.
    pub fn params(&self) -> &Params {
        &self.params
    }

    /// The state before the step.
    pub fn state(&self) -> &State {
        &self.state
    }
}

/// The parameters on one line.
pub(super) fn describe(params: &Params) -> String {
    let grid = params.grid();
    let [a, theta, dx, dt, tau] =
        [grid.a(), grid.theta(), params.model().dx(), params.dt(), params.tau()].map(|x| significant(x, 6));
    let spacing = grid.dc().map(|dc| format!(", Δc = {}", significant(dc, 6))).unwrap_or_default();
    let (quadrature, k) = (grid.quadrature(), grid.k());
    format!("a = {a}, θ = {theta}, {quadrature} K = {k}{spacing}, Δx = {dx}, Δt = {dt}, τ = {tau}")
}

/// The parameters and the size of the ring, on one line.
impl std::fmt::Display for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}, I = {}", describe(&self.params), self.state.cells())
    }
}
