//! Whether the step of a whole grid is stable.
//!
//! If ‖Gⁿ‖ ≤ M for all n, then ‖(G + E)ⁿ‖ ≤ M·(1 + M‖E‖)ⁿ. So an error δ can move the spectral
//! radius of a stable step past 1 by Mδ at most, however sensitive its eigenvalues are. Growth
//! beyond that is real, and growth within it could hide.

use crate::numeric::thresholds::audit::EXPLOSION;
use crate::numeric::thresholds::engine::{
    ACCUMULATED_ERROR, FAR_FROM_THE_INTERIOR, MOST_POWERS, POWER_MARGIN, UNIFORM_DRIFT, WELL_INSIDE,
};
use num_complex::Complex64;

use super::interior::growing_wave;
use super::matrix::GridMatrix;
use super::powers::Powers;
use crate::numeric::largest;
use crate::stability::amplification::{Decision, RESOLUTION};

/// What the eigenvalues and the powers show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Behaviour {
    /// The powers are bounded.
    Bounded,
    /// Only data that are the same in every cell grow, like the steps. So do solutions of the equations.
    Drifts,
    /// An eigenvalue lies outside the circle.
    Grows,
    /// No eigenvalue does, but the powers explode before they decay.
    Explodes,
    /// They rise exponentially, though on this grid not very far.
    Swells,
    /// They still rise when the steps run out.
    StillRises,
    /// They are bounded, but the interior is unstable and no eigenvalue shows it.
    UnstableInterior,
    /// The error hides the answer, or the eigenvalues did not converge.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Assessment {
    pub behaviour: Behaviour,
    /// The growth per step that the error could hide.
    pub hidden: f64,
    /// The spectral radius or, for powers that explode, their growth per step while they do.
    pub size: f64,
}

impl Assessment {
    /// Judges a `matrix` in balanced coordinates, known to `error`, whose eigenvalues are `spectrum`.
    pub fn of(matrix: &GridMatrix, spectrum: &[Complex64], error: f64, growth: f64) -> Self {
        let radius = if spectrum.is_empty() { f64::NAN } else { largest(spectrum.iter().map(|z| z.norm())) };
        let excess = radius / (1.0 + growth) - 1.0;
        if excess > POWER_MARGIN * error {
            // Within so many steps the eigenvalue itself adds little to M.
            let hidden = POWER_MARGIN * error * Powers::of(matrix, growth, 1.0 / excess).peak;
            if excess > hidden {
                return Self { behaviour: Behaviour::Grows, hidden, size: radius };
            }
        }

        let powers = Powers::of(matrix, growth, horizon(error));
        let hidden = POWER_MARGIN * error * powers.peak;
        // By telescoping, the error changes Gⁿ by about n·M²·δ.
        let surely_decays = powers.decayed_after().is_some_and(|steps| steps as f64 * powers.peak * hidden < 1.0);
        let behaviour = if powers.rise_exponentially() {
            if powers.peak >= EXPLOSION && error <= RESOLUTION { Behaviour::Explodes } else { Behaviour::Swells }
        } else if spectrum.is_empty() || !(hidden <= RESOLUTION || surely_decays) {
            Behaviour::Unknown
        } else if powers.still_rise() {
            let drifts = is_uniform(&powers.last_image, matrix.grid.components());
            if drifts { Behaviour::Drifts } else { Behaviour::StillRises }
        } else if growing_wave(matrix, error, growth).is_some_and(|wave| is_unseen(wave, spectrum)) {
            Behaviour::UnstableInterior
        } else {
            Behaviour::Bounded
        };
        if behaviour == Behaviour::Explodes {
            let size = (1.0 + growth) * powers.peak.powf(1.0 / powers.reached as f64);
            return Self { behaviour, hidden: error, size };
        }
        Self { behaviour, hidden: if surely_decays { error } else { hidden }, size: radius }
    }

    pub fn decision(self) -> Decision {
        match self.behaviour {
            Behaviour::Bounded | Behaviour::Drifts => Decision::Stable,
            Behaviour::Grows | Behaviour::Explodes => Decision::Unstable,
            _ => Decision::Undecided,
        }
    }
}

/// The steps for which powers are followed: too few for the error to add up to a tenth.
pub(crate) fn horizon(error: f64) -> f64 {
    (ACCUMULATED_ERROR / error).clamp(16.0, MOST_POWERS)
}

/// Whether no eigenvalue stands for the one of a `wave` in the interior.
fn is_unseen(wave: Complex64, spectrum: &[Complex64]) -> bool {
    let nearest = spectrum.iter().min_by(|x, y| (*x - wave).norm().total_cmp(&(*y - wave).norm()));
    nearest.is_some_and(|z| (z - wave).norm() > FAR_FROM_THE_INTERIOR && z.norm() < WELL_INSIDE)
}

fn is_uniform(state: &[f64], components: usize) -> bool {
    let first_cell = state[..components].iter().cycle();
    let variation = largest(state.iter().zip(first_cell).map(|(value, first)| (value - first).abs()));
    variation <= UNIFORM_DRIFT * largest(state.iter().map(|value| value.abs()))
}
