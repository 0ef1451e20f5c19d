//! The files of the gas schemes: velocity grids, states and witnesses.

pub(super) mod velocities;
