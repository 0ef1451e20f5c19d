//! A linearised gas in one to three dimensions: its velocity grid and its collisions.

mod collisions;
mod grid;
mod moments;
mod projector;
mod state;
mod table;

pub use collisions::{Conserved, Gas};
pub use grid::{GasGrid, MAX_COMPONENTS, MAX_DIM};
pub use state::{GasState, MAX_GAS_VALUES};
pub use table::{VelocityTable, WeightReading};

pub(crate) use grid::TensorGrid;
pub(crate) use projector::Projector;
