//! The integration tests, linked as one program so that they build quickly.

mod certified;
mod corpus;
mod fast_step;
mod fourier;
mod gain;
mod margin;
mod check;
mod claims;
mod fast_step;
mod hunt;
mod model;
mod run;
mod scheme;
mod support;
mod sweep;
mod table;
mod witness;
