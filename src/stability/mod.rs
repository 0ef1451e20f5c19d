//! The stability of any linear step, in one to three dimensions. It knows no scheme.

pub(crate) mod dense;
pub(crate) mod low_rank;
pub(crate) mod whole_grid;
