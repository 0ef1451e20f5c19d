//! The figures from the matrix of the whole grid.

use serde::Serialize;

use crate::numeric::significant;

/// What the matrix of the whole grid showed, at the time step of the audit.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WholeGrid {
    /// The responses that give one matrix. About a state, each takes two runs.
    pub probes: usize,
    /// Whether the step of no data is not 0, as with a constant inflow.
    pub inflow: bool,
    /// The growth a step that could hide, allowed growth included.
    pub hidden_growth: f64,
    /// The real and the imaginary part of each eigenvalue.
    pub eigenvalues: Vec<[f64; 2]>,
    /// The size in each cell, the largest being 1, of the mode that grows fastest or decays most slowly.
    pub mode: Vec<f64>,
    /// The walls at which that mode lives, such as `x-low` or `y-high`. With none, it lives inside.
    pub walls: Vec<String>,
}

impl WholeGrid {
    pub(in crate::audit) fn passed_summary(&self) -> String {
        format!("No instability of more than about {} a step was found.", significant(self.hidden_growth, 2))
    }
}
