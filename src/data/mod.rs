//! Random and adversarial parameters and initial data.

mod presets;

pub(crate) use presets::Preset;
