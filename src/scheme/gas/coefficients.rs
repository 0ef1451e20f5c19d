//! The numbers that enter a step, in the arithmetic of the run, and the collision operators.

use super::field::Field;
use crate::model::gas::{Gas, Projector};
use crate::numeric::{Relaxation, Scalar};

/// The weights of the UGKS flux, which come from averaging the integral solution over the step.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FluxWeights<T> {
    /// W = (1 − e^−r)/r, for the initial distribution.
    pub free: T,
    /// 1 − W, for the equilibrium.
    pub collided: T,
    /// V = (W − e^−r)/r, for the slope of the initial distribution.
    pub free_slope: T,
    /// U − V with U = (1 − W)/r, for the slope of the equilibrium.
    pub equilibrium_slope: T,
    /// ½ − U, for the time derivative of the equilibrium.
    pub equilibrium_rate: T,
}

impl FluxWeights<f64> {
    /// The weights at `ratio` = Δt/τ.
    pub fn new(ratio: f64) -> Self {
        let Relaxation { free, collided, .. } = Relaxation::new(ratio);
        if ratio >= 1.0 {
            let (u, v) = (collided / ratio, (free - libm::exp(-ratio)) / ratio);
            return Self { free, collided, free_slope: v, equilibrium_slope: u - v, equilibrium_rate: 0.5 - u };
        }
        // U = Σ (−r)^j/(j + 2)! and V = Σ (j + 1)(−r)^j/(j + 2)!. Both start with ½, which is kept apart.
        let (mut term, mut u_tail, mut difference) = (0.5, 0.0, 0.0);
        for j in (1..=20).map(f64::from) {
            term *= -ratio / (j + 2.0);
            u_tail += term;
            difference -= j * term;
        }
        let free_slope = 0.5 + u_tail - difference;
        Self { free, collided, free_slope, equilibrium_slope: difference, equilibrium_rate: -u_tail }
    }

    fn map<T>(&self, convert: &dyn Fn(f64) -> T) -> FluxWeights<T> {
        FluxWeights {
            free: convert(self.free),
            collided: convert(self.collided),
            free_slope: convert(self.free_slope),
            equilibrium_slope: convert(self.equilibrium_slope),
            equilibrium_rate: convert(self.equilibrium_rate),
        }
    }
}

/// The parameters of a step as scalars.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GasCoefficients<T> {
    /// λ = Δt/Δx.
    pub lambda: T,
    /// r = Δt/τ.
    pub ratio: T,
    pub prandtl: T,
    pub weights: FluxWeights<T>,
    /// C: for each axis, each component's velocity along it.
    pub velocities: Vec<Vec<T>>,
    /// H: for each axis, the share of each component's face value that the lower cell gives.
    pub lower_shares: Vec<Vec<T>>,
    /// P.
    pub equilibrium: Projector<T>,
    /// R.
    pub heat_flux: Projector<T>,
}

impl<T: Scalar> GasCoefficients<T> {
    pub(super) fn new(gas: &Gas, tie: f64, lambda: f64, ratio: f64, convert: &dyn Fn(f64) -> T) -> Self {
        let for_each_axis = |value: &dyn Fn(f64) -> f64| -> Vec<Vec<T>> {
            let along = |axis: usize| (0..gas.components()).map(|k| convert(value(gas.velocity(k)[axis]))).collect();
            (0..gas.dim()).map(along).collect()
        };
        Self {
            lambda: convert(lambda),
            ratio: convert(ratio),
            prandtl: convert(gas.prandtl()),
            weights: FluxWeights::new(ratio).map(convert),
            velocities: for_each_axis(&|c| c),
            lower_shares: for_each_axis(&|c| if c == 0.0 { tie } else { f64::from(c > 0.0) }),
            equilibrium: gas.equilibrium().map(convert),
            heat_flux: gas.heat_flux().map(convert),
        }
    }

    /// The equilibrium P·v that has the conserved moments of `v`.
    pub fn maxwellian(&self, v: &Field<T>) -> Field<T> {
        v.map_cells(|cell| self.equilibrium.apply(cell))
    }

    /// Shakhov's correction (1 − Pr)·R·v of that equilibrium. It is 0 for BGK.
    pub fn shakhov_term(&self, v: &Field<T>) -> Field<T> {
        v.map_cells(|cell| self.heat_flux.apply(cell)) * &(T::integer(1) - &self.prandtl)
    }

    /// `function`(rΩ)·v. The operator rΩ is 0 on equilibria, r·Pr on the heat flux, and r on the rest.
    pub fn collide(&self, v: &Field<T>, function: impl Fn(T) -> T) -> Field<T> {
        let equilibrium = self.maxwellian(v);
        let on_rest = function(self.ratio.clone());
        let result = (v.clone() - &equilibrium) * &on_rest + equilibrium * &function(T::integer(0));
        if self.heat_flux.shapes.is_empty() {
            return result;
        }
        let on_heat_flux = function(self.ratio.clone() * &self.prandtl);
        result + v.map_cells(|cell| self.heat_flux.apply(cell)) * &(on_heat_flux - on_rest)
    }
}

/// 1 + `rate`/`parts`, as in the factors 1 + r/2 and 1 − r/4.
pub(super) fn one_plus<T: Scalar>(rate: &T, parts: i32) -> T {
    T::integer(1) + rate.clone() / T::integer(parts)
}
