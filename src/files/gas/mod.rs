//! The files of the gas schemes: velocity grids, states and witnesses.

pub(super) mod state;
pub(super) mod velocities;
pub(super) mod witness;
