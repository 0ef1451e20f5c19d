//! The CFL condition beside the true limits, and what the scheme does to long waves.

use super::operator::Kinetics;
use super::windows::WINDOW_TOLERANCE;
use super::{NormLimit, SpectralLimit, Stability};
use crate::Result;
use crate::model::{Model, Params, named_enum};
use crate::scheme::{CflSpeeds, Part};

named_enum! {
    /// A term of the CFL condition.
    pub enum CflTerm {
        /// c_max, which protects free transport.
        Transport = "transport",
        /// s/E or its counterpart, which protects the interface collisions.
        Interface = "interface",
    }
}

impl CflTerm {
    /// The term that sets the CFL step of `model`.
    pub fn binding(model: &Model) -> Self {
        let speeds = CflSpeeds::of(&model.scheme(), model);
        if speeds.binding() > speeds.transport { Self::Interface } else { Self::Transport }
    }
}

/// The equation u_t + speed·u_x = diffusion·u_xx that long waves obey.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transport {
    /// The advection speed.
    pub speed: f64,
    /// The diffusion coefficient. It is infinite without collisions, and negative if long waves grow.
    pub diffusion: f64,
}

impl Transport {
    /// What the scheme really has, from the expansion of its eigenvalue near 1 to second order in ξ.
    /// The weights ω are scaled to sum to 1.
    pub fn effective(params: &Params) -> Self {
        let kinetics = Kinetics::new(params.model());
        let operator = kinetics.at(&kinetics.weights(Part::Step, params.ratio()), params.lambda(), 0.0);
        Self { speed: operator.drift(), diffusion: params.model().dx() * operator.diffusion() }
    }

    /// What the kinetic equation has: a and θτ/2.
    pub fn physical(params: &Params) -> Self {
        Self { speed: params.grid().a(), diffusion: 0.5 * params.grid().theta() * params.tau() }
    }
}

/// All that the `margin` command tells.
///
/// ```
/// use ugks_verify::fourier::Margin;
/// use ugks_verify::model::Settings;
///
/// let mut settings = Settings::default();
/// settings.tau = Some(0.33);
/// assert_eq!(Margin::of(&settings.params()?)?.stable_intervals.len(), 2);
/// # Ok::<(), ugks_verify::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Margin {
    /// The time step at CFL number 1.
    pub dt_cfl: f64,
    /// The term of the CFL condition that sets it.
    pub cfl_term: CflTerm,
    /// Where the norm first grows.
    pub norm: NormLimit,
    /// Where the spectral radius first exceeds 1.
    pub spectral: SpectralLimit,
    /// All intervals of Δt in which the norm does not grow; see [`Stability::intervals`].
    pub stable_intervals: Vec<[f64; 2]>,
    /// Whether the given time step lies in one of them.
    pub stable: bool,
    /// The speed and diffusion of the scheme at the given time step.
    pub effective: Transport,
    /// Those of the kinetic equation.
    pub physical: Transport,
}

impl Margin {
    /// The margins of the model of `params`. The limits do not depend on its time step.
    ///
    /// # Errors
    /// The quadrature is too poor; see [`Stability::of`].
    pub fn of(params: &Params) -> Result<Self> {
        let model = params.model();
        let stability = Stability::of(model)?;
        Ok(Self {
            dt_cfl: model.dt_cfl(),
            cfl_term: CflTerm::binding(model),
            norm: stability.norm_limit(),
            spectral: stability.spectral_limit(),
            stable_intervals: stability.intervals(),
            stable: stability.allows(params.dt()),
            effective: Transport::effective(params),
            physical: Transport::physical(params),
        })
    }

    /// Whether the norm grows at no step up to the CFL step.
    pub fn cfl_is_safe(&self) -> bool {
        self.dt_cfl <= self.norm.dt * (1.0 + WINDOW_TOLERANCE)
    }
}
