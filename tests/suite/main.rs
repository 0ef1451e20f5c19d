//! The integration tests, linked as one program so that they build quickly.

mod fast_step;
mod model;
mod run;
mod scheme;
mod support;
mod table;
