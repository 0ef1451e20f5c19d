//! The step that Coq checks is the one that runs.

mod committed;
mod meaning;
mod refusals;
