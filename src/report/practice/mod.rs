//! The part of the report that is about time steps. The words of each section are in the text file of its name.

pub(super) mod first_order;
