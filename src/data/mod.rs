//! Random and adversarial parameters and initial data.

mod presets;

pub(crate) use presets::Preset;
mod profile;
mod random;
mod regime;

pub(crate) use profile::{Across, Along, Profile};
pub(crate) use random::Random;
pub(crate) use regime::{Regime, Space};
