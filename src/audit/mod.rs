//! The stability and conservation of a solver that someone else wrote.
//!
//! [`of_step`] calls one time step on a few probes, and judges it by von Neumann analysis, by the Jacobian of the whole
//! grid, or by marching it. All of it is floating-point sampling, widened by the measured noise: no proof.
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

mod analyse;
mod classify;
mod compare;
mod confirm;
mod conserve;
mod entry;
mod figures;
mod options;
pub(crate) mod program;
mod result;
mod scan;
mod sequence;
mod sizes;
pub(crate) mod solver;
mod word;

pub use entry::{of_blocks, of_grid_step, of_stencil, of_step, of_varied_step};
pub use figures::{Comparison, Growth, Map, MapPoint, Marched, Plane, Stability, Wave, WholeGrid, WorstData};
pub use options::{Options, Parameter};
pub use result::{Audit, Finding, Norm, Severity, Verdict};
pub(crate) use sequence::{ignores_the_time_step, of_given_stencil, of_program};
