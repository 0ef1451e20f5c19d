//! The schemes for a gas.

mod cases;
mod physics;
mod reference;
