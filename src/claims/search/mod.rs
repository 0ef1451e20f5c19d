//! The search for counterexamples.

mod hunt;
mod sample;
mod shrink;

pub(crate) use hunt::{Hunt, Quarry};
pub(super) use sample::Search;
use sample::Survey;
