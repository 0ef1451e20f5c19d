//! The schemes: one reference step, generic over the scalar, and its three sub-methods.

mod cfl;
mod claim_id;
mod coefficients;
mod definition;
mod enclosure;
mod fast;
pub(crate) mod gas;
pub mod reference;

pub(crate) use cfl::{SharpStep, SharpTerm};
pub use claim_id::ClaimId;
pub use coefficients::Coefficients;
pub use definition::{CflSpeeds, Part, Scheme};
pub use fast::Simulation;
