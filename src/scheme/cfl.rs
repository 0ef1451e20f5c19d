//! The CFL condition and the sharp condition of `density`, and the time steps that they give.

use super::coefficients::Coefficients;
use super::definition::{CflSpeeds, Scheme};
use crate::Result;
use crate::model::recipe::Interface;
use crate::model::{Model, Params, Settings, VelocityGrid, named_enum, require_within};
use crate::numeric::{Relaxation, compensated_sum, largest};

impl CflSpeeds<f64> {
    /// The speeds of `scheme` on `model` as Δt → 0. Those of the built-in schemes hold for every Δt;
    /// for speeds that depend on the step, see [`at`](Self::at).
    pub fn of(scheme: &impl Scheme, model: &Model) -> Self {
        // At a fixed τ > 0 the ratio tends to 0; a fixed ratio, or τ = 0, keeps its value.
        let ratio = model.collisions().ratio(0.0);
        let ratio = if ratio.is_nan() { f64::INFINITY } else { ratio };
        scheme.cfl_speeds(&Coefficients::at(model, 0.0, Relaxation::new(ratio)))
    }

    /// The speeds of `scheme` at the Δt and τ of `params`.
    pub fn at(scheme: &impl Scheme, params: &Params) -> Self {
        scheme.cfl_speeds(&Coefficients::new(params))
    }

    /// The speed that binds.
    pub fn binding(&self) -> f64 {
        largest([self.transport, self.interface.unwrap_or(0.0)])
    }
}

named_enum! {
    /// A term of the sharp condition of `density`.
    pub(crate) enum SharpTerm {
        /// λ·c_max ≤ 1. Past it the fastest velocity grows as Δt/τ → 0.
        Transport = "transport",
        /// λa² ≤ a⟨sgn c⟩. Past it long waves grow as Δt/τ → ∞.
        Drift = "drift",
    }
}

impl SharpTerm {
    /// The term as an inequality.
    pub(crate) fn inequality(self) -> &'static str {
        match self {
            Self::Transport => "λ·c_max ≤ 1",
            Self::Drift => "λa² ≤ a⟨sgn c⟩",
        }
    }

    /// The speed v that makes the term λ·v ≤ 1.
    pub(crate) fn speed(self, grid: &VelocityGrid) -> f64 {
        match self {
            Self::Transport => grid.a().abs() + grid.reach(),
            Self::Drift if grid.a() == 0.0 => 0.0,
            Self::Drift => (grid.a() / grid.mean_sign()).abs(),
        }
    }
}

/// The longest step at which `density` grows for no Δt/τ: the claim `sharp-condition`.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub(crate) struct SharpStep {
    /// The step. It is at most the CFL step.
    pub dt: f64,
    /// The term that sets it.
    pub binding: SharpTerm,
    /// Whether the grid is [safe](VelocityGrid::is_safe_for_density).
    pub safe_grid: bool,
}

impl VelocityGrid {
    /// ⟨sgn c⟩ = Σ Δc ω sgn c.
    pub(crate) fn mean_sign(&self) -> f64 {
        compensated_sum(self.velocities().iter().map(|v| v.mass() * f64::from(v.sign as i32)))
    }

    /// Whether λ·c_max ≤ 1 implies the sharp condition on this grid, whatever a it is centred on.
    ///
    /// That needs ⟨sgn c⟩ ≥ a/c_max. The left side is constant between two offsets and the right side
    /// rises, so the worst a lies just below an offset. For even spacing and weights that fall
    /// outwards, the first offset decides: the middle velocity needs a share Δc·ω ≥ 1/(K + 1).
    pub(crate) fn is_safe_for_density(&self) -> bool {
        let middle = self.k();
        let mut mean_sign = self.velocities()[middle].mass();
        for (v, offset) in self.velocities().iter().zip(self.offsets()).skip(middle + 1) {
            if mean_sign < offset / (offset + self.reach()) {
                return false;
            }
            // Past this offset the mirror image of v changes its sign.
            mean_sign += 2.0 * v.mass();
        }
        true
    }
}

impl Model {
    /// The proved step of `density`. `None` for another scheme, and on a grid whose moments are not
    /// exact, where the theorem says nothing.
    pub(crate) fn sharp_step(&self) -> Option<SharpStep> {
        let grid = self.grid();
        if self.scheme().kind.recipe().interface != Interface::UpwindDensity || !grid.is_accurate() {
            return None;
        }
        let drift_binds = SharpTerm::Drift.speed(grid) > SharpTerm::Transport.speed(grid);
        let binding = if drift_binds { SharpTerm::Drift } else { SharpTerm::Transport };
        Some(SharpStep { dt: self.dx() / binding.speed(grid), binding, safe_grid: grid.is_safe_for_density() })
    }

    /// The time step at CFL number 1 for the model's built-in scheme.
    pub fn dt_cfl(&self) -> f64 {
        self.dx() / CflSpeeds::of(&self.scheme(), self).binding()
    }
}

impl Settings {
    /// The parameters of a step, with defaults for what is left out.
    ///
    /// # Errors
    /// A parameter is invalid, or two that exclude each other are given.
    pub fn params(&self) -> Result<Params> {
        let model = self.model()?;
        let cfl = self.cfl.unwrap_or(1.0);
        require_within("cfl", cfl, 1e-30, 1e29)?;
        model.with_dt(self.dt.unwrap_or_else(|| cfl * model.dt_cfl()))
    }
}
