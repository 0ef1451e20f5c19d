//! The search for counterexamples.

mod sample;
mod shrink;

pub(super) use sample::{Search, Survey};
