//! What the studies of the paper's schemes share.

use crate::model::{Settings, Variant};

/// Points (x, y).
pub(crate) type Curve = Vec<(f64, f64)>;

/// The grid of [`on_grid`], in the words of a caption.
pub(in crate::report) const GRID: &str = "θ = 1, K = 12, Δc = 0.5, Δx = 1";

/// The settings of [`GRID`] at the velocity `a`.
pub(in crate::report) fn on_grid(scheme: impl Into<Variant>, a: f64) -> Settings {
    Settings { a: Some(a), k: Some(12), dc: Some(0.5), ..Settings::new(scheme) }
}

/// The same at a fixed Δt/τ.
pub(in crate::report) fn at_ratio(scheme: impl Into<Variant>, a: f64, ratio: f64) -> Settings {
    Settings { ratio: Some(ratio), ..on_grid(scheme, a) }
}
