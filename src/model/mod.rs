//! Validated parameters, velocity grids, the state and its norms.

mod bounds;
mod enclosure;
pub(crate) mod gas;
mod grid;
mod hermite;
mod moments;
mod names;
mod params;
pub(crate) mod recipe;
mod schemes;
mod settings;
mod state;
mod variant;

pub use grid::{MAX_K, Quadrature, Velocity, VelocityGrid};
pub use params::{Collisions, Model, Params};
pub use schemes::SchemeKind;
pub use settings::Settings;
pub use state::{MAX_STATE_VALUES, State};
pub use variant::{CflRange, ErfReading, Variant};

pub(crate) use bounds::require_within;
pub(crate) use enclosure::EnclosedGrid;
pub(crate) use names::named_enum;
pub(crate) use state::scaled_norm;
