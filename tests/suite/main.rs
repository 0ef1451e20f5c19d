//! The integration tests, linked as one program so that they build quickly.

mod adapters;
mod audit;
mod certified;
mod check;
mod claims;
mod corpus;
mod fast_step;
mod fourier;
mod gain;
mod hunt;
mod layers;
mod margin;
mod model;
mod report;
mod run;
mod scheme;
mod support;
mod sweep;
mod table;
mod witness;
