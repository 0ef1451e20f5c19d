//! The choices in which the paper's scheme and its relatives differ.
//!
//! The reference step, the fast step, the symbols and the proofs all read these choices, and none of
//! them knows a scheme by its name.

/// How the density u^g of the equilibrium between two cells is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interface {
    /// Σ Δc c f^g over a speed, where f^g = ½(f_i + f_{i+1}) − (q/2)(f_{i+1} − f_i).
    Momentum { upwinding: Upwinding, divisor: Divisor },
    /// Σ Δc times the upwind f.
    UpwindDensity,
    /// There is none: the flux is free transport alone, W = 1.
    Absent,
}

/// The q of the interface value, in terms of E = erf(a/√θ).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Upwinding {
    /// q = E.
    Erf,
    /// q = 2E.
    TwiceErf,
}

impl Upwinding {
    /// q/E.
    pub fn multiple_of_erf(self) -> i32 {
        match self {
            Self::Erf => 1,
            Self::TwiceErf => 2,
        }
    }
}

/// The speed that turns the interface momentum into a density.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Divisor {
    /// s = √(a² + θ/2).
    RmsSpeed,
    /// a.
    MeanVelocity,
}

impl Divisor {
    /// Whichever of `s` and `a` is meant.
    pub fn choose<T>(self, s: T, a: T) -> T {
        match self {
            Self::RmsSpeed => s,
            Self::MeanVelocity => a,
        }
    }
}

/// All that sets one built-in scheme apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recipe {
    pub interface: Interface,
    /// Whether the scheme follows the paper to the letter. It then has the paper's convex weights
    /// and limit speed, and the four readings of erf and the CFL range.
    pub as_printed: bool,
}
