//! Von Neumann analysis of any linear step, in one to three dimensions. It knows no scheme.
//!
//! Every answer is stable, unstable or undecided, in floating point and over samples. To analyse a step of your own,
//! see [`audit`](crate::audit). These are the types that its results, and those of [`gas`](crate::gas), are made of.

// A `Step` says whether anything grows at one wave vector. A `Search` asks that of all wave vectors, and a `Scan` of
// all time steps.

#[doc(hidden)]
pub mod amplification;
#[doc(hidden)]
pub mod balance;
#[doc(hidden)]
pub mod blocks;
pub(crate) mod compass_search;
#[doc(hidden)]
pub mod conserved;
#[doc(hidden)]
pub mod defect;
#[doc(hidden)]
pub mod dense;
#[doc(hidden)]
pub mod dispersion;
pub(crate) mod enclosure;
#[doc(hidden)]
pub mod expansion;
mod family;
mod hidden;
#[doc(hidden)]
pub mod intervals;
pub(crate) mod judge;
pub(crate) mod line;
mod local_maxima;
#[doc(hidden)]
pub mod long_waves;
#[doc(hidden)]
pub mod low_rank;
mod measured;
#[doc(hidden)]
pub mod noise;
pub(crate) mod onset;
#[doc(hidden)]
pub mod outcome;
mod powers;
mod pseudospectrum;
mod qr;
mod real;
mod refinement;
mod region;
mod resonance;
pub(crate) mod sampling;
#[doc(hidden)]
pub mod search;
pub(crate) mod similar;
#[doc(hidden)]
pub mod stencil;
#[doc(hidden)]
pub mod step;
mod tally;
#[doc(hidden)]
pub mod transient;
#[doc(hidden)]
pub mod waves;
#[doc(hidden)]
pub mod whole_grid;
#[doc(hidden)]
pub mod worst;

#[doc(inline)]
pub use self::{
    amplification::{Criterion, Decision},
    blocks::Blocks,
    dispersion::{Dispersion, DispersionPoint},
};

/// The released names of [`amplification`].
#[doc(hidden)]
pub mod reading {
    pub use super::amplification::{
        Amplification as Reading, Criterion, Decision, Estimate, RESOLUTION, measure, read, rounding,
    };
}
