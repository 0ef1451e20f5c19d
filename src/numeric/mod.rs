//! Arithmetic: the scalar trait, its types, and the special functions of the scheme.

mod format;
mod integral;
mod interval;
pub(crate) mod order;
pub(crate) mod parallel;
mod polynomial;
mod relaxation;
mod residue;
mod scalar;
mod sums;
pub(crate) mod thresholds;

pub(crate) use format::significant;
pub(crate) use integral::integral;
pub(crate) use interval::{Ball, Interval};
pub(crate) use polynomial::{Letter, Operator, Point, Polynomial, Word};
pub use relaxation::Relaxation;
pub(crate) use residue::Residue;
pub use scalar::Scalar;
pub(crate) use sums::{compensated_sum, euclidean_norm, largest};
