//! What the analysis needs to know of a scheme besides its step.

/// See the methods of the same names on `GasScheme`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Traits {
    pub trapezoidal: bool,
    pub stores_shifted: bool,
}
