//! Linearised BGK and Shakhov collisions that conserve their moments exactly on the grid.

use std::f64::consts::PI;

use super::grid::{GasGrid, MAX_COMPONENTS, MAX_DIM};
use super::projector::Projector;
use crate::model::bounds::require_within;
use crate::model::names::named_enum;
use crate::{Error, Result};

named_enum! {
    /// The moments that collisions conserve.
    #[derive(Default)]
    pub enum Conserved {
        /// Mass: the paper's model, with an equilibrium that is exact on the grid.
        Scalar = "scalar",
        /// Mass and momentum.
        Isothermal = "isothermal",
        /// Mass, momentum and energy.
        #[default]
        Gas = "gas",
    }
}

impl Conserved {
    /// The ratio γ of specific heats: 1 + 2/(dim + N), or 1 where energy is not conserved.
    pub fn gamma(self, dim: usize, internal: f64) -> f64 {
        if self == Self::Gas { 1.0 + 2.0 / (dim as f64 + internal) } else { 1.0 }
    }
}

/// The model v_t + c·∇v = −Ωv/τ, with Ω = I − P − (1 − Pr)·R.
///
/// A component of v is the perturbation of f at one velocity times √(quadrature weight/Maxwellian),
/// so that the weighted norm is Euclidean. P projects on the equilibria, and R on the heat flux.
/// With internal degrees of freedom the velocities are listed a second time, for the internal energy.
#[derive(Clone, Debug, PartialEq)]
pub struct Gas {
    grid: GasGrid,
    conserved: Conserved,
    internal: f64,
    prandtl: f64,
    equilibrium: Projector,
    heat_flux: Projector,
}

impl Gas {
    /// A gas with `internal` degrees of freedom and the Prandtl number `prandtl`, which is 1 for BGK.
    ///
    /// # Errors
    /// A parameter is out of range or needs a conserved energy, or the grid cannot tell the moments apart.
    pub fn new(grid: GasGrid, conserved: Conserved, internal: f64, prandtl: f64) -> Result<Self> {
        require_within("internal", internal, 0.0, 1e4)?;
        require_within("prandtl", prandtl, 1e-3, 1e3)?;
        if conserved != Conserved::Gas && (internal != 0.0 || prandtl != 1.0) {
            let flag = if internal != 0.0 { "internal" } else { "prandtl" };
            return Err(Error::parameter(flag, format!("needs --model gas: --model {conserved} has no energy")));
        }
        let none = Projector::default();
        let mut gas = Self { grid, conserved, internal, prandtl, equilibrium: none.clone(), heat_flux: none.clone() };
        if gas.components() > MAX_COMPONENTS {
            let problem = format!("doubles the components to {}, past the limit of {MAX_COMPONENTS}", gas.components());
            return Err(Error::parameter("internal", problem));
        }
        let invariants = gas.raw_invariants().into_iter().map(|vector| (vector.clone(), vector)).collect();
        gas.equilibrium = Projector::spanning(invariants, &none).ok_or_else(|| {
            let advice = "use more velocities, or place them nearer to the flow";
            Error::parameter("model", format!("{conserved} has more moments than this grid can tell apart; {advice}"))
        })?;
        if prandtl != 1.0 {
            gas.heat_flux = Projector::spanning(gas.raw_heat_fluxes(), &gas.equilibrium).ok_or_else(|| {
                Error::parameter("prandtl", "needs a heat flux, which this grid cannot carry; use more velocities")
            })?;
        }
        Ok(gas)
    }

    /// The velocity grid.
    pub fn grid(&self) -> &GasGrid {
        &self.grid
    }

    /// The number of dimensions.
    pub fn dim(&self) -> usize {
        self.grid.dim()
    }

    /// The moments that collisions conserve.
    pub fn conserved(&self) -> Conserved {
        self.conserved
    }

    /// The number N of internal degrees of freedom.
    pub fn internal(&self) -> f64 {
        self.internal
    }

    /// The Prandtl number.
    pub fn prandtl(&self) -> f64 {
        self.prandtl
    }

    /// The ratio γ of specific heats.
    pub fn gamma(&self) -> f64 {
        self.conserved.gamma(self.dim(), self.internal)
    }

    /// √(γθ/2). The scalar model has no sound, and this is only the unit of its Mach number.
    pub fn sound_speed(&self) -> f64 {
        (0.5 * self.gamma() * self.grid.theta()).sqrt()
    }

    /// The Mach number of the base flow, with its sign.
    pub fn mach(&self) -> f64 {
        self.grid.a() / self.sound_speed()
    }

    /// The number of components of a cell.
    pub fn components(&self) -> usize {
        self.grid.velocities().len() * if self.internal > 0.0 { 2 } else { 1 }
    }

    /// The velocity that carries a component.
    pub fn velocity(&self, component: usize) -> &[f64] {
        let velocities = self.grid.velocities();
        &velocities[component % velocities.len()][..self.dim()]
    }

    /// Orthonormal vectors E with P = EEᵀ: mass, then each momentum, then energy, as far as conserved.
    pub fn invariants(&self) -> &[Vec<f64>] {
        &self.equilibrium.shapes
    }

    /// The factors √w/M that take a perturbation of f to v. M is the Maxwellian of unit density.
    ///
    /// # Errors
    /// The grid reaches so far from the flow that M underflows.
    pub fn norm_scales(&self) -> Result<Vec<f64>> {
        let peak = (PI * self.grid.theta()).powf(-0.5 * self.dim() as f64);
        let scale = |(k, w): (usize, &f64)| w.sqrt() / peak * libm::exp(0.5 * squared_length(self.grid.peculiar(k)));
        let scales: Vec<f64> = self.grid.weights().iter().enumerate().map(scale).collect();
        if !scales.iter().all(|scale| scale.is_normal()) {
            return Err(Error::Failed("f cannot be held on so wide a velocity grid: its Maxwellian underflows".into()));
        }
        Ok(scales.into_iter().cycle().take(self.components()).collect())
    }

    pub(crate) fn equilibrium(&self) -> &Projector {
        &self.equilibrium
    }

    /// R, which is empty for BGK.
    pub(crate) fn heat_flux(&self) -> &Projector {
        &self.heat_flux
    }

    /// √w·`first`(ζ) on the velocities, and √(2N·w)·`second`(ζ) on their second copy.
    fn vector(&self, first: impl Fn([f64; MAX_DIM]) -> f64, second: impl Fn([f64; MAX_DIM]) -> f64) -> Vec<f64> {
        let nodes = || self.grid.weights().iter().enumerate().map(|(k, w)| (w.sqrt(), self.grid.peculiar(k)));
        let translational = nodes().map(|(root, zeta)| root * first(zeta));
        let internal = nodes().map(|(root, zeta)| (2.0 * self.internal).sqrt() * root * second(zeta));
        translational.chain(internal).take(self.components()).collect()
    }

    fn raw_invariants(&self) -> Vec<Vec<f64>> {
        let mut invariants = vec![self.vector(|_| 1.0, |_| 0.0)];
        if self.conserved != Conserved::Scalar {
            invariants.extend((0..self.dim()).map(|axis| self.vector(|zeta| zeta[axis], |_| 0.0)));
        }
        if self.conserved == Conserved::Gas {
            invariants.push(self.vector(squared_length, |_| 1.0));
        }
        invariants
    }

    /// For each axis, Shakhov's correction J of the equilibrium and the heat flux B that drives it.
    ///
    /// Only the 3 − dim hidden directions of translation share in the correction (Guo, Wang and Xu 2015).
    fn raw_heat_fluxes(&self) -> Vec<(Vec<f64>, Vec<f64>)> {
        let dim = self.dim() as f64;
        let translational_share = if self.internal > 3.0 - dim { (3.0 - dim) / self.internal } else { 1.0 };
        let along = |axis: usize, share: f64| {
            self.vector(|zeta| zeta[axis] * (squared_length(zeta) - dim - 2.0), |zeta| share * zeta[axis])
        };
        (0..self.dim()).map(|axis| (along(axis, translational_share), along(axis, 1.0))).collect()
    }
}

fn squared_length(zeta: [f64; MAX_DIM]) -> f64 {
    zeta.iter().map(|part| part * part).sum()
}
