//! The numbers that enter a step, in the arithmetic of the run, and the collision operators.

use super::field::Field;
use crate::model::gas::{Gas, Projector};
use crate::numeric::{Interval, Relaxation, Scalar};

/// The names of the numbers in [`GasCoefficients::arbitrary`].
pub(crate) const GAS_NUMBERS: [&str; 6] = ["λ", "r", "W", "V", "U_less_V", "U_rest"];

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
}

impl FluxWeights<Interval> {
    fn enclosing(ratio: &Interval) -> Self {
        let (Relaxation { free, collided, .. }, half) = (Relaxation::enclosing(Some(ratio)), Interval::fraction(1, 2));
        let (u, v) = match ratio.bounds() {
            [0.0, 0.0] => (half.clone(), half.clone()),
            _ => (&collided / ratio, (&free - &(-ratio.clone()).exp()) / ratio),
        };
        Self { free, collided, equilibrium_slope: &u - &v, free_slope: v, equilibrium_rate: half - u }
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

impl GasCoefficients<f64> {
    pub(super) fn new(gas: &Gas, tie: f64, lambda: f64, ratio: f64) -> Self {
        let for_each_axis = |value: &dyn Fn(f64) -> f64| -> Vec<Vec<f64>> {
            let along = |axis: usize| (0..gas.components()).map(|k| value(gas.velocity(k)[axis])).collect();
            (0..gas.dim()).map(along).collect()
        };
        Self {
            lambda,
            ratio,
            prandtl: gas.prandtl(),
            weights: FluxWeights::new(ratio),
            velocities: for_each_axis(&|c| c),
            lower_shares: for_each_axis(&|c| if c == 0.0 { tie } else { f64::from(c > 0.0) }),
            equilibrium: gas.equilibrium().clone(),
            heat_flux: gas.heat_flux().clone(),
        }
    }

    /// These coefficients, with enclosures in place of all that has been rounded.
    pub(super) fn enclosed(
        &self,
        lambda: Interval,
        ratio: Interval,
        projectors: [Projector<Interval>; 2],
    ) -> GasCoefficients<Interval> {
        let (weights, [equilibrium, heat_flux]) = (FluxWeights::enclosing(&ratio), projectors);
        GasCoefficients { lambda, ratio, weights, equilibrium, heat_flux, ..self.map(&|&value| Interval::exact(value)) }
    }
}

impl<T: Scalar> GasCoefficients<T> {
    /// Coefficients for BGK collisions that stand for any: `number` gives λ, r and each weight by its name, and
    /// `diagonals` gives C and H along an axis.
    pub fn arbitrary(
        dim: usize,
        number: &dyn Fn(&'static str) -> T,
        diagonals: &dyn Fn(usize) -> (Vec<T>, Vec<T>),
        equilibrium: Projector<T>,
    ) -> Self {
        let [lambda, ratio, free, free_slope, equilibrium_slope, equilibrium_rate] = GAS_NUMBERS.map(number);
        let collided = T::integer(1) - &free;
        let weights = FluxWeights { free, collided, free_slope, equilibrium_slope, equilibrium_rate };
        let (velocities, lower_shares) = (0..dim).map(diagonals).unzip();
        let (prandtl, heat_flux) = (T::integer(1), Projector::default());
        Self { lambda, ratio, prandtl, weights, velocities, lower_shares, equilibrium, heat_flux }
    }

    /// The same coefficients in another arithmetic.
    pub fn map<U>(&self, convert: &dyn Fn(&T) -> U) -> GasCoefficients<U> {
        let convert_all = |axes: &[Vec<T>]| axes.iter().map(|axis| axis.iter().map(convert).collect()).collect();
        GasCoefficients {
            lambda: convert(&self.lambda),
            ratio: convert(&self.ratio),
            prandtl: convert(&self.prandtl),
            weights: FluxWeights {
                free: convert(&self.weights.free),
                collided: convert(&self.weights.collided),
                free_slope: convert(&self.weights.free_slope),
                equilibrium_slope: convert(&self.weights.equilibrium_slope),
                equilibrium_rate: convert(&self.weights.equilibrium_rate),
            },
            velocities: convert_all(&self.velocities),
            lower_shares: convert_all(&self.lower_shares),
            equilibrium: self.equilibrium.map(convert),
            heat_flux: self.heat_flux.map(convert),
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
