//! The search for counterexamples.

mod hunt;
pub(super) mod sample;
mod shrink;
pub(super) mod survey;

pub(crate) use hunt::{Hunt, HuntResult};
