//! Symbols of the schemes, their norms and spectra, and stability limits.

pub(crate) mod dense;
pub(crate) mod measured;
