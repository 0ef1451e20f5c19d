//! Checks stability proofs of unified gas-kinetic schemes (UGKS).
//!
//! Each module uses only those listed before it: [`numeric`], [`model`], [`scheme`], [`stability`],
//! [`fourier`], [`gas`], [`claims`], [`coq`], [`files`], [`audit`], [`report`].

pub mod audit;
pub mod claims;
#[doc(hidden)]
pub mod cli;
pub mod coq;
mod data;
mod error;
mod families;
pub mod files;
mod flags;
pub mod fourier;
pub mod gas;
pub mod model;
pub mod numeric;
pub mod report;
pub mod scheme;
pub mod stability;

pub use error::{Error, Result};

/// The `format_version` of every JSON document that this release writes.
pub const FORMAT_VERSION: u32 = 1;
