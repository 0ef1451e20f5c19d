//! Time steps for the schemes of a gas: second-order UGKS and DUGKS.

mod gain;
mod limit;
mod simulation;
mod stencil;
mod symbol;
mod witness;

pub use gain::dense_gain;
pub use limit::factors::Variable;
pub use limit::scan::{MAX_LIMIT_CFL, MAX_LIMIT_COMPONENTS, limit};
pub use limit::step::GasStep;
pub use simulation::GasSimulation;
pub use stencil::stencil;
pub use witness::{GasClaim, GasReplay, GasWitness};

pub use crate::model::gas::{
    Conserved, Gas, GasGrid, GasState, MAX_COMPONENTS, MAX_DIM, MAX_GAS_VALUES, VelocityTable, WeightReading,
};
pub use crate::scheme::gas::{GasModel, GasParams, GasScheme, GasSettings, MAX_RATIO};
