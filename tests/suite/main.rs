//! The integration tests, linked as one program so that they build quickly.

mod model;
mod scheme;
mod support;
mod table;
