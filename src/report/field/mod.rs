//! Values on a grid of samples, and the outlines of their regions.

mod contour;
mod samples;
mod tiles;

pub(super) use contour::Outline;
pub(super) use samples::{Samples, evenly, log_spaced};
pub(super) use tiles::{Field, Tile};
