//! The thresholds of the von Neumann analysis, and of its scans.

// Resonances.

/// An eigenvalue that loses more than this share of its modulus per radian that it turns is not followed. Heuristic:
/// a resonance that overcomes such damping is about as wide as the samples of a scan are apart.
pub(crate) const RESONANCE_DAMPING: f64 = 0.02;

/// Eigenvalues this close may be one: an `error` splits a double eigenvalue by about its square root.
pub(crate) fn same_eigenvalue(error: f64) -> f64 {
    4.0 * error.sqrt()
}

// Growth that only fades as the time step shrinks.

/// The end of a stable interval is tested at this multiple of it. Heuristic: see [`FAINT_GROWTH`].
pub(crate) const JUST_ABOVE: f64 = 1.25;

/// Growth like a power of Δt, up to the twelfth, that leaves its error bar at Δt is within so many error bars at
/// [`JUST_ABOVE`] times Δt: 1.25¹² = 14.6. Past a true limit it is far larger.
pub(crate) const FAINT_GROWTH: f64 = 16.0;
