//! Values on a grid of samples, and the outlines of their regions.

mod contour;
mod samples;
mod tiles;

pub(super) use contour::Outline;
pub(crate) use samples::evenly;
pub(super) use samples::{Samples, log_spaced};
pub(super) use tiles::{Field, Tile};
