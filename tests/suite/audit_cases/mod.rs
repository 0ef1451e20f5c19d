//! Audits of solvers as people write them: in their own units, nonlinear, iterative, in several dimensions.

mod about;
mod findings;
mod gases;
mod grids;
mod helpers;
mod inexact;
mod parameters;
mod resonances;
mod size;
mod solvers;
mod units;
