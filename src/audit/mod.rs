//! Probing a solver that someone else wrote.
//!
//! [`of_step`] recovers the stencil of one time step from a few calls, and judges its stability and
//! conservation. All of it is floating-point sampling, widened by the measured noise: no proof.
//!
//! ```
//! use ugks_verify::audit::{self, Options, Verdict};
//!
//! let upwind = |u: &[f64], dt: f64| -> Vec<f64> {
//!     (0..u.len()).map(|i| u[i] - dt * (u[i] - u[(i + u.len() - 1) % u.len()])).collect()
//! };
//! let found = audit::of_step(&Options::at(1, 0.8), upwind)?;
//! assert_eq!(found.verdict, Verdict::Passed, "{found}");
//!
//! let found = audit::of_step(&Options::up_to(1, 2.0), upwind)?;
//! assert!((found.dt_spectral.unwrap() - 1.0).abs() < 1e-6);
//! # Ok::<(), ugks_verify::Error>(())
//! ```

mod bounded;
mod course;
mod figures;
mod findings;
mod marching;
mod options;
mod periodic;
mod probe;
pub(crate) mod program;
mod result;

pub use bounded::figures::WholeGrid;
pub(crate) use course::{ignores_the_time_step, of_blocks_reporting, of_fallible_step};
pub use course::{of_blocks, of_grid_step, of_stencil, of_step};
pub use figures::{Comparison, Growth, Plane, Wave, WorstData};
pub use marching::figures::Marched;
pub use options::Options;
pub use result::{Audit, Finding, Norm, Severity, Verdict};
