//! The figures from marching the program.

use serde::Serialize;

use crate::numeric::significant;

/// What marching the program showed, at the time step of the audit.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Marched {
    /// The cells along each axis of the grid that was marched.
    pub shape: Vec<usize>,
    /// The steps of the longest march.
    pub steps: usize,
    /// The size of the disturbances, relative to that of each component.
    pub amplitude: f64,
    /// The factor by which a step multiplies the disturbance that grows, if one does.
    pub growth: Option<f64>,
    /// Roughly the growth a step that a march of this length may miss.
    pub hidden_growth: f64,
    /// In a scan, the largest time step that stayed bounded and the smallest that grew.
    pub bracket: Option<[f64; 2]>,
    /// How each disturbance fared.
    pub disturbances: Vec<Disturbance>,
}

/// The course of one disturbance.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Disturbance {
    /// Its shape at the start, such as `rough` or `sawtooth`.
    pub name: String,
    /// A number of steps, and the factor by which they multiplied it, kept between 1e-300 and 1e300.
    pub curve: Vec<(u64, f64)>,
}

impl Marched {
    pub(in crate::audit) fn passed_summary(&self) -> String {
        let hidden = significant(self.hidden_growth, 2);
        let steps = self.steps;
        format!("No instability showed in {steps} steps; growth of less than about {hidden} a step could hide.")
    }
}
