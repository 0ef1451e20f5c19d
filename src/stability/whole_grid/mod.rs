//! Steps given by the matrix of a whole grid.

pub(crate) mod grid;
