//! The stability of any linear step, in one to three dimensions. It knows no scheme.
//!
//! A [`Step`](step::Step) says whether anything grows at one wave vector. A
//! [`Search`](search::Search) asks that of all wave vectors, and a [`Scan`](intervals::Scan) of all
//! time steps. Every answer is stable, unstable or undecided, in floating point and over samples.
//!
//! ```
//! use ugks_verify::stability::blocks::Blocks;
//! use ugks_verify::stability::intervals::Scan;
//! use ugks_verify::stability::noise::Noise;
//! use ugks_verify::stability::reading::Criterion;
//! use ugks_verify::stability::search::Search;
//! use ugks_verify::stability::stencil::StencilStep;
//!
//! // Upwind advection with the velocity (1, ½).
//! let scan = Scan::new(Search::new(Criterion::Spectrum), Scan::samples_up_to(2.0));
//! let found = scan.run(&mut |dt| {
//!     let offsets = vec![[0, 0, 0], [-1, 0, 0], [0, -1, 0]];
//!     let blocks = Blocks::new(2, 1, offsets, vec![1.0 - 1.5 * dt, dt, 0.5 * dt])?;
//!     Ok(Box::new(StencilStep::new(blocks, &Noise::default())))
//! })?;
//! assert!((found.stable[0][1] - 2.0 / 3.0).abs() < 1e-6);
//! # Ok::<(), ugks_verify::Error>(())
//! ```

#[doc(hidden)]
pub mod balance;
pub mod blocks;
pub(crate) mod climb;
#[doc(hidden)]
pub mod conserved;
#[doc(hidden)]
pub mod defect;
pub mod dense;
pub mod dispersion;
pub(crate) mod enclosure;
pub mod expansion;
mod family;
mod hidden;
pub mod intervals;
pub(crate) mod judge;
pub(crate) mod line;
pub mod long_waves;
#[doc(hidden)]
pub mod low_rank;
mod measured;
pub mod noise;
pub(crate) mod onset;
pub mod outcome;
mod pseudospectrum;
mod qr;
pub mod reading;
mod refinement;
mod region;
mod resonance;
pub(crate) mod sampling;
pub mod search;
pub(crate) mod similar;
pub mod stencil;
pub mod step;
mod summits;
mod tally;
pub mod transient;
pub mod waves;
#[doc(hidden)]
pub mod whole_grid;
pub mod worst;
