//! Time steps for the schemes of a gas: second-order UGKS and DUGKS.

mod gain;
mod symbol;

pub use gain::dense_gain;

pub use crate::model::gas::{Conserved, Gas, GasGrid, MAX_COMPONENTS, MAX_DIM, VelocityTable, WeightReading};
pub use crate::scheme::gas::{GasModel, GasParams, GasScheme, GasSettings, MAX_RATIO};
