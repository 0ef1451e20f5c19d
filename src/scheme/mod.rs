//! The schemes: one reference step, generic over the scalar, and its three sub-methods.

mod cfl;
mod coefficients;
mod definition;
mod enclosure;
mod fast;
pub(crate) mod gas;
pub mod reference;

pub use cfl::CflSpeeds;
pub use coefficients::Coefficients;
pub use definition::{Part, Scheme};
pub use fast::Simulation;
