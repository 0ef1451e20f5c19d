//! A linearised gas in one to three dimensions: its velocity grid and its collisions.

mod collisions;
mod grid;
mod projector;
mod table;

pub use collisions::{Conserved, Gas};
pub use grid::{GasGrid, MAX_COMPONENTS, MAX_DIM};
pub use table::{VelocityTable, WeightReading};

pub(crate) use grid::TensorGrid;
pub(crate) use projector::Projector;
