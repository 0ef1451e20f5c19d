//! The fast count, and the limits of the schemes for a gas.

mod factors;
mod low_rank;
mod reference;
mod support;
